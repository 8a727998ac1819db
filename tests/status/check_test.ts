import { checkStatus } from "../../mod.ts";
import { assertEquals, assertMatch, test } from "../support/test.ts";

const CONDITIONS = {
  staged: "put x a.txt; git add a.txt",
  unstaged: "put x a.txt",
  untracked: "put x new",
  conflicted: "put x a.txt; git stash -q; put y a.txt; commit; git push -q; git stash pop || :",
  unpushed: "git checkout -q -b topic; commit",
  behind: "diverge 0 1",
  stash: "put x a.txt; git stash -q",
  operation: "git bisect start",
};

Object.entries(CONDITIONS).forEach(([condition, script], index) => {
  test(`--check=${condition} finds that, and the others do not`, async (box) => {
    const all = Object.keys(CONDITIONS);
    await box.sh("repository; publish");
    assertEquals(await box.text(`--check=${all.join(",")}`), "");
    await box.sh(`${script}; ${condition === "stash" ? "" : "git stash clear"}`);
    const { code, stdout, stderr } = await box.gauge(`--check=${condition}`);
    assertEquals([code, stdout], [1, ""]);
    assertMatch(stderr, new RegExp(`^${condition}: `));
    assertEquals((await box.gauge("--check")).code, index < 4 ? 1 : 0);
    const { ok, findings } = await checkStatus({ cwd: box.repo, conditions: all });
    assertEquals([ok, findings.map((finding) => finding.condition)], [false, [condition]]);
  });
});

test("--check names the files, unless -q", async (box) => {
  await box.sh("repository; dirty");
  assertMatch((await box.gauge("--check")).stderr, /a\.txt\n[^]*b\.txt\n[^]*new\.txt\n$/);
  assertEquals(await box.gauge("--check -q"), { code: 1, signal: null, stdout: "", stderr: "" });
  assertEquals(await box.text("status --check src"), "");
});

test("--check is never 0 or 1 when it does not know", async (box) => {
  await box.fails(3, /not a git repository/, "--check -q");
  await box.fails(4, /cannot check 'behind'/, "--stdin --check=behind", { input: "" });
  await box.fails(2, /cannot answer/, "--stdin --check=unpushed", { input: "" });
  await box.sh("repository; echo junk >.git/index");
  await box.fails(4, /index file/, "--check -q");
  await box.fails(2, /cannot be checked/, "--check=untracked -uno");
});

test("a condition after a space is not taken for a path", async (box) => {
  await box.sh("repository; dirty");
  await box.fails(2, /--check=staged,unpushed/, "status --check staged,unpushed");
  assertEquals(await box.text("status --check -- staged"), "");
});

test("unpushed means on no remote, whatever the upstream", async (box) => {
  await box.sh("repository; publish; commit; git push -q origin HEAD:elsewhere");
  assertEquals(await box.text("--check=unpushed"), "");
  await box.sh("git checkout -q --detach; commit");
  assertMatch((await box.gauge("--check=unpushed")).stderr, /1 commit on no remote/);
});

test("ahead means of the upstream, whoever else has the commits", async (box) => {
  await box.sh("repository; publish; git branch topic");
  assertEquals(await box.text("--check=ahead"), "");
  await box.sh("commit; commit; git push -q origin HEAD:elsewhere");
  const { code, stderr } = await box.gauge("--check=ahead,unpushed");
  assertEquals([code, stderr], [1, "ahead: 2 commits ahead of the upstream\n"]);
  const { findings } = await checkStatus({ cwd: box.repo, conditions: ["ahead"] });
  assertEquals(findings, [{ condition: "ahead", submodule: null, count: 2, entries: [] }]);
  const input = await box.git("status --porcelain -b");
  assertEquals((await box.gauge("--stdin --check=ahead", { input })).code, 1);
  await box.sh("git checkout -q topic; commit");
  assertEquals(await box.text("--check=ahead"), "");
});

test("ahead does not pass where the commits were not counted", async (box) => {
  await box.sh(`remote; git clone -q --depth 1 "$U" .; git checkout -q -b topic
    git push -qu origin topic; commit`);
  await box.fails(4, /cannot check 'ahead'/, "--stdin --check=ahead", { input: "" });
  await box.fails(2, /'ahead' cannot be checked/, "--check=ahead --no-ahead-behind");
  assertEquals((await box.gauge("--check=ahead")).code, 4);
  assertEquals((await box.gauge("--check=ahead --fetch")).code, 1);
});

test("--only cannot hide what --check names", async (box) => {
  await box.sh("repository; put x a.txt");
  await box.fails(2, /'unstaged' cannot be checked/, "--check=unstaged --only=staged");
});

test("a branch with no commit is behind an upstream that has some", async (box) => {
  await box.sh("git init -q --bare ../remote; git clone -q ../remote . 2>&1");
  assertEquals(await box.text("--check=behind"), "");
  await box.sh(
    `repository ../other; git -C ../other push -q ../remote "main:$(git symbolic-ref HEAD)"`,
  );
  assertEquals((await box.gauge("--check=behind --fetch")).code, 1);
});

test("a tracked file that git cannot reach is not clean", async (box) => {
  await box.sh("repository; rm -r src; ln -s src src");
  assertEquals((await box.json("-uno")).clean, false);
});
