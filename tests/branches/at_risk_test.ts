// The three commands that ask whether work is at risk give one answer.
import { assertEquals, test } from "../support/test.ts";

const CLONE = "remote; on_forge 'git push -q origin main:release main:develop'; git clone -q $U .";
const FIX = "on_forge 'put x other; commit; put x fix; commit'; git fetch -q";
const SQUASH_INTO_DEVELOP = `feature t; on_forge 'git checkout -q develop
  git merge --squash origin/t; commit; git push -q origin develop :t'; git fetch -q --prune`;

/** Each ends on the branch in question, and lists those that are at risk. */
const STATES = {
  "a backport that is not pushed": [
    `${FIX}; git checkout -q release; git cherry-pick origin/main`,
    ["release"],
  ],
  "a backport on a new branch": [
    `${FIX}; git checkout -q --no-track -b new origin/release; git cherry-pick origin/main`,
    ["new"],
  ],
  "a local squash of a pushed branch": [
    "feature t; git checkout -q main; git merge -q --squash t; commit",
    ["main"],
  ],
  "a local squash on a new branch": [
    "feature t; git checkout -q -b new main; git merge -q --squash t; commit",
    ["new"],
  ],
  "a commit that was amended after its push": [
    "feature t; git branch -q --unset-upstream; git commit -q --amend -m other",
    ["t"],
  ],
  "a squashed branch": ["feature t; squash t; git fetch -q --prune", []],
  "a squash into another branch": [SQUASH_INTO_DEVELOP, []],
  "a squash into a branch that then gets a commit here": [
    `${SQUASH_INTO_DEVELOP}; git checkout -q develop; put x x; commit`,
    ["develop"],
  ],
};

for (const [name, [script, atRisk]] of Object.entries(STATES)) {
  test(`${name} is ${atRisk.length ? "" : "not "}at risk`, async (box) => {
    await box.sh(`${CLONE}; { ${script}; } >/dev/null`);
    const [status, branches, scan] = await Promise.all(
      ["status --check=unpushed", "branch-status --check", "scan --check"].map((it) =>
        box.gauge(it)
      ),
    );
    assertEquals([status.code, branches.code, scan.code], Array(3).fill(atRisk.length ? 1 : 0));
    assertEquals(branches.stderr.match(/(?<=^unpushed: )\S+/gm) ?? [], atRisk);
    const deletable = await box.text("branch-status --deletable --format=names");
    assertEquals(atRisk.filter((branch) => deletable.includes(branch)), []);
  });
}
