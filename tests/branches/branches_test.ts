import { branchStatus } from "../../mod.ts";
import { assertEquals, assertMatch, comparison, pick, test } from "../support/test.ts";

async function byName(box, field: string, args = "") {
  const { branches } = await box.json(`branch-status ${args}`);
  return Object.fromEntries(branches.map((branch) => [branch.name, branch[field]]));
}

async function names(box, args: string, input?: string) {
  return (await box.json(`branch-status ${args}`, { input })).branches.map(({ name }) => name);
}

test("no upstream, gone and even differ; work that was never pushed is counted", async (box) => {
  await box.sh(`repository; publish
    git checkout -q -b pruned; commit; git push -qu origin HEAD; git push -q origin :pruned
    git checkout -q -b never main; commit; commit`);
  assertEquals(await byName(box, "upstream"), {
    main: comparison("origin/main", "even", 0, 0),
    never: null,
    pruned: comparison("origin/pruned", "gone"),
  });
  assertEquals(await byName(box, "unpushed"), { main: 0, never: 2, pruned: 1 });
  assertEquals(await names(box, "--gone"), ["pruned"]);
  const report = await box.json("branch-status");
  assertEquals(await branchStatus({ cwd: box.repo }), report);
  assertEquals(pick(report.branches[1], "ref", "commit", "current", "base", "push"), {
    ref: "refs/heads/never",
    commit: (await box.git("rev-parse HEAD")).trim(),
    current: true,
    base: null,
    push: null,
  });
  const { code, stderr } = await box.gauge("branch-status --check");
  assertEquals([code, stderr.match(/never|pruned|main/g)], [1, ["never", "pruned"]]);
  assertEquals(await box.text("branch-status --check -q main"), "");
});

test("a fresh clone of an empty repository lists its branch", async (box) => {
  await box.sh(`git init -q --bare ../empty; git clone -q ../empty .`);
  const name = (await box.git("symbolic-ref --short HEAD")).trim();
  const { branches } = await box.json("branch-status");
  assertEquals(branches.map((branch) => pick(branch, "name", "commit", "current", "upstream")), [
    { name, commit: null, current: true, upstream: comparison(`origin/${name}`, "unknown") },
  ]);
  assertMatch(await box.text("branch-status"), /no commits yet/);
});

test("a tag main and a branch origin/main mislead no count", async (box) => {
  await box.sh("repository; publish; git tag main; commit; git branch origin/main HEAD");
  const expected = comparison("origin/main", "ahead", 1, 0);
  assertEquals((await byName(box, "upstream")).main, expected);
  assertEquals(pick((await box.json("status")).upstream, "ahead", "behind"), {
    ahead: 1,
    behind: 0,
  });
});

test("a remote with a slash, a local upstream and a custom refspec", async (box) => {
  await box.sh(`repository; publish team/up; git branch -q --track local main; commit
    git remote add odd "$(git remote get-url team/up)"
    git config remote.odd.fetch '+refs/heads/*:refs/odd/*'; git fetch -q odd; git branch far
    git config branch.far.remote odd; git config branch.far.merge refs/heads/main`);
  assertEquals(await byName(box, "upstream"), {
    far: comparison("refs/odd/main", "ahead", 1, 0),
    local: comparison("main", "behind", 0, 1),
    main: comparison("team/up/main", "ahead", 1, 0),
  });
});

test("--push compares with where git push really goes", async (box) => {
  await box.sh(`repository; publish fork; publish; git checkout -q -b topic --track origin/main
    git push -q origin topic topic:other; git push -q fork topic; commit`);
  for (
    const settings of [
      "remote.pushDefault=fork",
      "branch.topic.pushRemote=fork remote.pushDefault=origin",
      "push.default=simple",
      "push.default=upstream",
      "push.default=current",
      "push.default=nothing",
      "push.default=upstream remote.pushDefault=fork",
      "remote.origin.push=refs/heads/topic:refs/heads/other",
      "remote.origin.push=HEAD",
      "remote.origin.push=@",
      "remote.origin.push=topic",
      "remote.origin.push=+topic:other",
    ]
  ) {
    await box.sh(`cp .git/config ../config
      for pair in ${settings}; do git config "\${pair%=*}" "\${pair#*=}"; done`);
    const { stdout } = await box.run(["git", "push", "--dry-run", "--porcelain"]);
    const [, remote, branch] = /-(\w+)\.git\n.*:refs\/heads\/(\w+)/.exec(stdout) ?? [];
    const expected = remote ? comparison(`${remote}/${branch}`, "ahead", 1, 0) : null;
    assertEquals((await byName(box, "push", "--push")).topic, expected, settings);
    await box.sh("cp ../config .git/config");
  }
});

test("a shallow clone is flagged", async (box) => {
  await box.sh(`repository ../source; (cd ../source; commit)
    git clone -q --depth=1 "file://$SANDBOX/source" .`);
  for (const command of ["status", "branch-status"]) {
    assertEquals((await box.json(command)).shallow, true);
    assertMatch(await box.text(command), /Shallow clone/);
  }
});

test("the base is the remote's default branch, else the local one", async (box) => {
  const base = async (args = "--base") => (await byName(box, "base", args)).topic;
  await box.sh("repository; git tag v1; commit; git checkout -q -b topic v1; commit; commit");
  assertEquals(await base(), comparison("main", "diverged", 2, 1));
  await box.sh("git checkout -q -b develop; publish; git remote set-head origin develop");
  assertEquals(await base(), comparison("origin/develop", "even", 0, 0));
  assertEquals(await base("--base=v1"), comparison("v1", "ahead", 2, 0));
  await box.fails(4, /unknown base 'nope'.*--base=/, "branch-status --base=nope");
  await box.fails(4, /unknown base/, "branch-status --base=--all");
  await box.sh("git remote remove origin; git branch -q -D main");
  await box.fails(4, /no default branch.*--base=REF/, "branch-status --merged");
  assertMatch(await box.text("branch-status"), /topic/);
});

test("refs are chosen, filtered and sorted", async (box) => {
  await box.sh(`repository; git branch fix/old; git tag -a -m v v1; git tag blob HEAD:a.txt; commit
    publish; git remote set-head origin main; git checkout -q -b fix/new
    GIT_COMMITTER_DATE=2099-01-01T00:00:00Z commit`);
  for (
    const [args, expected] of Object.entries({
      "-r": ["origin/main"],
      "-a": ["fix/new", "fix/old", "main", "origin/main"],
      "--tags": ["v1"],
      "--current": ["fix/new"],
      "fix": ["fix/new", "fix/old"],
      "*/o?d main": ["fix/old", "main"],
      "--merged": ["fix/old", "main"],
      "--no-merged": ["fix/new"],
      "--contains=main": ["fix/new", "main"],
      "--tags --contains v1": ["v1"],
      "--base --ahead": ["fix/new"],
      "--base --behind": ["fix/old"],
      "--behind": [],
      "--sort=date fix/new main": ["fix/new", "main"],
      "--base --sort=behind": ["fix/old", "fix/new", "main"],
      "--base=v1 --sort=ahead": ["fix/new", "main", "fix/old"],
    })
  ) assertEquals(await names(box, args), expected, args);
  assertEquals(await names(box, "--stdin", "\ufeffmain\r\n\n* fix/new"), ["fix/new", "main"]);
  assertEquals(await names(box, "--stdin", ""), []);
});

test("the classic format has the branches whose upstream exists", async (box) => {
  await box.sh(`repository; publish; git branch none; git branch -q --track topic origin/main
    git branch gone; git push -qu origin gone; git push -q origin :gone; diverge 1 2`);
  assertEquals(
    await box.text("branch-status --format=classic"),
    "main (ahead 1) | (behind 2) origin/main\ntopic (ahead 0) | (behind 2) origin/main\n",
  );
});

test("the classic format honours --base and -a", async (box) => {
  await box.sh("repository; publish; git branch none; git tag v1; diverge 1 2");
  const classic = async (args) =>
    (await box.text(`branch-status --format=classic ${args}`)).trimEnd().split("\n");
  const againstTag = [
    "main (ahead 1) | (behind 0) v1",
    "none (ahead 0) | (behind 0) v1",
    "origin/main (ahead 2) | (behind 0) v1",
  ];
  assertEquals(await classic("--base=v1"), againstTag.slice(0, 2));
  assertEquals(await classic("--base=v1 -a"), againstTag);
  assertEquals(await classic("-a"), [
    "main (ahead 1) | (behind 2) origin/main",
    "none (ahead 0) | (behind 2) origin/main",
    "origin/main (ahead 0) | (behind 0) origin/main",
  ]);
});

test("--graph draws behind and ahead from one axis, and scales long bars", async (box) => {
  await box.sh("repository; publish; git branch old; diverge 2 3; git branch even origin/main");
  const bars = async () => {
    const rows = (await box.text("branch-status --graph")).match(/.*│.*/g);
    assertEquals(new Set(rows.map((row) => row.indexOf("│"))).size, 1);
    return rows.map((row) => row.match(/(?:↓\d+ █+)?│(?:█+ ↑\d+)?/)[0]);
  };
  assertEquals(await bars(), ["│", "↓3 ███│██ ↑2", "↓3 ███│"]);
  await box.sh("for n in $(seq 38); do git commit -q --allow-empty -m $n; done");
  assertEquals(await bars(), ["│", `↓3 ███│${"█".repeat(12)} ↑40`, "↓3 ███│"]);
});

test("inside .git, the current branch does not become the base", async (box) => {
  await box.sh("repository; git checkout -q -b topic; commit");
  const { branches } = await box.json("-C .git branch-status --merged");
  assertEquals(branches.map(({ name }) => name), ["main"]);
  assertEquals((await box.text("branch-status --base=topic")).includes("safe to delete"), false);
});

test("--check does not pass on a branch that it did not find", async (box) => {
  await box.sh("repository; publish; git checkout -q --detach; commit");
  await box.fails(4, /nothing matches 'mian'/, "branch-status --check -q mian");
  await box.fails(4, /HEAD is on no branch/, "branch-status --check -q --current");
});

test("a damaged branch is an error, not a branch less", async (box) => {
  await box.sh("repository; publish; git branch topic; : >.git/refs/heads/topic");
  for (const command of ["branch-status --check", "scan --check"]) {
    const { code, stderr } = await box.gauge(command);
    assertEquals(code, 4);
    assertMatch(stderr, /the branch topic is damaged/);
  }
  await box.sh("echo 'ref: refs/heads/topic' >.git/HEAD");
  await box.fails(4, /current branch is damaged/, "--check=unpushed");
});
