// A status that was patched equals one that was read whole, entry for entry.
import { DAY_START, randomCommand } from "../../fixtures/commands.ts";
import { Random } from "../../fixtures/random.ts";
import { status } from "../../mod.ts";
import { Git } from "../../src/git/run/git.ts";
import { ProcessScope } from "../../src/git/run/scope.ts";
import { locateWorkTree } from "../../src/git/commands/locate.ts";
import { Inotify } from "../../src/watch/linux/inotify.ts";
import { Libc } from "../../src/watch/linux/libc.ts";
import { StatusCache } from "../../src/watch/status_cache.ts";
import { fingerprint } from "../support/faults.ts";
import { INOTIFY } from "../support/systems.ts";
import { assert, assertEquals, test } from "../support/test.ts";

async function openCache(box, variables = {}) {
  const stack = new AsyncDisposableStack();
  const git = new Git(stack.use(new ProcessScope({}, true)), { cwd: box.repo, variables });
  const inotify = stack.use(new Inotify(stack.use(Libc.open())));
  const cache = stack.use(
    new StatusCache(inotify, {
      status: {},
      maxEntries: Infinity,
      wantsScan: () => true,
      safeConfigFor: () => Promise.resolve({ settings: [] }),
    }),
  );
  const repository = await locateWorkTree(git);
  return {
    /** Checks the answer, and returns whether it came without a scan of everything. */
    async isPartial(context) {
      const before = cache.fullScan;
      const failure = (error) => ({ report: error.code });
      const { report } = await cache.read(git, repository, false).catch(failure);
      const whole = await status({ cwd: box.repo }).catch(({ code }) => code);
      const [ours, gits] = [report, whole].map((each) =>
        each.entries?.map(({ xy, path }) => `${xy} ${path}`)
      );
      assertEquals(report, whole, `after: ${context}\n${ours}\n${gits}`);
      return cache.fullScan === before;
    },
    [Symbol.asyncDispose]: () => stack.disposeAsync(),
  };
}

// Under an emulator, each takes a minute.
const RUNS = Deno.env.has("GITGAUGE_EMULATOR") ? 1 : 6;

for (let seed = 0; seed < RUNS; seed++) {
  test(`each of 200 random commands leaves the status exact, run ${seed}`, async (box) => {
    const random = new Random(seed);
    await box.sh(DAY_START);
    await using cache = await openCache(box);
    const history = [];
    let partial = 0;
    for (let step = 0; step < 200; step++) {
      history.push(
        Array.from({ length: random.pick([1, 1, 2, 3]) }, () => randomCommand(random)).join("; "),
      );
      await box.sh(`set +e; { ${history.at(-1)}; } >/dev/null 2>&1; :`);
      if (await cache.isPartial(history.slice(-3).join("\n"))) partial++;
    }
    assert(partial > 100, `only ${partial} answers were partial`);
  }, [INOTIFY]);
}

for (const format of ["sha1", "sha256"]) {
  test(`a day's commands need no scan of everything, with ${format}`, async (box) => {
    await box.sh(`repository . --object-format=${format}; sleep 0.1`);
    await using cache = await openCache(box);
    await cache.isPartial();
    for (
      const command of [
        "echo x >>a.txt",
        "git add a.txt",
        "git commit -qm a",
        "git switch -qc topic",
        "mkdir -p new/deep",
        "put x new/deep/file",
        "git mv src/c.txt src/d.txt",
        "git update-index --index-version=4",
        "put file new/.gitignore",
        "git stash -q",
        "git reset -q --soft HEAD~",
      ]
    ) {
      await box.sh(command);
      const before = await fingerprint(box);
      assert(await cache.isPartial(command), command);
      assertEquals(await fingerprint(box), before);
    }
  }, [INOTIFY]);
}

test(
  "a directory that becomes a file, and a new symlink among the rules, are seen",
  async (box) => {
    await box.sh("repository; mkdir empty; put x build/a u; put build/ .gitignore; sleep 0.1");
    await using cache = await openCache(box);
    for (
      const command of [
        ":",
        "rmdir empty; put x empty",
        "rm -r build; ln -s src build",
        ": >../rules; ln -sf $SANDBOX/rules .git/info/exclude; sleep 0.1",
        ":",
        "echo u >>../rules",
      ]
    ) {
      await box.sh(command);
      await cache.isPartial(command);
    }
  },
  [INOTIFY],
);

test("a split index and a sparse one give exact answers", async (box) => {
  await box.sh("repository; put x far/a; commit");
  await using cache = await openCache(box);
  for (
    const command of [
      "git update-index --split-index",
      "put x a.txt src/new; git add a.txt",
      "git update-index --no-split-index; git sparse-checkout set --cone src",
      "git config index.sparse true; git reset -q",
      "put y far/a far/b",
      "put x far/a; git status",
      "echo z >>far/a",
      "git commit -qam c",
    ]
  ) {
    await box.sh(command);
    await cache.isPartial(command);
  }
}, [INOTIFY]);

test("a change in one submodule reads that one", async (box) => {
  await box.sh("repository; for n in 1 2 3; do submodule s$n; done; sleep 0.1");
  await using cache = await openCache(box, { GIT_TRACE: `${box.path}/trace` });
  await cache.isPartial();
  await box.sh("put x s2/a.txt; : >../trace");
  assert(await cache.isPartial());
  assertEquals(
    await box.sh("grep -o 'cd s[0-9]' ../trace; grep -c built-in ../trace"),
    "cd s2\n2\n",
  );
}, [INOTIFY]);
