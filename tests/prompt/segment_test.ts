import { assertEquals, test } from "../support/test.ts";

test("the segment in each state", async (box) => {
  const after = async (script, env = {}) => {
    await box.sh(script);
    return (await box.text("prompt", { env })).trimEnd();
  };
  assertEquals(await after(":"), "");
  assertEquals(await after("repository; publish"), "main ✔");
  assertEquals(
    await after("diverge 1 2; put x a.txt; git stash -q; dirty"),
    "main ↑1↓2 ≡1 +1 !1 ?1",
  );
  assertEquals(await after(":", { GITGAUGE_ASCII: "1" }), "main ^1v2 *1 +1 !1 ?1");
  assertEquals(await after(":", { LC_ALL: "C" }), "main ^1v2 *1 +1 !1 ?1");
  assertEquals(await after(":", { GITGAUGE_SYMBOLS: "staged=● stash=" }), "main ↑1↓2 1 ●1 !1 ?1");
  assertEquals(await after("git config gitgauge.promptScan false"), "main ↑1↓2 ≡1 not scanned");
  await box.sh("git config --unset gitgauge.promptScan; git stash clear; commit");
  assertEquals(await after("git update-ref -d refs/remotes/origin/main"), "main ⇡3 gone ✔");
  assertEquals(await after("rivals; git rebase main topic || :"), "topic ⇡4 rebase 1/2 ✖1");
  const id = (await box.git("rev-parse --short=7 main")).trim();
  assertEquals(await after("git rebase --abort; git checkout -q --detach main"), `@${id} ⇡4 ✔`);
  assertEquals(await after("git tag -a -m v v1"), "#v1 ⇡4 ✔");
  assertEquals(await box.text("prompt --shell=tmux"), "##v1 ⇡4 ✔\n");
});

test("a failure shows in the segment", async (box) => {
  await box.sh("repository; echo junk >.git/index");
  const { code, stdout } = await box.gauge("prompt");
  assertEquals([code, stdout], [4, "main git error\n"]);
});

test("the template, the colours and the branch's length are the user's", async (box) => {
  await box.sh("repository; publish; git checkout -q -b feature/long-name; commit; put x new");
  const shown = async (env, flags = "") => (await box.text(`prompt ${flags}`, { env })).trimEnd();
  assertEquals(await shown({}), "feature/long-name ⇡1 ?1");
  assertEquals(await shown({ GITGAUGE_BRANCH_MAX: "9" }), "feat…name ⇡1 ?1");
  const env = {
    GITGAUGE_FORMAT: "\\[{untracked}\\][ s={staged}] 5%",
    GITGAUGE_COLORS: "untracked=bold,#ff8800,blue",
  };
  assertEquals(await shown(env), "[?1] 5%");
  assertEquals(await shown(env, "--color"), "[\x1b[1;38;2;255;136;0;44m?1\x1b[0m] 5%");
  assertEquals(await shown(env, "--shell=zsh"), "[?1] 5%%");
  assertEquals(
    await shown(env, "--color --shell=tmux"),
    "[#[bold,fg=#ff8800,bg=blue]?1#[default]] 5%",
  );
  await box.sh("git sparse-checkout init --cone; git config gitgauge.promptScan false");
  assertEquals(await shown({ GITGAUGE_FORMAT: "({sparse})" }), "(sparse) not scanned");
  assertEquals(await shown(env, "-C .."), "");
});

test("a bad setting is named with the nearest right word, and the default is used", async (box) => {
  await box.sh("repository");
  for (
    const [name, value, message] of [
      ["FORMAT", "{branch", "a '{' has no partner; write '\\{' for the character"],
      ["COLORS", "branch=bleu", "unknown colour 'bleu'; did you mean 'blue'?"],
      ["SYMBOLS", "ahed=>", "unknown part 'ahed'; did you mean 'ahead'?"],
      ["BRANCH_MAX", "wide", "'wide' is not a number from 1 up"],
    ]
  ) {
    const { stdout, stderr } = await box.gauge("prompt", { env: { [`GITGAUGE_${name}`]: value } });
    assertEquals([stdout, stderr], ["main ✔\n", `gitgauge: GITGAUGE_${name}: ${message}\n`]);
  }
});
