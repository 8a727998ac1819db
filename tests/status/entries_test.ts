import { ODD_NAMES } from "../../fixtures/names.ts";
import { status, statusEntries } from "../../mod.ts";
import { quotePosix } from "../../src/base/shell_quote.ts";
import { RAW_NAMES } from "../support/systems.ts";
import { assert, assertEquals, assertMatch, counts, pick, test } from "../support/test.ts";

const codes = ({ entries }) => entries.map(({ xy, path }) => `${xy} ${path}`);

test("the whole report of a clean repository", async (box) => {
  await box.sh("repository");
  const expected = {
    root: box.repo,
    head: { branch: "main", commit: (await box.git("rev-parse HEAD")).trim() },
    headState: "branch",
    upstream: null,
    operation: null,
    stash: 0,
    shallow: false,
    fetchedAt: null,
    clean: true,
    complete: true,
    counts: counts(),
    changes: { added: 0, deleted: 0, modified: 0, renamed: 0 },
    warnings: [],
    entries: [],
  };
  assertEquals(await box.json("status", { cwd: "src" }), expected);
  assertEquals(await status({ cwd: box.repo }), expected);
});

test("odd names are exact in JSON, and escaped for people", async (box) => {
  await box.sh(`repository; put x ${ODD_NAMES.map(quotePosix).join(" ")}`);
  for (const step of ["true", "git add -A"]) {
    await box.sh(step);
    const { entries, head } = await box.json("status");
    assertEquals(entries.map((entry) => entry.path).sort(), ODD_NAMES.toSorted());
    assertEquals(head.branch, "main");
    const lines = (await box.text("status")).split("\n");
    assertEquals(lines.filter((line) => line.startsWith("  ")).length, ODD_NAMES.length);
    assert(lines.every((line) => !/\p{Cc}/u.test(line)));
  }
});

test("names that are not UTF-8 stay distinct, with their bytes", async (box) => {
  await box.sh(`repository; git mv a.txt $'a\\xff'; commit; git mv $'a\\xff' z
    touch $'caf\\xe9' $'caf\\xe8'; git checkout -q -b $'b\\xe9'`);
  const { entries: [renamed, ...untracked], head } = await box.json("status");
  assertEquals(untracked.map(({ path, pathBase64 }) => [path, atob(pathBase64)]), [
    ["caf\ufffd", "caf\xe8"],
    ["caf\ufffd", "caf\xe9"],
  ]);
  assertEquals([atob(renamed.fromBase64), atob(head.branchBase64)], ["a\xff", "b\xe9"]);
  assertEquals(await box.text("--format=paths -z"), "z\0caf\udce8\0caf\udce9\0");
  assertMatch(await box.text("status"), /"caf\\350"\n {2}"caf\\351"/);
}, [RAW_NAMES]);

test("the source of a rename is a path, whatever it looks like", async (box) => {
  await box.sh("repository; git mv a.txt '? old'; commit; git mv '? old' new");
  const { entries } = await box.json("status");
  assertEquals(entries.map((entry) => pick(entry, "xy", "path", "from", "score")), [
    { xy: "R.", path: "new", from: "? old", score: 100 },
  ]);
});

test("copies, unstaged renames and type changes", async (box) => {
  await box.sh(`repository; git config status.renames copies
    cp a.txt copy; echo more >>a.txt; git add -A
    mv b.txt g; git add -N g; ln -sf nowhere src/c.txt`);
  const report = await box.json("status");
  assertEquals(codes(report), ["M. a.txt", "C. copy", ".R g", ".T src/c.txt"]);
  assertEquals(report.counts, counts({ staged: 2, unstaged: 2 }));
});

test("a path can have two entries, and an entry two counts", async (box) => {
  await box.sh("repository; dirty; echo again >>a.txt; git rm -q --cached src/c.txt");
  const report = await box.json("status -uall");
  assertEquals(codes(report), [
    "MM a.txt",
    ".M b.txt",
    "D. src/c.txt",
    "?? new.txt",
    "?? src/c.txt",
  ]);
  assertEquals(report.counts, counts({ staged: 2, unstaged: 2, untracked: 2 }));
});

test("all seven conflicts count as conflicted only", async (box) => {
  await box.sh("repository; seven_conflicts");
  const report = await box.json("status");
  assertEquals(report.counts, counts({ conflicted: 7 }));
  assertEquals(report.entries.map(({ xy, conflict }) => `${xy} ${conflict}`), [
    "AA both-added",
    "AU added-by-us",
    "DD both-deleted",
    "DU deleted-by-us",
    "UA added-by-them",
    "UD deleted-by-them",
    "UU both-modified",
  ]);
});

test("a file that was touched, and one that is ignored, leave the tree clean", async (box) => {
  await box.sh("repository; touch -d 2001-01-01 a.txt; put x x.log; put '*.log' .git/info/exclude");
  const report = await box.json("status --ignored");
  assertEquals([report.clean, codes(report)], [true, ["!! x.log"]]);
});

test("400 MB from git is counted to the last entry", async (box) => {
  await box.sh("repository");
  await box.program(
    "git",
    `case "$*" in status*)
      printf '# branch.head main\\0'
      yes "? ${"n".repeat(197)}" | head -n 2000000 | tr '\\n' '\\0'; exit
    esac
    PATH=\${PATH#*:} exec git "$@"`,
  );
  assertEquals(await box.text("--format=count"), "2000000\n");
  assertEquals(await box.sh("gitgauge --json | tr -cd '{' | wc -c | tr -d ' '"), "2000004\n");
});

test("ndjson is the entries, then a summary with all the rest", async (box) => {
  await box.sh("repository; dirty");
  const { entries, ...summary } = await box.json("status");
  const lines = (await box.text("--format=ndjson")).trimEnd().split("\n");
  assertEquals(lines.map((line) => JSON.parse(line)), [
    ...entries.map((entry) => ({ type: "entry", ...entry })),
    { type: "summary", ...summary },
  ]);
  assertEquals(await Array.fromAsync(statusEntries({ cwd: box.repo })), entries);
});

test("pathspecs are git's, and stay text", async (box) => {
  await box.sh("repository; dirty; put x 007 7 1e3 true ./-s src/new");
  const paths = async (args, cwd) => (await box.json(args, { cwd })).entries.map((e) => e.path);
  assertEquals(await paths("status --ignored true 007 1e3 -- -s"), ["-s", "007", "1e3", "true"]);
  assertEquals(await paths("status *.txt :!a.txt"), ["b.txt", "new.txt"]);
  assertEquals(await paths("status . ../a.txt", "src"), ["a.txt", "src/new"]);
  await box.fails(4, /outside repository/, "status ../elsewhere");
});

test("--only keeps entries of the named kinds, and looks for them", async (box) => {
  await box.sh(`repository; dirty; put x x.log; put '*.log' .git/info/exclude
    git config status.showUntrackedFiles no`);
  assertEquals(codes(await box.json("--only=staged")), ["M. a.txt"]);
  assertEquals(codes(await box.json("--only=unstaged,untracked")), [".M b.txt", "?? new.txt"]);
  assertEquals(codes(await box.json("--only=ignored")), ["!! x.log"]);
  const none = await box.json("--only=conflicted");
  assertEquals([none.entries, none.clean], [[], false]);
});
