// How much has changed, and whether markers were left behind.
import { status } from "../../mod.ts";
import { fingerprint } from "../support/faults.ts";
import { assertEquals, assertMatch, assertStringIncludes, test } from "../support/test.ts";

test("changes counts each tracked path once", async (box) => {
  await box.sh(
    `repository; put x d e; commit; git mv a.txt moved; echo x >>moved; put y new d untracked
    git add new d; rm d; echo x >>new; echo x >>b.txt; put z e; git add e`,
  );
  assertEquals((await box.json("status")).changes, {
    added: 1,
    modified: 2,
    deleted: 1,
    renamed: 1,
  });
});

test("--lines gives git's own counts, and writes nothing", async (box) => {
  await box.sh(
    `repository; printf '\\0' >binary; commit; git mv a.txt 'mo ved'; echo x >>'mo ved'; git add -A
    sed -i 1,4d 'mo ved'; printf '\\0\\0' >binary; put x new; put "$(seq 3)" later; git add -N later
    touch -d 2001-01-01 b.txt`,
  );
  const before = await fingerprint(box);
  const report = await box.json("status --lines", { cwd: "src" });
  assertEquals(report.entries.map(({ path, lines }) => [path, lines]), [
    ["binary", { staged: null, unstaged: null }],
    ["later", { staged: null, unstaged: { added: 3, deleted: 0 } }],
    ["mo ved", { staged: { added: 1, deleted: 0 }, unstaged: { added: 0, deleted: 4 } }],
    ["new", undefined],
  ]);
  assertEquals(await status({ cwd: box.repo, lines: true }), report);
  assertMatch(await box.text("--lines --format=env"), /LINES_ADDED=4;\nGITGAUGE_LINES_DELETED=4;/);
  assertMatch(
    await box.text("--lines"),
    /Unstaged \(3\) \+3 -4\n {2}modified {2}binary {2}binary\n/,
  );
  await box.text("-vv --check=markers,pull-blocked");
  assertEquals(await fingerprint(box), before);
  assertMatch(await box.git("diff --shortstat"), /3 insertions.*4 deletions/);
});

test("--lines and -v work before the first commit", async (box) => {
  await box.sh("git init -q; put x a; git add a");
  assertEquals((await box.json("--lines")).lines.staged, { added: 1, deleted: 0 });
  assertMatch(await box.text("-v"), /\n\+x\n$/);
});

test("-v adds the staged diff, and -vv both", async (box) => {
  await box.sh("repository; dirty");
  const [once, twice] = [await box.text("-v"), await box.text("-vv")];
  const [staged, unstaged] = [await box.git("diff --cached"), await box.git("diff")];
  assertEquals([once.endsWith(staged), twice.endsWith(unstaged)], [true, true]);
  assertStringIncludes(twice, staged);
});

test("--check=markers finds the markers that are new", async (box) => {
  const conflict = "$'<<<<<<< HEAD\\r\\nx\\n=======\\ny\\n>>>>>>> topic'";
  const found = async (script) => {
    await box.sh(script);
    return (await box.gauge("--check=markers")).stderr.match(/\S+$/gm)?.slice(1) ?? [];
  };
  assertEquals(
    await found(`repository; put ${conflict} example; commit; git mv example moved`),
    [],
  );
  assertEquals(await found("echo x >>moved; put $'Heading\\n=======' new.md"), []);
  assertEquals(await found(`put ${conflict} a.txt; git add a.txt; put x a.txt`), ["a.txt"]);
  assertEquals(
    await found(
      `git add a.txt; git config status.showUntrackedFiles no; put ${conflict} deep/er/file`,
    ),
    ["deep/er/file"],
  );
  assertEquals(
    await found(`rm -r deep; put $'*.lock -diff\\n*.dat binary' .gitattributes
      put ${conflict} example.lock; commit; echo x >>example.lock
      put ${conflict} a.lock new/b.lock c.dat; git add a.lock; printf '\\0\\n<<<<<<< x\\n' >data`),
    ["a.lock", "new/b.lock"],
  );
  assertEquals(await found("commit; rivals; git merge topic || :"), ["a.txt", "b.txt"]);
});

test("a file that differs only in its line ends has no changed lines", async (box) => {
  await box.sh("repository; git config core.autocrlf true; sed -i 's/$/\\r/' a.txt");
  const [{ lines }] = (await box.json("status --lines")).entries;
  assertEquals(lines, { staged: null, unstaged: { added: 0, deleted: 0 } });
  assertMatch(await box.text("--lines"), /modified +\+0 -0 +a.txt/);
});
