// Commits that no branch or tag holds, and that are needed all the same.
import { assertEquals, assertMatch, test } from "../support/test.ts";

const PIN = `(cd lib; git checkout -q --detach; commit; git rev-parse HEAD >$SANDBOX/pin); commit
  git -C lib checkout -q --detach origin/main; commit`;

const PINNED = {
  "an earlier commit pins": `submodule lib; ${PIN}`,
  "another branch pins": `submodule lib; git checkout -q -b topic; ${PIN}
    git push -q origin topic; git checkout -q main; git branch -qD topic`,
  "a merge pins": `submodule lib; git checkout -q -b topic; commit; git checkout -q main
    git merge -q --no-ff --no-commit topic 2>&1; ${PIN}`,
  "is pinned, after its reflog has expired": `submodule lib; ${PIN}
    git -C lib reflog expire --expire=now --all; git -C lib gc -q`,
  "is pinned, and was never checked out": `submodule lib
    git -C lib commit-tree -p HEAD -m own 'HEAD^{tree}' >../pin
    git update-index --cacheinfo 160000,$(cat ../pin),lib; git commit -qm pin; commit`,
  "was pinned at another path": `submodule lib; ${PIN}; git mv lib moved; commit`,
  "was pinned before the submodule was removed": `submodule lib; ${PIN}; git rm -q lib; commit`,
  "is pinned, in a submodule with its own .git":
    `git clone -q $U lib; git submodule -q add $U lib; commit; ${PIN}`,
  "is pinned, in a submodule that git is told to ignore":
    `submodule lib; ${PIN}; git config -f .gitmodules submodule.lib.ignore all; commit`,
  "is pinned, although its branch was squashed": `git submodule -q add $U lib; commit
    (cd lib; git checkout -q -b t; put t t; commit; git push -q origin t; git rev-parse HEAD >$SANDBOX/pin)
    commit; squash t; (cd lib; git fetch -q --prune; git checkout -q --detach origin/main); commit`,
};

for (const [name, script] of Object.entries(PINNED)) {
  test(`scan finds a submodule's commit that ${name}`, async (box) => {
    const output = await box.sh(`remote; repository; publish; ${script}; git push -q; cat ../pin`);
    const { repositories } = await box.json("scan");
    assertEquals(repositories.flatMap(({ needs }) => needs), ["unpushed"]);
    assertEquals(repositories.flatMap(({ unpushed }) => unpushed).filter(({ landed }) => !landed), [
      { branch: null, commits: 1, pinned: output.trim().split("\n").at(-1) },
    ]);
  });
}

test("a submodule's commit is no need if nothing pins it, or once it is pushed", async (box) => {
  await box.sh(`repository; publish; submodule lib; git push -q
    (cd lib; commit; git reset -q --hard HEAD~)`);
  assertEquals(await box.text("scan --check -q"), "");
  await box.sh(`${PIN}; git push -q`);
  assertMatch(await box.text("scan"), /^lib .*1 unpushed on pinned commit \w{7}$/m);
  await box.sh("git -C lib push -q origin $(cat ../pin):refs/heads/kept");
  assertEquals(await box.text("scan --check -q"), "");
});

for (const [tool, folder] of [["Jujutsu", "jj/keep"], ["git-branchless", "branchless"]]) {
  test(`scan says that ${tool} keeps work, which it does not judge`, async (box) => {
    const keep = `git update-ref refs/${folder}/$(git rev-parse HEAD) HEAD`;
    await box.sh(`remote; git clone -q $U .; commit; ${keep}; git push -q`);
    assertEquals(await box.text("scan --check -q"), "");
    await box.sh(`commit; ${keep}; commit; ${keep}; git reset -q --hard origin/main`);
    const { repositories: [{ needs, unpushed }], warnings } = await box.json("scan");
    const doubt = `${tool} keeps work here, which gitgauge does not judge`;
    assertEquals([needs, warnings], [["unpushed"], [`warning: ${doubt} (in .)`]]);
    assertEquals(unpushed, [{ branch: null, ref: `refs/${folder}/*`, commits: 2, doubt }]);
  });
}
