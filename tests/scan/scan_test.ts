import { scan } from "../../mod.ts";
import { assertEquals, assertMatch, test } from "../support/test.ts";

const needs = ({ repositories }) => Object.fromEntries(repositories.map((r) => [r.path, r.needs]));

test("each repository says what would be lost", async (box) => {
  await box.sh(`make() (repository "$1"; cd "$1"; publish; eval "$2")
    make fine :
    make work/dirty 'git config status.showUntrackedFiles no; put x new'
    make work/side 'git checkout -q -b topic; commit; git checkout -q main'
    make detached 'git checkout -q --detach; commit'
    make stashed 'put x a.txt; git stash -q'
    make bisecting 'git bisect start'
    make behind 'diverge 0 1'
    make main 'git worktree add -q ../linked; put x ../linked/new'
    make outer 'echo inner >.git/info/exclude; repository inner'
    repository ../local; git clone -q --bare ../local bare.git; git init -q empty
    ln -s .. work/loop; ln -s fine alias`);
  const report = await box.json("scan");
  assertEquals(needs(report), {
    "bare.git": [],
    "behind": ["behind"],
    "bisecting": ["operation"],
    "detached": ["unpushed"],
    "empty": [],
    "fine": [],
    "linked": ["uncommitted"],
    "main": [],
    "outer": [],
    "outer/inner": ["unpushed"],
    "stashed": ["stash"],
    "work/dirty": ["uncommitted"],
    "work/side": ["unpushed"],
  });
  assertEquals(await scan(".", { cwd: box.repo, jobs: 1 }), report);
  assertEquals(Object.keys(needs(await box.json("scan --depth=0 outer work"))), ["outer"]);
  assertEquals(Object.keys(needs(await box.json("scan --depth=1 work"))).length, 2);
  assertEquals((await box.gauge("scan --check")).code, 1);
  assertEquals((await box.gauge("scan --check fine empty")).code, 0);
});

test("a .git stands for its work tree", async (box) => {
  await box.sh("repository app; cd app; publish; git worktree add -q ../linked; put x new");
  assertEquals(needs(await box.json("scan app/.git/ linked/.git app")), {
    app: ["uncommitted"],
    linked: [],
  });
  assertEquals(needs(await box.json("scan .git", { cwd: "app" })), { ".": ["uncommitted"] });
  assertEquals(Object.values(needs(await box.json("-C app/.git scan"))), [["uncommitted"]]);
});

test("a HEAD that is detached at a branch is not counted twice", async (box) => {
  await box.sh("repository; git checkout -q --detach");
  assertEquals((await box.json("scan")).repositories[0].unpushed, [{ branch: "main", commits: 1 }]);
});

test("a broken repository is reported in its row, and the rest go on", async (box) => {
  await box.sh(`repository; for name in a b c d; do repository $name; done
    echo junk >a/.git/index; rm b/.git/HEAD; rm -rf c/.git; echo 'gitdir: nowhere' >c/.git`);
  const { code, stdout } = await box.gauge("scan --json --check a b c d missing");
  const { repositories: [a, b, c, d], errors } = JSON.parse(stdout);
  assertEquals([code, a.needs, d.needs, d.error], [4, ["unpushed"], ["unpushed"], null]);
  assertMatch(a.error, /index file/);
  assertMatch(b.error, /damaged/);
  assertMatch(c.error, /not a git repository|gitfile does not point/);
  assertMatch(errors.join(), /'missing'/);
});

test("--jobs bounds how many are read at a time", async (box) => {
  await box.sh("repository a; for name in b c d e f; do cp -a a $name; done");
  await box.program(
    "git",
    `case "$*" in *"status --porcelain"*) echo 1 >>"$SANDBOX/log"; sleep 0.5; echo -1 >>"$SANDBOX/log"; esac
    PATH=\${PATH#*:} exec git "$@"`,
  );
  assertEquals((await box.json("scan --jobs=2")).repositories.length, 6);
  assertEquals(await box.sh("awk '(n += $1) > m { m = n } END { print m }' ../log"), "2\n");
});

test("--follow takes each repository once, and without it a link gets a warning", async (box) => {
  await box.sh(`repository app; repository ../far/one; repository ../far/two
    ln -s app alias; ln -s ../far/one one; ln -s ../far far; ln -s . loop; ln -s nowhere dangling`);
  const plain = await box.json("scan");
  assertEquals(Object.keys(needs(plain)), ["app"]);
  assertEquals(plain.warnings, ["warning: one is a symlink to a repository; --follow scans it"]);
  const followed = await box.json("scan -L");
  assertEquals([followed.repositories.length, followed.warnings], [3, []]);
  assertEquals(followed.repositories[0].path, "app");
  assertEquals(await scan(".", { cwd: box.repo, follow: true }), followed);
});

test("--only, --exclude and -uno choose, and --format=paths prints", async (box) => {
  await box.sh(`git init -q fine; git init -q 'new file'; put x 'new file/x'; repository work/app
    repository work/node_modules/lib; git init -q broken; echo junk >broken/.git/index`);
  const paths = async (args) =>
    (await box.gauge(`scan --format=paths -z ${args}`)).stdout.split("\0").slice(0, -1);
  assertEquals(await paths("--only --exclude=node_*"), ["broken", "new file", "work/app"]);
  assertEquals(await paths("--only=uncommitted"), ["broken", "new file"]);
  assertEquals(await paths("--only=uncommitted -uno --exclude broken"), []);
  assertEquals(await paths("--exclude=work/app/ --exclude=*e work"), ["work/node_modules/lib"]);
  const { repositories } = await scan(".", {
    cwd: box.repo,
    only: ["unpushed"],
    exclude: ["broken", "lib"],
  });
  assertEquals(repositories.map(({ path }) => path), ["work/app"]);
});
