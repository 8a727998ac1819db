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
  assertEquals(await after("git update-ref -d refs/remotes/origin/main"), "main gone ✔");
  assertEquals(await after("rivals; git rebase main topic || :"), "topic rebase 1/2 ✖1");
  const id = (await box.git("rev-parse --short=7 main")).trim();
  assertEquals(await after("git rebase --abort; git checkout -q --detach main"), `@${id} ✔`);
  assertEquals(await after("git tag -a -m v v1"), "#v1 ✔");
  assertEquals(await box.text("prompt --shell=tmux"), "##v1 ✔\n");
});

test("a failure shows in the segment", async (box) => {
  await box.sh("repository; echo junk >.git/index");
  const { code, stdout } = await box.gauge("prompt");
  assertEquals([code, stdout], [4, "main git error\n"]);
});
