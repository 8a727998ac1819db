import { HOSTILE_BRANCH } from "../../fixtures/names.ts";
import { quotePosix } from "../../src/base/shell_quote.ts";
import { untilNoProcess } from "../support/faults.ts";
import { openShell, PATIENT, SHOW_SEGMENT } from "../support/shell.ts";
import { assertEquals, test } from "../support/test.ts";

test(
  "nu: the prompt follows changes, keeps names as text and leaves nothing behind",
  async (box) => {
    await box.sh(`repository; git checkout -q -b ${quotePosix(HOSTILE_BRANCH)}`);
    await using terminal = await openShell(box, "nu", SHOW_SEGMENT.nu);
    assertEquals(await terminal.waitFor(/>$/), `<${HOSTILE_BRANCH} ✔>`);
    await terminal.enter("git checkout -q main; touch one");
    await terminal.waitFor(/<main \?1>$/);
    await terminal.enter("cd ..");
    await terminal.waitFor(/<>$/);
    await terminal.enter("exit");
    await untilNoProcess(box);
    assertEquals([await box.sh("ls -A ../tmp"), await box.exists("repo/ran")], ["", false]);
  },
  ["nu", "tmux"],
);

test("nu: a script gets the variables, from the server or from --format=env", async (box) => {
  await box.sh("repository; gitgauge init nu >../init.nu");
  const script = `source ../init.nu; $env.gitgauge_on_update = {|| print called }
    gitgauge_update; gitgauge_update; print $env.GITGAUGE_PROMPT; touch one
    gitgauge --format=env --shell=nu | from json | load-env; print $env.GITGAUGE_UNTRACKED`;
  const { stdout, stderr } = await box.run(["nu", "-n", "-c", script], { env: PATIENT });
  assertEquals([stdout, stderr], ["called\nmain ✔\n1\n", ""]);
}, ["nu"]);
