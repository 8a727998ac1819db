import { statusEntries } from "../../mod.ts";
import { fakeStatus } from "../support/faults.ts";
import { linuxOnly } from "../support/systems.ts";
import { assertEquals, assertMatch, assertRejects, gitSince, pick, test } from "../support/test.ts";

test("a file that git fails to look at is never clean, whatever the error", async (box) => {
  await box.sh("repository; put x a.txt");
  await fakeStatus(
    box,
    'exec strace -fqo /dev/null -P a.txt -e inject=%%stat:error=EREMOTEIO git "$@"',
  );
  assertEquals(pick(await box.json("status"), "clean", "complete"), {
    clean: false,
    complete: false,
  });
  for (const args of ["status", "--check", "--format=count", "scan"]) {
    assertEquals((await box.gauge(args)).code, 4, args);
  }
  assertEquals((await box.json("ls a.txt")).entries[0].state, "none");
}, ["strace", linuxOnly("strace")]);

test("an unknown complaint counts against clean, and a harmless one does not", async (box) => {
  await box.sh("repository");
  const harmless =
    `yes "warning: in the working copy of 'a', LF will be replaced by CRLF" | head -n 99`;
  await fakeStatus(box, `${harmless} >&2; exec git "$@"`);
  assertEquals((await box.json("status", { env: { GIT_TRACE: "1" } })).clean, true);
  await fakeStatus(box, `{ ${harmless}; echo 'error: news'; ${harmless}; } >&2; exec git "$@"`);
  assertEquals((await box.json("status")).complete, false);
  assertEquals((await box.json("ls")).entries[0].state, "none");
  for (const name of ["commit-graph", "my-fsmonitor"]) {
    const complaint = `warning: could not open directory '${name}/': Permission denied`;
    await fakeStatus(box, `echo "${complaint}" >&2; exec git "$@"`);
    assertEquals((await box.json("status")).complete, false);
  }
});

test("a value after a space is not taken for a path, and a mistyped path is named", async (box) => {
  await box.sh("repository; dirty; git rm -q src/c.txt; mkdir all");
  await box.fails(2, /write -uno,/, "status --check -u no");
  await box.fails(2, /--ignored=matching/, "status --ignored matching");
  assertMatch((await box.gauge("status -u all")).stderr, /^hint: .*-uall/);
  const { code, stderr } = await box.gauge("status --check -- typo.ts *.none");
  assertEquals([code, stderr], [0, "warning: 'typo.ts' is neither on disk nor known to git\n"]);
  assertEquals((await box.json("status src/c.txt")).warnings, []);
});

test("a sparse partial clone without its .gitignore is answered offline", async (box) => {
  await box.sh(`remote; on_forge "put '*.log' .gitignore; commit"
    git -C ../remote.git config uploadpack.allowFilter true
    git clone -q --filter=blob:none --no-checkout $U .; git config core.sparseCheckout true
    echo /src/ >.git/info/sparse-checkout; git read-tree -mu HEAD
    git config remote.origin.uploadpack "$(tripwire)"`);
  const after = async (script) => {
    await box.sh(script);
    const { clean, complete, entries } = await box.json("status");
    return [clean, complete, entries.map(({ path }) => path)];
  };
  assertEquals(await after(":"), [true, true, []]);
  assertEquals(await after("put x src/c.txt"), [false, true, ["src/c.txt"]]);
  assertEquals(await after("put x src/a.log"), [false, false, ["src/c.txt"]]);
  assertEquals(await after("echo a.log >.git/info/exclude"), [false, true, ["src/c.txt"]]);
  assertEquals((await box.json("ls src")).entries[1].xy, ".M");
  assertEquals(await box.exists("ran"), false);
});

test("a git directory whose work tree is elsewhere has its status", async (box) => {
  await box.sh(`repository dots; mv dots/.git dots.git; cd dots.git; publish
    git config core.worktree "$SANDBOX/repo/dots"; git config status.showUntrackedFiles no
    put x ../dots/a.txt ../dots/other`);
  const [row] = (await box.json("scan")).repositories;
  assertEquals([row.error, row.counts.unstaged, row.counts.untracked], [null, 1, 0]);
  assertEquals(await box.text("-C dots.git prompt"), "main !1\n");
  const env = { GIT_DIR: `${box.repo}/dots.git` };
  assertEquals(await box.text("prompt", { cwd: "dots", env }), "main !1\n");
});

test("an empty .git is no repository", async (box) => {
  await box.sh("put x cache/sub/wheel; : >cache/.git; mkdir -p other/.git");
  assertEquals((await box.json("scan")).repositories, []);
  assertEquals(await box.text("ls cache/sub"), "   wheel\n");
  assertEquals(await box.text("ls"), "   cache\n   other\n");
  assertEquals(await box.text("-C cache prompt"), "");
  await box.fails(3, /not a git repository/, "-C cache status");
});

test("a HEAD that names a ref outside the branches is on no branch", async (box) => {
  await box.sh("repository; git symbolic-ref HEAD refs/jj/root");
  assertEquals((await box.json("status")).head, { branch: null, commit: null });
  assertEquals(await box.text("branch-status --format=names"), "main\n");
  assertEquals(await box.text("--porcelain=v2 -b"), await box.git("status --porcelain=v2 -b"));
  await box.sh("git checkout -q -b '(null)' main");
  assertEquals((await box.json("status")).head.branch, "(null)");
});

test("an upstream counts wherever it is configured", async (box) => {
  await box.sh("remote; git clone -q --single-branch $U .; git checkout -q -b topic; commit");
  const settings = [["branch.topic.remote", "origin"], ["branch.topic.merge", "refs/heads/topic"]];
  const verify = async (env) => {
    const { branches } = await box.json("branch-status", { env });
    assertEquals(branches.find(({ name }) => name === "topic").upstream.state, "unknown");
    assertEquals((await box.json("status", { env })).upstream.state, "unknown");
  };
  await verify({
    GIT_CONFIG_PARAMETERS: settings.map((pair) => `'${pair.join("=")}'`).join(" "),
  });
  for (const pair of settings) await box.git(["config", "--global", ...pair]);
  await verify({});
});

test("ls follows a core.ignoreCase that is set globally", async (box) => {
  await box.sh(`repository; git config --unset core.ignoreCase || :
    git config --global core.ignoreCase true; mv src SRC`);
  assertEquals((await box.json("ls SRC")).entries.map(({ state }) => state === "none"), [false]);
});

test("a pattern that the environment makes literal is named, with the reason", async (box) => {
  await box.sh("repository; put x '[id].txt'; commit; git rm -q ':(literal)[id].txt'; put x a.txt");
  for (const [rule, path] of [["LITERAL", "*.txt"], ["LITERAL", ":/a.txt"], ["NOGLOB", "*.txt"]]) {
    const env = { [`GIT_${rule}_PATHSPECS`]: "1" };
    const { code, stderr } = await box.gauge(`status --check -- ${path}`, { env });
    assertEquals(code, 0);
    assertMatch(stderr, new RegExp(`neither on disk nor known to git: GIT_${rule}_PATHSPECS`));
    assertEquals((await box.json("status [id].txt", { env })).warnings, []);
  }
  const env = { GIT_LITERAL_PATHSPECS: "0" };
  assertEquals((await box.json("status *.none", { env })).warnings, []);
});

test("a loop over an incomplete status fails after its last entry", async (box) => {
  await box.sh("repository; rm -r src; ln -s src src; echo /src >.git/info/exclude; put x a.txt");
  for (const recurseSubmodules of [false, true]) {
    const paths = [];
    const error = await assertRejects(async () => {
      for await (const { path } of statusEntries({ cwd: box.repo, recurseSubmodules })) {
        paths.push(path);
      }
    });
    assertEquals([error.code, paths], ["git-failed", ["a.txt"]]);
    assertMatch(error.message, /could not read all of the work tree: src.c.txt/);
  }
});

test("ls lists the names where git refuses the repository", async (box) => {
  await box.sh("repository");
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" };
  for (const [args, names] of [["ls", "a.txt b.txt src"], ["ls a.txt", "a.txt"]]) {
    const { code, stdout, stderr } = await box.gauge(args, { env });
    assertEquals([code, stdout.trim().split(/\s+/).join(" ")], [4, names]);
    assertMatch(stderr, /^gitgauge: .*safe\.directory[^\n]*\n$/);
  }
}, [gitSince(37)]);
