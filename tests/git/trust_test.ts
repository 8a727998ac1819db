// Coming across a repository runs nothing that it names.
import { assert, assertEquals, assertMatch, assertStringIncludes, test } from "../support/test.ts";

const UNASKED = ["-C app prompt", "scan", "ls", "ls -R"];

async function assertNothingRuns(box) {
  for (const command of UNASKED) await box.gauge(command);
  assertEquals(await box.exists("ran"), false);
  // Without this the trap might simply not work.
  await box.run(["git", "--no-optional-locks", "-C", "app", "status"]);
  assert(await box.exists("ran"));
}

const TRAPS = {
  "core.fsmonitor": ['git config core.fsmonitor "$(tripwire)"', false],
  "a clean filter": ['filtered "$(tripwire)"', true],
  "a process filter": [
    'filtered ""; git config filter.f.process "$(tripwire) 1; false"',
    true,
  ],
  "a filter in an included file": [
    'filtered "$(tripwire)" --file=.git/more; git config include.path more',
    true,
  ],
  "a filter in the worktree's configuration": [
    'git config extensions.worktreeConfig true; filtered "$(tripwire)" --worktree',
    true,
  ],
  "a filter that overrides the user's": ['filtered cat --global; filtered "$(tripwire)"', true],
  "a filter that trusts itself": [`filtered "$(tripwire)"; git config gitgauge.trust '*'`, true],
  "a submodule's core.fsmonitor": [
    'submodule lib; git -C lib config core.fsmonitor "$(tripwire)"',
    false,
  ],
  "a nested submodule's filter": [
    'submodule lib; cd lib; submodule inner; cd inner; filtered "$(tripwire)"',
    true,
  ],
};

for (const [name, [script, rulesOutCount]] of Object.entries(TRAPS)) {
  test(`${name} is not run unasked`, async (box) => {
    await box.sh(`repository app; cd app; ${script}; put x new`);
    const { stdout, stderr } = await box.gauge("-C app prompt");
    assertEquals(stdout, rulesOutCount ? "main not scanned\n" : "main ?1\n");
    if (rulesOutCount) {
      assertStringIncludes(stderr, `git config --global --add gitgauge.trust '${box.repo}/app'`);
      const scanned = await box.gauge("scan --depth=1");
      assertEquals(scanned.code, 4);
      assertMatch(scanned.stdout, /not scanned/);
    }
    await assertNothingRuns(box);
  });
}

test("the user's configuration can trust a repository, a folder or all", async (box) => {
  await box.sh('repository app; cd app; filtered "$(tripwire)"');
  for (
    const [values, isTrusted] of [
      ['"$PWD/app"', true],
      ['"$PWD/*"', true],
      ["'*'", true],
      ['"$PWD"', false],
      ['"$PWD/ap/*"', false],
      ["'*' ''", false],
    ]
  ) {
    await box.sh(`rm -f ../ran; git config --global --unset-all gitgauge.trust || :
      for value in ${values}; do git config --global --add gitgauge.trust "$value"; done`);
    assertEquals(await box.text("-C app prompt"), isTrusted ? "main ✔\n" : "main not scanned\n");
    assertEquals(await box.exists("ran"), isTrusted);
  }
});

test("a global filter keeps working, and an unused local one costs nothing", async (box) => {
  await box.sh(`repository; tr a-z A-Z <a.txt >upper; mv upper a.txt; filtered 'tr A-Z a-z' --global
    git config filter.unused.clean "$(tripwire)"`);
  assertEquals(await box.text("prompt"), "main ✔\n");
  assertEquals((await box.json("scan")).repositories[0].counts.unstaged, 0);
});

test("scan --fetch runs neither a repository's commands nor its hooks", async (box) => {
  await box.sh(`(repository a; cd a; publish; git config remote.origin.uploadpack "$(tripwire)")
    repository b; cd b; publish; git update-ref -d refs/remotes/origin/main
    cp "$(tripwire)" .git/hooks/reference-transaction`);
  const [a, b] = JSON.parse((await box.gauge("scan --fetch --json")).stdout).repositories;
  assertMatch(a.error, /^not fetched: .*remote\.origin\.uploadpack/);
  assertEquals([b.error, b.upstream.state, await box.exists("ran")], [null, "even", false]);
});

test("scan --fetch does not follow a repository into its submodules", async (box) => {
  await box.sh(`repository; submodule lib; publish; publish fork
    git config fetch.recurseSubmodules true; git -C lib config remote.origin.uploadpack "$(tripwire)"`);
  assertEquals((await box.json("scan --fetch --depth=0")).repositories[0].error, null);
  assertEquals(await box.exists("ran"), false);
});

test("a git that lies in the repository is not run, with . on PATH", async (box) => {
  await box.sh('repository app; cp "$(tripwire)" app/git');
  const env = { PATH: `.:${box.env.PATH}` };
  for (const command of UNASKED) await box.text(command, { env });
  assertEquals(await box.exists("ran"), false);
});

test("trust reaches a repository's work trees and submodules, and no look-alike", async (box) => {
  await box.sh(`repository app; cd app; submodule lib; (cd lib; filtered cat); filtered cat
    git worktree add -q ../linked; cp -a ../linked ../copy`);
  const { stderr } = await box.gauge("-C linked prompt");
  await box.sh(/git config .*/.exec(stderr)[0]);
  for (const [path, isTrusted] of [["app", 1], ["linked", 1], ["app/lib", 1], ["copy", 0]]) {
    assertEquals((await box.text(`-C ${path} prompt`)).includes("not scanned"), !isTrusted, path);
  }
});

test("scan --fetch runs no hook that the configuration names", async (box) => {
  await box.sh(`repository; publish; git update-ref -d refs/remotes/origin/main
    git config hook.h.event reference-transaction; git config hook.h.command "$(tripwire)"`);
  const [row] = (await box.json("scan --fetch")).repositories;
  assertEquals([row.upstream.state, await box.exists("ran")], ["even", false]);
});
