// Real interactive shells on a terminal.
import { HOSTILE_BRANCH } from "../../fixtures/names.ts";
import { quotePosix } from "../../src/base/shell_quote.ts";
import { untilNoProcess } from "../support/faults.ts";
import { INIT, openShell, serversOf } from "../support/shell.ts";
import { assert, assertEquals, assertStringIncludes, eventually, test } from "../support/test.ts";

/** Each prompt is `<segment|status|what another hook saw> `. */
const RC = {
  bash: `PROMPT_COMMAND='seen=$?'\n${INIT.bash}\nPS1='<\${GITGAUGE_PROMPT}|$?|$seen> '`,
  zsh:
    `other() { seen=$? }; precmd_functions=(other)\n${INIT.zsh}\nPROMPT='<\${GITGAUGE_PROMPT}|%?|$seen> '`,
  fish: `${INIT.fish}
    function fish_prompt; set -l seen $status; echo -n "<$GITGAUGE_PROMPT|$seen|$seen> "; end`,
};

for (const [shell, rc] of Object.entries(RC)) {
  const needs = [shell, "tmux"];
  const open = (box, wait = 60_000) =>
    openShell(box, shell, rc, { hasInit: true, env: { GITGAUGE_WAIT_MS: wait } });

  test(`${shell}: the prompt keeps $? and other hooks, and says nothing else`, async (box) => {
    await box.sh("repository");
    await using terminal = await open(box);
    await terminal.waitFor(/^<main ✔\|0\|0>$/);
    await terminal.enter("touch new; sh -c 'exit 7'");
    await terminal.waitFor(/\|7>$/);
    await terminal.enter("jobs >../jobs; cd ..");
    assertEquals((await terminal.waitFor(/<\|0\|0>$/)).split("\n"), [
      "<main ✔|0|0> touch new; sh -c 'exit 7'",
      "<main ?1|7|7> jobs >../jobs; cd ..",
      "<|0|0>",
    ]);
    assert(!(await box.sh("cat ../jobs")).includes("serve"));
    await terminal.enter("exit");
    await untilNoProcess(box);
    assertEquals(await box.sh("ls -A ../tmp | grep -v '^fish' || :"), "");
  }, needs);

  test(`${shell}: the server survives Ctrl-C, and is replaced when it dies`, async (box) => {
    await box.sh("repository");
    await using terminal = await open(box);
    await terminal.waitFor(/<main ✔\|0\|0>$/);
    const [server] = serversOf(box);
    await terminal.enter("sh -c 'touch one; sleep 600'");
    await eventually(
      "the command runs",
      () => box.processes().some(({ command }) => command.trim() === "sleep 600"),
    );
    await terminal.press("C-c");
    await terminal.waitFor(/<main \?1\|130\|130>$/);
    await terminal.type("never run");
    await terminal.waitFor(/never run$/);
    await terminal.cancelLine();
    await terminal.enter("touch two");
    await terminal.waitFor(/<main \?2\|0\|0>$/);
    // A git that the server is just starting looks like a server.
    await eventually(
      "the same server is the only one",
      () => serversOf(box).map(({ pid }) => pid).join() === `${server.pid}`,
    );
    Deno.kill(server.pid, "SIGKILL");
    await eventually("it has died", () => serversOf(box).length === 0);
    await terminal.enter("touch three");
    await terminal.waitFor(/three\n<main \?3\|0\|0>$/);
    await terminal.enter(`touch four; exec ${shell}`);
    await terminal.waitFor(/<main \?4\|0\|0>$/);
    await eventually("one server is left", () => serversOf(box).length === 1);
  }, needs);

  test(`${shell}: a branch name stays text`, async (box) => {
    await box.sh(`repository; git checkout -q -b ${quotePosix(HOSTILE_BRANCH)}`);
    await using terminal = await open(box);
    assertEquals(await terminal.waitFor(/>$/), `<${HOSTILE_BRANCH} ✔|0|0>`);
    assertEquals(await box.exists("repo/ran"), false);
  }, needs);

  test(`${shell}: a slow git does not hold the prompt up`, async (box) => {
    await box.sh(`repository; put x new
      filtered 'until [ -e "$SANDBOX/go" ]; do sleep 0.05; done; cat' --global`);
    await using terminal = await open(box, 100);
    await terminal.waitFor(/(?:…|\.\.\.)\|0\|0>$/);
    await eventually("the stale prompt names the branch", async () => {
      await terminal.press("Enter");
      return (await terminal.screen()).includes("<main …|");
    });
    await terminal.type("echo half");
    await terminal.waitFor(/half$/);
    await box.sh("touch ../go");
    if (shell !== "bash") return await terminal.waitFor(/<main \?1\|0\|0> echo half$/);
    await eventually("a later prompt has the answer", async () => {
      await terminal.press("Enter");
      return (await terminal.screen()).includes("<main ?1|");
    });
  }, needs);

  test(`${shell}: an untrusted repository is explained once`, async (box) => {
    await box.sh('repository; filtered "$(tripwire)"');
    await using terminal = await open(box);
    await terminal.waitFor(/>$/);
    await terminal.enter("false");
    const screen = await terminal.waitFor(/<main not scanned\|1\|1>$/);
    assertStringIncludes(screen.replaceAll("\n", ""), "gitgauge.trust");
    assertEquals([screen.match(/gitgauge: /g).length, await box.exists("ran")], [1, false]);
  }, needs);
}
