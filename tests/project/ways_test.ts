// The ways to get and run gitgauge, each from outside the checkout.
import { VERSION } from "../../src/cli/version.ts";
import { CHECKOUT, DENO_RUN, usersEnvironment } from "../support/environment.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes, test } from "../support/test.ts";

const DENORT = [
  "DENORT_BIN, or GITGAUGE_EXECUTABLE to show that denort can be had",
  Deno.env.has("DENORT_BIN") || Deno.env.has("GITGAUGE_EXECUTABLE"),
];

async function assertWorks(box, command: string[]) {
  await box.sh("[ -d .git ] || { repository; publish; diverge 1 0; put x a.txt; }");
  // A project's own configuration is none of gitgauge's business.
  await box.sh(`echo '{ broken' >../package.json; echo '{ broken' >../deno.json`);
  const ask = async (...args) => {
    const { code, stdout, stderr } = await box.run([...command, ...args]);
    assertEquals([code, stderr], [0, ""]);
    return stdout;
  };
  assertEquals(await ask("status", "-s"), " M a.txt\n");
  assertMatch(await ask("branch-status"), /\* main +↑1 +↑1 /);
  assertEquals(await ask("ls-with-status"), " M a.txt\n   b.txt\n   src\n");
  const script = `${await ask("init", "bash")}\ngitgauge_update; echo "$GITGAUGE_PROMPT"`;
  assertEquals(await box.sh(script, { env: { GITGAUGE_WAIT_MS: "60000" } }), "main ↑1 !1\n");
}

/** A clone of the files as they are now, committed or not. */
async function cloneFromUrl(box) {
  await box.sh(`mkdir ../origin; cd '${CHECKOUT}'
    tar -c task deno.json mod.ts LICENSE README.md docs scripts src stand-ins | tar -xC "$SANDBOX/origin"
    cd "$SANDBOX/origin"; git init -q; commit; git clone -q "file://$PWD" '../a clone'`);
}

async function task(box, args: string[], env = {}) {
  const own = usersEnvironment();
  const map = own.GITGAUGE_IMPORT_MAP?.replace(CHECKOUT, `${box.path}/a clone`) ?? "";
  const result = await box.run([`${box.path}/a clone/task`, ...args], {
    env: { ...own, DENO: Deno.execPath(), GITGAUGE_IMPORT_MAP: map, ...env },
  });
  assertEquals(result.code, 0, result.stderr);
  return result;
}

test("./task start runs in the directory where it was typed", async (box) => {
  await cloneFromUrl(box);
  await box.sh("repository; put x 'a $b'");
  assertEquals((await task(box, ["start", "status", "-s", "a $b"])).stdout, '?? "a $b"\n');
});

test("installed from a git URL, the executable outlives the checkout", async (box) => {
  await cloneFromUrl(box);
  const { stderr } = await task(box, ["install"], { PREFIX: "../prefix" });
  assert(!stderr.includes("launcher"), stderr);
  await box.sh("rm -rf '../a clone' ../origin");
  await assertWorks(box, [`${box.path}/prefix/bin/gitgauge`]);
}, [DENORT]);

test("without denort, install says so and leaves a launcher", async (box) => {
  await cloneFromUrl(box);
  const env = { PREFIX: `${box.path}/it's here`, DENORT_BIN: `${box.path}/missing` };
  assertMatch((await task(box, ["install"], env)).stderr, /denort[^]*launcher/);
  await box.sh("rm -rf '../a clone' ../origin");
  await assertWorks(box, [`${env.PREFIX}/bin/gitgauge`]);
});

test("a release archive matches its checksum, and runs", async (box) => {
  await cloneFromUrl(box);
  await task(box, ["release", "--output=../out", Deno.build.target]);
  await box.sh("cd ../out; sha256sum -c SHA256SUMS; tar -xzf *.tar.gz; rm -rf '../a clone'");
  await assertWorks(box, [`${box.path}/out/gitgauge-${VERSION}-${Deno.build.target}/gitgauge`]);
}, [DENORT]);

function serveCheckout() {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const { pathname } = new URL(url);
    const type = pathname.endsWith(".ts") ? "application/typescript" : "text/plain";
    const body = await Deno.readFile(CHECKOUT + pathname).catch(() => null);
    return new Response(body, { status: body ? 200 : 404, headers: { "content-type": type } });
  });
}

test("deno run from a URL", async (box) => {
  await using server = serveCheckout();
  const host = `127.0.0.1:${server.addr.port}`;
  box.env.DENO_DIR = `${box.path}/empty-cache`;
  const withoutConfigFlag = DENO_RUN.filter((word) => word !== "--no-config");
  const flags = ["--allow-run=git", "--allow-read", "--allow-env"];
  const url = `http://${host}/src/main.ts`;
  await assertWorks(box, [...withoutConfigFlag, ...flags, `--allow-net=${host}`, url]);
});

test("mod.ts from a URL, type-checked, with no configuration and no other package", async (box) => {
  await using server = serveCheckout();
  const host = `127.0.0.1:${server.addr.port}`;
  await box.sh("repository; put x a.txt; cat >../use.ts", {
    input: `import * as gauge from "http://${host}/mod.ts";
      const report: gauge.StatusReport = await gauge.status();
      const { branches } = await gauge.branchStatus({ base: "main" });
      const { entries } = await gauge.lsWithStatus("src");
      console.log(report.entries[0].xy, branches[0].base?.state, entries[0].state);`,
  });
  const deno = (...args) =>
    box.run([Deno.execPath(), ...args, `--allow-import=${host}`, "../use.ts"], {
      env: { DENO_DIR: `${box.path}/cache` },
    });
  const { stdout, stderr } = await deno("run", "-q", "--check=all", "--allow-run=git", "-R");
  assertEquals([stdout, stderr], [".M even clean\n", ""]);
  const graph = (await deno("info", "--json")).stdout;
  assertStringIncludes(graph, "/src/library.ts");
  assert(!/"(?:jsr|npm|node):/.test(graph));
});
