import { status } from "../../mod.ts";
import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  comparison,
  counts,
  gitSince,
  pick,
  probe,
  test,
} from "../support/test.ts";

const codeOf = async (cwd) => (await assertRejects(() => status({ cwd }))).code;

test("no upstream, even, diverged, uncounted and gone are all different", async (box) => {
  const upstreamAfter = async (script, args = "") => {
    await box.sh(script);
    return (await box.json(`status ${args}`)).upstream;
  };
  assertEquals(await upstreamAfter("repository"), null);
  assertEquals(await upstreamAfter("publish"), comparison("origin/main", "even", 0, 0));
  assertEquals(await upstreamAfter("diverge 1 2"), comparison("origin/main", "diverged", 1, 2));
  assertEquals(await upstreamAfter(":", "--no-ahead-behind"), comparison("origin/main", "unknown"));
  assertEquals(
    await upstreamAfter("git update-ref -d refs/remotes/origin/main"),
    comparison("origin/main", "gone"),
  );
});

test("a clone of an empty repository has a branch, no commit and no gone upstream", async (box) => {
  await box.sh("git init -q --bare ../empty; git clone -q ../empty .");
  const branch = (await box.git("symbolic-ref --short HEAD")).trim();
  assertEquals(pick(await box.json("status"), "head", "upstream"), {
    head: { branch, commit: null },
    upstream: comparison(`origin/${branch}`, "unknown"),
  });
});

test("a detached HEAD, and a branch that is called (detached)", async (box) => {
  await box.sh("repository; git checkout -q --detach");
  assertEquals((await box.json("status")).head.branch, null);
  await box.sh("git checkout -q -b '(detached)'");
  assertEquals((await box.json("status")).head.branch, "(detached)");
});

test("fetchedAt is the last fetch of this upstream, and no other", async (box) => {
  await box.sh("repository; publish fork; publish; git fetch -q");
  await box.sh("touch -d '2020-02-03 04:05:06 UTC' .git/FETCH_HEAD");
  assertEquals((await box.json("status")).fetchedAt, "2020-02-03T04:05:06.000Z");
  assertMatch(await box.text("status"), /^main → origin\/main: even \(fetched \d+ years ago\)/);
  await box.sh("git fetch -q fork");
  assertEquals((await box.json("status")).fetchedAt, null);
});

const GERMAN = probe("LANGUAGE=de LC_ALL=de_DE.UTF-8 git -C /. x 2>&1; :");

test("settings and a German locale change no data and no error", async (box) => {
  await box.sh("repository; publish; put x a.txt; git stash -q; dirty");
  const expected = await box.json("status", { cwd: "src" });
  await box.sh(`for pair in color.ui=always status.branch=true status.short=true \\
      status.showStash=true status.relativePaths=false status.aheadBehind=false \\
      core.pager=false pager.status=false pager.rev-parse=false core.quotePath=false; do
    git config "\${pair%=*}" "\${pair#*=}"; done`);
  const env = { LC_ALL: "de_DE.UTF-8", LANGUAGE: "de", GIT_PAGER: "false" };
  assertEquals(await box.json("status", { cwd: "src", env }), expected);
  await box.fails(3, /not a git repository/, "status", { cwd: "..", env });
  await box.fails(3, /no work tree/, "status", { cwd: ".git", env });
}, [["git in German", GERMAN.includes("kein Git-Befehl")]]);

test("status.showUntrackedFiles is honoured unless -u is given", async (box) => {
  await box.sh("repository; put x new; git config status.showUntrackedFiles no");
  assertEquals((await box.json("status")).clean, true);
  assertEquals((await box.json("status -u")).counts.untracked, 1);
  await box.fails(4, /ignored and untracked/, "status --ignored=matching");
});

test("no repository, no work tree and no directory are told apart", async (box) => {
  await box.sh("repository work; git clone -q --bare work bare");
  assertEquals(await codeOf(box.repo), "not-a-repository");
  assertEquals(await codeOf(`${box.repo}/missing`), "bad-path");
  await box.fails(3, /not a git repository/, "status");
  await box.fails(4, /cannot enter 'missing'/, "-C missing status");
  for (const cwd of ["bare", "work/.git", "work/.git/refs"]) {
    assertEquals(await codeOf(`${box.repo}/${cwd}`), "no-work-tree");
    await box.fails(3, /no work tree/, "status", { cwd });
    assertEquals(
      await box.text("prompt", { cwd }),
      cwd === "bare" ? "main bare\n" : "main in .git\n",
    );
    assertEquals((await box.json("branch-status", { cwd })).branches[0].name, "main");
  }
});

test("a linked worktree has its own operation and shares the stash", async (box) => {
  await box.sh(`repository; rivals; put x a.txt; git stash -q; git worktree add -q ../linked topic
    git -C ../linked merge main >/dev/null || true`);
  const [main, linked] = [await box.json("status"), await box.json("-C ../linked status")];
  assertEquals([main.operation, main.stash], [null, 1]);
  assertEquals([linked.operation.kind, linked.stash], ["merge", 1]);
});

test("GIT_DIR and GIT_WORK_TREE hold here, and not in other repositories", async (box) => {
  await box.sh("repository; submodule lib; git -C lib checkout -q -b inner; put x lib/new");
  await box.sh("cp -a .git ../dotfiles; GIT_DIR=../dotfiles git checkout -q -b dots");
  const env = { GIT_DIR: "../dotfiles", GIT_WORK_TREE: ".", GIT_INDEX_FILE: ".git/index" };
  const { head, submodules } = await box.json("status --recurse-submodules", { env });
  assertEquals([head.branch, submodules[0].status.head.branch], ["dots", "inner"]);
  assertEquals(submodules[0].status.counts, counts({ untracked: 1 }));
  assertEquals((await box.json("scan lib", { env })).repositories[0].branch, "inner");
  const { entries } = await box.json("ls lib", { env });
  assertEquals(entries.map((entry) => entry.state), ["clean", "clean", "untracked", "clean"]);
});

test("damage is a failure with git's reason, not a missing repository", async (box) => {
  await box.sh(`repository index; echo junk >index/.git/index
    repository parent; cd parent; submodule lib; rm -rf .git/modules/lib`);
  await box.fails(4, /index file/, "-C index status");
  await box.fails(4, /(not a git repository|gitfile does not point).*lib/, "-C parent status");
  await box.fails(4, /(not a git repository|gitfile does not point).*lib/, "-C parent/lib status");
  assertEquals(await codeOf(`${box.repo}/parent`), "git-failed");
});

test("it works while another process holds index.lock", async (box) => {
  await box.sh("repository; dirty; touch .git/index.lock");
  assertEquals((await box.json("status")).counts, counts({ staged: 1, unstaged: 1, untracked: 1 }));
  assertEquals((await box.json("ls a.txt")).entries[0].xy, "M.");
  assert(await box.exists("repo/.git/index.lock"));
});

test("a partial clone with a staged rename is answered without the network", async (box) => {
  await box.sh(`repository ../source; git -C ../source config uploadpack.allowFilter true
    git clone -q --filter=blob:none --no-checkout "file://$SANDBOX/source" .
    git ls-tree -r HEAD b.txt src | git update-index --index-info; cp -r ../source/{b.txt,src} .
    (cat ../source/a.txt; echo more) >moved; git update-index --add moved
    git config remote.origin.uploadpack "$(tripwire)"`);
  const { code, stdout, stderr } = await box.gauge("status --json");
  const { counts, warnings } = JSON.parse(stdout);
  assertEquals([code, counts.staged, await box.exists("ran")], [0, 2, false]);
  assertMatch(warnings.join(), /partial clone/);
  assertMatch(stderr, /partial clone/);
});

test("SHA-256, a split index, a sparse checkout and a line end in the root", async (box) => {
  await box.sh(`repository $'a\\nb' --object-format=sha256; cd $'a\\nb'
    git update-index --split-index; git sparse-checkout init --cone; dirty`);
  const report = await box.json("status", { cwd: "a\nb" });
  assertEquals([report.root, report.head.commit.length], [`${box.repo}/a\nb`, 64]);
  assertEquals(report.counts, counts({ staged: 1, unstaged: 1, untracked: 1 }));
});

test("git's warnings reach stderr and the report", async (box) => {
  await box.sh("repository; filtered 'echo careful >&2; cat'");
  const { code, stdout, stderr } = await box.gauge("status --json");
  assertEquals([code, JSON.parse(stdout).warnings, stderr], [0, ["careful"], "careful\n"]);
});

test("a detached HEAD has no upstream, whatever its tag is called", async (box) => {
  await box.sh(`repository; publish; git tag -am x first; git tag v1 first; git tag -d first
    git checkout -q --detach v1; git branch -q --track v1 origin/main`);
  assertEquals((await box.json("status")).upstream, null);
  assertMatch(await box.text("--format=env"), /GITGAUGE_TAG='?v1'?;?$/m);
  assertEquals(await box.text("--porcelain=v2 -b"), await box.git("status --porcelain=v2 -b"));
});

test("a bare repository that git refuses to enter has no work tree", async (box) => {
  await box.sh("git init -q --bare; git config --global safe.bareRepository explicit");
  await box.fails(3, /no work tree/, "status");
  assertEquals((await box.text("prompt")).trim(), "");
}, [gitSince(38)]);
