import {
  assertEquals,
  assertMatch,
  NEEDS_REFTABLE,
  pick,
  REFTABLE_GIT,
  test,
} from "../support/test.ts";

const TWO_PICKS = "git cherry-pick main..topic || git commit -am resolved";

const CASES = [
  ["a merge", "git merge topic", "merge"],
  ["a rebase", "git rebase --merge main topic", "rebase", 1, 2, "topic"],
  ["rebase --apply", "git rebase --apply main topic", "rebase", 1, 2, "topic"],
  [
    "rebase -i at an edit",
    "GIT_SEQUENCE_EDITOR='sed -i.old 2s/pick/edit/' git rebase -i topic~2 topic",
    "rebase",
    2,
    2,
    "topic",
  ],
  ["a rebase of no branch", "git rebase --merge main topic^0", "rebase", 1, 2],
  ["git am", "git format-patch --stdout main..topic | git am", "am", 1, 2],
  ["a cherry-pick", "git cherry-pick topic", "cherry-pick"],
  ["the first of two picks committed by hand", TWO_PICKS, "cherry-pick"],
  ["a revert", "git revert -n HEAD", "revert"],
  ["a bisection", "git bisect start", "bisect", null, null, "main"],
  ["leftovers", "git rev-parse HEAD >.git/REBASE_HEAD; mkdir .git/sequencer", null],
  ["a branch called CHERRY_PICK_HEAD", "git branch CHERRY_PICK_HEAD", null],
];

for (const [what, script, kind, step = null, total = null, branch = null] of CASES) {
  const verify = async (box, initOptions) => {
    await box.sh(`repository . ${initOptions}; rivals; put x a.txt; git stash -q; ${script} || :`);
    const { operation, stash } = await box.json("status");
    assertEquals([operation && pick(operation, "kind", "step", "total", "branch"), stash], [
      kind && { kind, step, total, branch },
      1,
    ]);
  };
  test(`the operation after ${what}`, (box) => verify(box, ""));
  test(`the operation after ${what}, with reftable`, async (box) => {
    await box.sh(`ln -s '${REFTABLE_GIT}/git' ../bin/git`);
    await verify(box, "--ref-format=reftable");
  }, [NEEDS_REFTABLE]);
}

const rebaseWith = (edit) =>
  `GIT_SEQUENCE_EDITOR="sed -i.old '${edit}'" git rebase -i topic~2 topic`;
const DETAILS = [
  ["git rebase main topic", "main", "one", "conflict", "main", "topic"],
  ["git rebase --apply main topic", "main", "one", "conflict", "main", "topic"],
  ["git tag z main; git rebase z topic; git add -A", "z", "one", "conflict", "z", "topic"],
  [`git tag v1 topic~2; ${rebaseWith("2s/pick/edit/")}`, "v1", "two", "edit", "v1", "topic"],
  [`git tag v1 topic~2; ${rebaseWith("1a break")}`, "v1", undefined, "break", "v1", "topic"],
  [`git tag v1 topic~2; ${rebaseWith("1a exec false")}`, "v1", undefined, "exec", "v1", "topic"],
  ["git branch also topic; git merge topic", null, "two", "conflict", "main", "topic"],
  ["git merge --no-commit -s ours topic", null, "two", null, "main", "topic"],
  ["git cherry-pick topic", null, "two", "conflict", "main", "SHORT"],
];

for (const [script, ...expected] of DETAILS) {
  test(`the details after ${script}`, async (box) => {
    await box.sh(`repository; rivals; ${script} || :`.replace("z topic;", "z topic || :;"));
    const short = (await box.git("rev-parse --short topic")).trim();
    const { onto, at, reason, ours, theirs } = (await box.json("status")).operation;
    assertEquals([onto, at?.subject, reason, ours, theirs.replace(short, "SHORT")], expected);
  });
}

test("people are told first what is going on, who is who and what comes next", async (box) => {
  await box.sh("repository; rivals; git rebase main topic || :");
  assertMatch(
    await box.text("status"),
    /^Rebase of topic onto main, step 1 of 2\n.*conflict in \w+ one\n +Us +main\n +Them +topic.*\n.*git rebase --continue/,
  );
  assertMatch(await box.text("branch-status"), /^\* topic .*rebase in progress/m);
  await box.sh(`git rebase --abort; ${rebaseWith("2s/pick/edit/")}`);
  assertEquals(/Clean|Detached/.test(await box.text("status")), false);
});

test("a command of rebase --exec is not told that it has failed", async (box) => {
  await box.sh("repository; commit; git rebase -q --exec 'gitgauge status >../said' HEAD^");
  assertMatch(await box.sh("cat ../said"), /command is running or has stopped the rebase/);
});

for (const line of [1, 2]) {
  test(`one who splits commit ${line} of a rebase is not told to amend`, async (box) => {
    await box.sh(`repository; rivals; ${rebaseWith(`${line}s/pick/edit/`)}`);
    const splitsAfter = async (script) => {
      await box.sh(script);
      const { reason, splitting = false } = (await box.json("status")).operation;
      assertEquals([reason, /--amend/.test(await box.text("status"))], ["edit", !splitting]);
      return splitting;
    };
    const amend = "put x a.txt b.txt; git stash -q; git stash pop -q; git commit -qa --amend -m x";
    assertEquals(await splitsAfter(`${amend}; put y src/c.txt; git stash -q`), false);
    assertEquals(await splitsAfter("git reset -q HEAD^"), true);
    assertMatch(await box.git("status"), /splitting a commit/);
    assertEquals(await splitsAfter("git commit -qm part a.txt"), true);
  });
}

test("git am at an empty patch has no conflict", async (box) => {
  await box.sh(`repository; commit; git format-patch --always --stdout -1 >../patch
    git am ../patch || :`);
  assertMatch(await box.git("status"), /patch is empty/);
  const { operation } = await box.json("status");
  assertEquals(pick(operation, "reason", "emptyPatch"), { reason: null, emptyPatch: true });
  assertMatch(await box.text("status"), /at an empty patch\n.*git am --skip/);
});

test("an empty cherry-pick is told how to go on", async (box) => {
  await box.sh("repository; put x x; commit; git cherry-pick HEAD 2>&1 || :");
  assertMatch(await box.text("status"), /git cherry-pick --skip/);
});
