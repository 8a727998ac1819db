import { assertEquals, assertStringIncludes, test } from "../support/test.ts";

const REFTABLE_GIT = Deno.env.get("GITGAUGE_REFTABLE_GIT");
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
    assertEquals([operation, stash], [kind && { kind, step, total, branch }, 1]);
  };
  test(`the operation after ${what}`, (box) => verify(box, ""));
  test(`the operation after ${what}, with reftable`, async (box) => {
    await box.sh(`ln -s '${REFTABLE_GIT}/git' ../bin/git`);
    await verify(box, "--ref-format=reftable");
  }, [["GITGAUGE_REFTABLE_GIT, a directory with git 2.45 or later", !!REFTABLE_GIT]]);
}

test("people are told the step and the branch", async (box) => {
  await box.sh("repository; rivals; git rebase main topic || :");
  assertStringIncludes(await box.text("status"), "Rebase of topic in progress, step 1 of 2");
});
