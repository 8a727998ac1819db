// The formats that prompts read, sourced by real shells.
import { HOSTILE_BRANCH } from "../../fixtures/names.ts";
import { quotePosix } from "../../src/base/shell_quote.ts";
import { assertEquals, assertMatch, test, which } from "../support/test.ts";

/** The variables that are set after a stale one and then the output were sourced. */
async function sourced(box, shell: string, format: string, cwd = ".") {
  const prefix = format === "fly" ? "GSF_" : "GITGAUGE_";
  const script = shell === "fish"
    ? `set -g ${prefix}STASH old; gitgauge --format=${format} | source; or exit 9
       for name in (set --names); echo $name=$$name; end`
    : `set -aeu; ${prefix}STASH=old; eval "$(gitgauge --format=${format})"; env`;
  const { code, stdout } = await box.run([shell, "-c", script], {
    cwd,
    env: { SHELL: which(shell) },
  });
  assertEquals(code, 0);
  const pairs = stdout.matchAll(new RegExp(`^${prefix}(?!IMPORT_MAP)(\\w+)=(.*)$`, "gm"));
  return Object.fromEntries(pairs.map(([, name, value]) => [name, value]));
}

for (const shell of ["bash", "zsh", "fish", "dash"]) {
  test(`${shell} takes env and fly as text, and forgets them outside`, async (box) => {
    await box.sh(`repository; git checkout -q -b ${quotePosix(HOSTILE_BRANCH)}; publish
      diverge 1 2; git tag "v'1"; dirty`);
    assertEquals(await sourced(box, shell, "env"), {
      REPOSITORY: "1",
      BRANCH: HOSTILE_BRANCH,
      COMMIT: (await box.git("rev-parse HEAD")).trim(),
      TAG: "v'1",
      UPSTREAM: `origin/${HOSTILE_BRANCH}`,
      UPSTREAM_STATE: "diverged",
      AHEAD: "1",
      BEHIND: "2",
      STAGED: "1",
      UNSTAGED: "1",
      UNTRACKED: "1",
      CONFLICTED: "0",
      ADDED: "0",
      MODIFIED: "2",
      DELETED: "0",
      RENAMED: "0",
      STASH: "0",
    });
    assertEquals(await sourced(box, shell, "fly"), {
      REPOSITORY: "1",
      BRANCH: HOSTILE_BRANCH,
      DIRTY: "1",
      STAGED: "1",
      UPSTREAM: "2",
    });
    assertEquals(await box.exists("repo/ran"), false);
    for (const format of ["env", "fly"]) {
      for (const cwd of ["..", ".git"]) assertEquals(await sourced(box, shell, format, cwd), {});
    }
  }, [shell]);
}

test("fly has git-status-fly's values", async (box) => {
  await box.sh("repository; submodule lib; put x new lib/a.txt");
  const base = { REPOSITORY: "1", BRANCH: "main" };
  for (
    const [script, expected] of [
      [":", {}],
      ["publish", { UPSTREAM: "0" }],
      ["diverge 0 1", { UPSTREAM: "-1" }],
      ["git merge -q; diverge 1 0", { UPSTREAM: "1" }],
      ["git branch --unset-upstream; put x a.txt; git stash -q", { STASH: "1" }],
      ["git stash clear; git checkout -q --detach", { BRANCH: "(detached)" }],
      ["git checkout -q main; seven_conflicts", { DIRTY: "1", STAGED: "1" }],
    ]
  ) {
    await box.sh(script);
    assertEquals(await sourced(box, "bash", "fly"), { ...base, ...expected }, script);
  }
});

test("env names the operation and its step", async (box) => {
  await box.sh("repository; rivals; git rebase main topic || :");
  const { OPERATION, STEP, TOTAL, BRANCH, CONFLICTED } = await sourced(box, "bash", "env");
  assertEquals([OPERATION, STEP, TOTAL, BRANCH, CONFLICTED], ["rebase", "1", "2", undefined, "1"]);
});

test("a failure clears the variables, and is a failure", async (box) => {
  await box.sh("repository; echo junk >.git/index");
  const { code, stdout } = await box.gauge("--format=env");
  assertEquals(code, 4);
  assertMatch(stdout, /^unset [A-Z_ ]+;\n$/);
});

test("zsh-git-prompt's seven fields, from git and through its pipe", async (box) => {
  const both = async (cwd = ".") => {
    const script = `fields=$(git status --porcelain --branch 2>/dev/null |
      gitgauge --stdin --format=zsh-git-prompt); print -rn -- \${(j:|:)\${(@s: :)fields}}`;
    const piped = (await box.run(["zsh", "-fc", script], { cwd })).stdout.replaceAll("|", " ");
    assertEquals(await box.text("--format=zsh-git-prompt", { cwd }), piped);
    return piped;
  };
  await box.sh("repository; publish; diverge 2 3; dirty; put x other");
  assertEquals(await both(), "main 2 3 1 0 1 2");
  await box.sh("commit; seven_conflicts");
  assertEquals(await both(), "main 5 3 0 7 0 0");
  await box.sh("git merge --abort; git checkout -q --detach");
  assertEquals(await both(), `:${(await box.git("rev-parse --short HEAD")).trim()} 0 0 0 0 0 0`);
  assertEquals(await both(".."), "");
}, ["zsh"]);
