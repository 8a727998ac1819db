import { branchStatus } from "../../mod.ts";
import { assertEquals, comparison, pick, test } from "../support/test.ts";

test("--rev lists each revision under the name typed, with git's counts", async (box) => {
  await box.sh(`repository; publish; git tag -am v1 v1; commit pulled
    git update-ref refs/pull/7/head HEAD; commit mine`);
  const id = (await box.git("rev-parse --short HEAD")).trim();
  const rev = ["refs/pull/7/head", "HEAD", id, "v1", "main~1", ":/pulled"];
  const report = await box.json(["branch-status", "--base", ...rev.map((it) => `--rev=${it}`)]);
  assertEquals(report.branches.map(({ name, kind, subject }) => [name, kind, subject]), [
    ["refs/pull/7/head", "revision", "pulled"],
    ["HEAD", "local", "mine"],
    [id, "revision", "mine"],
    ["v1", "tag", "first"],
    ["main~1", "revision", "pulled"],
    [":/pulled", "revision", "pulled"],
  ]);
  for (const { commit, base, unpushed, unpushedDoubt } of report.branches) {
    const ahead = Number(await box.git(`rev-list --count origin/main..${commit}`));
    assertEquals([base.ahead, unpushed, unpushedDoubt], [ahead, ahead, undefined]);
  }
  assertEquals(report.branches[1].upstream, comparison("origin/main", "ahead", 2, 0));
  assertEquals(await branchStatus({ cwd: box.repo, base: true, rev }), report);
  assertEquals(
    await box.text("branch-status --rev=v1 --rev=HEAD~1 --contains=main~1 --format=names"),
    "HEAD~1\n",
  );
  assertEquals((await box.gauge(`branch-status --check --rev=${id}`)).code, 1);
  assertEquals(await box.text("branch-status --check -q --rev=v1"), "");
  await box.sh("git checkout -q --detach");
  const [detached] = (await box.json("branch-status --rev=HEAD")).branches;
  assertEquals(pick(detached, "ref", "current"), { ref: "HEAD", current: true });
});

test("a revision can have landed, but is never deletable", async (box) => {
  await box.sh(`remote; git clone -q "$U" .; feature topic; git checkout -q main
    squash topic; git fetch -qp`);
  assertEquals(await box.text("branch-status --deletable --format=names"), "topic\n");
  const revisions = "--rev=topic --rev=refs/heads/topic --rev=topic~0";
  const { branches } = await box.json(`branch-status --landed ${revisions}`);
  assertEquals(
    branches.map(({ landed, deletable }) => [landed.how, deletable]),
    Array(3).fill(["squashed", false]),
  );
  assertEquals(await box.text(`branch-status --deletable --format=names ${revisions}`), "");
});

test("a revision that is no commit is an error, and so is a second selection", async (box) => {
  await box.sh("repository");
  for (const rev of ["nothing", "1".repeat(40), "HEAD:a.txt", "HEAD~9", "HEAD..HEAD", "--all"]) {
    await box.fails(4, /unknown revision '.+' for --rev/, `branch-status --rev=HEAD --rev=${rev}`);
  }
  for (const other of ["-a", "--current", "main", "--stdin"]) {
    await box.fails(2, /--rev does not go with/, `branch-status --rev=HEAD ${other}`);
  }
});
