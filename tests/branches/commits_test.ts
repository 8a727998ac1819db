import { fastImport } from "../../fixtures/history.ts";
import { Random } from "../../fixtures/random.ts";
import { branchStatus } from "../../mod.ts";
import { assert, assertEquals, assertMatch, test } from "../support/test.ts";

test("--commits lists what git log does, on random histories", async (box) => {
  await box.sh("git init -q; git remote add origin .");
  const random = new Random(21);
  const history = Array.from({ length: 80 }, (_, at) => ({
    parents: at ? [...new Set([0, 0].map(() => Math.max(0, at - 1 - random.below(8))))] : [],
    date: 1_600_000_000 + (at >> 2),
  }));
  const refs = { "refs/remotes/origin/main": 30, "refs/remotes/origin/other": 45 };
  for (let n = 0; n < 8; n++) refs[`refs/heads/b${n}`] = 20 + random.below(60);
  await box.git("fast-import --quiet", { input: fastImport(history, refs) });
  for (const [base, others] of [[false, "--remotes"], [true, "origin/main"]]) {
    const { branches } = await branchStatus({ cwd: box.repo, base, commits: true });
    assert(branches.some(({ commits }) => commits.length > 5));
    for (const { commit, commits } of branches) {
      const expected = commit ? await box.git(`rev-list ${commit} --not ${others}`) : "";
      assertEquals(commits.map((each) => `${each.commit}\n`).join(""), expected);
    }
  }
});

test("--commits leaves out what came with a clone that tracks no branch", async (box) => {
  await box.sh(`remote; git clone -q --bare "$U" ../bare
    git -C ../bare worktree add -q -b topic "$PWD"; commit mine`);
  const [{ commits }] = (await box.json("branch-status --commits topic")).branches;
  assertEquals(commits.map(({ subject }) => subject), ["mine"]);
});

test("people see the commits under the branch, with control characters made visible", async (box) => {
  await box.sh(`repository; publish; git branch pushed; commit $'red \\e[31m\\rcommit 1\\a'
    git commit -q --allow-empty --allow-empty-message -m ''; commit last`);
  const [{ commits }] = (await box.json("branch-status --commits")).branches;
  assertEquals(commits.map(({ subject }) => subject), ["last", "", "red \x1b[31m\rcommit 1\x07"]);
  assertMatch(
    await box.text("branch-status --commits"),
    /\* main .*\n +\w{7} last\n +\w{7}\n +\w{7} red \\033\[31m\\rcommit 1\\a\n {2}pushed .*\n$/,
  );
  assertMatch(
    await box.text("branch-status --commits --format=xml"),
    /<commits>\s+<commit commit="\w{40}" subject="last"\/>/,
  );
});
