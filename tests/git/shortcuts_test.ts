// A shortcut may save time, but never change an answer.
import { REPOSITORIES } from "../../fixtures/repositories.ts";
import { assert, assertEquals, test } from "../support/test.ts";

const QUESTIONS = [
  "status --json",
  "status --format=env",
  "branch-status --json --landed",
  "ls --json .. .",
  "scan --json",
  "prompt --variables",
];
const OFF = { GITGAUGE_NO_SHORTCUTS: "1" };

for (const [name, script] of Object.entries(REPOSITORIES)) {
  test(`the shortcuts change no answer: ${name}`, async (box) => {
    await box.sh(`{ ${script}; } >/dev/null 2>&1`);
    for (const question of QUESTIONS) {
      const [on, off] = await Promise.all([box.gauge(question), box.gauge(question, { env: OFF })]);
      assert(on.code !== 2, on.stderr);
      assertEquals(on, off, question);
    }
  });
}

test("the switch does turn the shortcuts off", async (box) => {
  await box.sh("remote; git clone -q $U .");
  const gits = async (log, env) => {
    await box.text("scan --json", { env: { ...env, GIT_TRACE: `${box.path}/${log}` } });
    return Number(await box.sh(`grep -c built-in: ../${log}`));
  };
  assertEquals(await gits("on", {}), 1);
  assert(await gits("off", OFF) > 3);
});
