// The library in a script of its own, with the fewest permissions.
import { CHECKOUT } from "../support/environment.ts";
import { fakeStatus, HANGING, untilHanging, untilNoProcess } from "../support/faults.ts";
import { resultOf } from "../support/sandbox.ts";
import { assertEquals, test } from "../support/test.ts";

/** No import map and no configuration: mod.ts needs neither. */
async function start(box, body: string, flags: string[], env = {}) {
  const script = `${box.path}/script.ts`;
  await Deno.writeTextFile(script, `import * as gauge from "${CHECKOUT}/mod.ts";\n${body}`);
  return box.spawn([Deno.execPath(), "run", "-q", "--no-remote", ...flags, script], { env });
}

async function output(box, body: string, flags: string[], env = {}) {
  const { code, stdout, stderr } = await resultOf(await start(box, body, flags, env));
  assertEquals([code, stderr], [0, ""]);
  return stdout.trimEnd();
}

test("importing and parsing need no permission", async (box) => {
  const body = `for await (const { path } of gauge.parsePorcelain(new Blob(["? a\\0"]).stream())) {
      console.log(path);
    }
    await gauge.status().catch(({ code }) => console.log(code));`;
  assertEquals(await output(box, body, []), "a\npermission-denied");
});

test("--allow-run=git is enough, also with LD_LIBRARY_PATH set", async (box) => {
  await box.sh("repository; dirty");
  const body = `const { counts } = await gauge.status();
    console.log(counts.staged, (await gauge.branchStatus()).branches[0].name);`;
  const env = { LD_LIBRARY_PATH: "/opt/lib", DYLD_LIBRARY_PATH: "/opt/lib", NO_COLOR: "1" };
  assertEquals(await output(box, body, ["--allow-run=git"], env), "1 main");
  assertEquals((await box.json("status", { env })).counts.staged, 1);
  const listing = 'console.log((await gauge.lsWithStatus("src")).entries[0].path)';
  const scan = "await gauge.scan().catch(({ code }) => console.log(code))";
  assertEquals(await output(box, scan, ["--allow-run=git"]), "permission-denied");
  assertEquals(await output(box, listing, ["--allow-run=git", "--allow-read"]), "src/c.txt");
});

for (const flag of ["--allow-run=git", "--allow-all"]) {
  test(`a timeout and an abort stop git's children, under ${flag}`, async (box) => {
    await box.sh(HANGING);
    const body =
      `const show = (error) => console.log(error instanceof gauge.GitgaugeError && error.code);
      await gauge.status({ timeout: 700 }).catch(show);
      await gauge.status({ signal: AbortSignal.timeout(700) }).catch(show);
      await gauge.status({ signal: AbortSignal.abort() }).catch(show);`;
    assertEquals(await output(box, body, [flag]), "timeout\naborted\naborted");
    await untilNoProcess(box);
  });

  test(`leaving the loop stops git, under ${flag}`, async (box) => {
    await box.sh("repository");
    await fakeStatus(box, "printf '? a\\0'; sleep 600");
    const body =
      "for await (const { path } of gauge.statusEntries()) { console.log(path); break; }";
    assertEquals(await output(box, body, [flag]), "a");
    await untilNoProcess(box);
  });
}

for (const signal of ["SIGINT", "SIGKILL"]) {
  test(`git does not outlive a script that dies of ${signal}`, async (box) => {
    await box.sh(HANGING);
    const child = await start(box, "await gauge.status()", ["--allow-run=git"]);
    await untilHanging(box);
    child.kill(signal);
    assertEquals((await resultOf(child)).signal, signal);
    await untilNoProcess(box);
  });
}
