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
  "a backport whose original is then squashed": [
    `on_forge 'feature fix'; git fetch -q; git checkout -q --no-track -b new origin/release
    git cherry-pick ..origin/fix; squash fix; git fetch -q --prune`,
    ["new"],
  ],
  "a backport that was pushed and squashed": [
    `${FIX}; git checkout -q --no-track -b new origin/release; git cherry-pick origin/main
    git push -qu origin new; on_forge 'git checkout -q release; git merge --squash origin/new
    commit; git push -q origin release :new'; git fetch -q --prune`,
    [],
  ],
  "a branch that only has the name of a pull request": [
    `on_forge 'feature changes/login'; git fetch -q origin changes/login:login
    on_forge 'git push -q origin :changes/login'; git fetch -q --prune; git checkout -q login`,
    ["login"],
  ],
  "a commit that a shallow fetch cut off, and that the remote then dropped": [
    `put x x; commit; git push -q; git fetch -q --depth=1
    (cd $FORGE; commit; git push -qf origin main); git fetch -q --deepen=9; git fetch -q`,
    ["main"],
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
