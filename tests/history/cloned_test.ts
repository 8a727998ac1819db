// What came with a clone is told from what was made in it, however refs and objects are stored.
import { CHECKOUT, DENO_RUN } from "../support/environment.ts";
import { useFormats } from "../support/storage.ts";
import { assertEquals, assertMatch, NEEDS_REFTABLE, test } from "../support/test.ts";

/** The remote has the branch `gone`, and two tags that are on no branch. */
const SETUP = `remote; on_forge 'feature gone; git checkout -q --detach main; commit; git tag light
    git checkout -q --detach main; commit; git tag -am v annotated; git push -q origin --tags'
  git -C ../remote.git config uploadpack.allowFilter true
  P=\${U#file://}
  own() { git commit-tree -p HEAD -m own 'HEAD^{tree}'; }
  push_here() (
    to=$PWD; cd $FORGE; git checkout -q --detach origin/main
    put "$to" $(seq -f "f%g" "$1"); for file in f*; do echo $file >>$file; done; commit
    git push -q "$to" HEAD:refs/heads/main
  )
  copy() { cp -r . ../copy; rm -rf ./*; cp -r ../copy/. .; rm -rf ../copy; }`;

/** Makes each state in a directory of its own, and gives the refs that a scan finds unpushed. */
async function unpushedIn(box, scripts: string[]) {
  await box.sh(
    [SETUP, ...scripts.map((script, at) => `mkdir ${at}; (cd ${at}; ${script})`)].join("\n"),
  );
  const { repositories } = await box.json("scan");
  return Object.fromEntries(repositories.map(({ path, unpushed }) => [
    scripts[path],
    unpushed.map(({ branch, ref }) => branch ?? ref?.replace("refs/tags/", "")).join(" "),
  ]));
}

function inBothFormats(name: string, body) {
  test(`${name}, with refs in files`, body);
  test(`${name}, with reftable`, (box) => (useFormats(box, "reftable"), body(box)), [
    NEEDS_REFTABLE,
  ]);
}

function states(name: string, expected: Record<string, string>) {
  inBothFormats(name, async (box) => {
    assertEquals(await unpushedIn(box, Object.keys(expected)), expected);
  });
}

states(
  "a fresh clone has nothing unpushed",
  Object.fromEntries([
    ...["", "--bare", "--mirror"].flatMap((kind) =>
      ["$U", "$P", "--no-local $P", "--shared $P", "--filter=blob:none $U", "--depth=1 $U"]
        .map((source) => `git clone -q ${kind} ${source} .`)
    ),
    "git clone -q --bare $FORGE .",
    "git clone -q --no-hardlinks $P .",
    "git clone -q --bare --no-hardlinks $P .",
    "git clone -q -b light $U . 2>&1",
    "git clone -q --single-branch -b light $U . 2>&1",
    "git clone -q $U .; git pack-refs --all",
    "git clone -q --bare $U .; git pack-refs --all; copy",
    "git clone -q --bare $U .; git fetch -q",
    "git clone -q --mirror $U .; git fetch -q",
    "git clone -q --bare $U .; git config remote.origin.fetch '+refs/heads/*:refs/remotes/origin/*'",
  ].map((script) => [script, ""])),
);

states("what a push left in a remote on the same machine did not come with the clone", {
  "git clone -q $P .; git tag -am m mine $(own); git push -q origin mine; git push -q origin :mine":
    "light mine",
  [
    `git clone -q --bare $P .; git branch mine $(git commit-tree -p HEAD -m refused 'HEAD^{tree}')
    printf '#!/bin/sh\\nexit 1\\n' >$P/hooks/update; chmod +x $P/hooks/update
    ! git push -q origin mine 2>&1`
  ]: "mine",
});

states("a tag of one's own is unpushed, and so is any that cannot be told from it", {
  "git clone -q $U .; git tag mine $(own); git pack-refs": "light mine",
  "git clone -q $P .; git tag mine $(own); git pack-refs": "light mine",
  "git clone -q $U .; git tag -am m mine $(own); git pack-refs": "light mine",
  "git clone -q $U .; git tag -am m mine $(own); git repack -adnq": "light mine",
  "git clone -q $U .; git tag mine $(own); git gc -q": "annotated light mine",
  "git clone -q $U .; GIT_COMMITTER_EMAIL=b@example.com; export GIT_COMMITTER_EMAIL GIT_COMMITTER_DATE='1000000000 +0000'; git tag -am m mine $(own); git gc -q":
    "annotated light mine",
  "git clone -q $U .; git tag keep origin/gone; git branch -qdr origin/gone; git pack-refs":
    "keep light",
  "git clone -q $U .; git fetch -q; git tag keep origin/gone; git branch -qdr origin/gone":
    "keep light",
  "git clone -q $U .; git update-ref refs/wip origin/gone; git branch -qdr origin/gone; git pack-refs --all":
    "refs/wip",
  "git clone -q $U .; git fetch -q": "light",
  "git clone -q $U .; git gc -q": "light",
  "git clone -q --bare $U .; git tag mine $(own); git pack-refs": "mine",
});

const ALL = "gone main annotated light";
states("a push into a bare clone is unpushed", {
  "git clone -q --bare $U .; push_here 1; git pack-refs --all; copy": "main",
  "git clone -q --mirror $P .; push_here 1; git pack-refs --all; copy": "main",
  "git clone -q --bare $U .; push_here 120; git pack-refs --all; copy": ALL,
  "git clone -q --bare $P .; push_here 120; git pack-refs --all": ALL,
  "git clone -q --bare --filter=blob:none $U .; push_here 120": ALL,
  "git clone -q --bare $U .; push_here 1; git repack -adnq": ALL,
  "git init -q --bare $SANDBOX/a; git clone -q --bare file://$SANDBOX/a . 2>&1; push_here 120; git pack-refs --all":
    "main",
  "git init -q --bare; git remote add --mirror=push origin $U; push_here 120; git pack-refs --all":
    "main",
});

inBothFormats("a tag is the only copy of a branch that the remote has deleted", async (box) => {
  await box.sh(`remote; on_forge 'feature gone'; git clone -q $U .; git tag keep origin/gone
    git -C ../remote.git branch -qD gone; git fetch -q --prune; git pack-refs --all`);
  assertMatch(await box.text("scan"), /2 maybe unpushed on tag keep/);
});

inBothFormats("a linked work tree knows what came with the clone", async (box) => {
  await box.sh(`${SETUP}; git -C ../remote.git tag -d light; git clone -q $U app; git -C app gc -q
    git -C app worktree add -q --detach ../linked annotated~; git -C linked checkout -q annotated`);
  assertEquals(await box.text("scan --check -q"), "");
});

inBothFormats("a branch's count does not depend on which others are listed", async (box) => {
  await box.sh(`remote; on_forge 'git checkout -q --detach; commit; commit; git tag v1
      git checkout -q --detach main; commit; commit; git push -q origin v1 HEAD:refs/pull/1/head'
    git clone -q $U .; git branch before-tag v1~
    git fetch -q --no-write-fetch-head origin pull/1/head:pr; git branch before-pr pr~`);
  for (const names of ["before-tag", "before-pr", ""]) {
    assertEquals(await box.text(`branch-status --check -q ${names}`), "");
  }
});

test("a reftable of many blocks is read to its end", async (box) => {
  useFormats(box, "reftable", "sha256");
  await box.sh(`${SETUP}
    seq -f "create refs/tags/%g-$(seq -s - 40) light" 2000 | git -C $P update-ref --stdin
    git clone -q $U .; git branch other; git pack-refs --all`);
  assertEquals(await box.text("scan --check -q"), "");
}, [NEEDS_REFTABLE]);

test("without --allow-read, the library says that it has less evidence", async (box) => {
  await box.sh("remote; git clone -q --bare $U .; cat >../script.ts", {
    input: `import { branchStatus } from "${CHECKOUT}/mod.ts";
      console.log(JSON.stringify(await branchStatus()));`,
  });
  const { stdout } = await box.run([...DENO_RUN, "--allow-run=git", "../script.ts"]);
  const { branches, warnings } = JSON.parse(stdout);
  assertEquals(branches[0].unpushed, 2);
  assertMatch(warnings.join(), /without --allow-read, what came with the clone/);
});
