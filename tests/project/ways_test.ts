// The ways to get and run gitgauge, each from outside the checkout.
import { VERSION } from "../../src/cli/version.ts";
import { CHECKOUT, DENO_RUN, usersEnvironment } from "../support/environment.ts";
import { untilNoProcess } from "../support/faults.ts";
import {
  assert,
  assertEquals,
  assertMatch,
  assertStringIncludes,
  probe,
  test,
} from "../support/test.ts";

const DENORT = [
  "DENORT_BIN, or a compiled GITGAUGE_EXECUTABLE to show that denort can be had",
  Deno.env.has("DENORT_BIN") || /^[^#]/.test(probe('head -c 2 "$GITGAUGE_EXECUTABLE"')),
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

test("asking an installer for help installs nothing", async (box) => {
  const env = { ...usersEnvironment(), DENO: Deno.execPath(), PREFIX: box.repo };
  const installers = [[`${CHECKOUT}/task`, "install"], ["sh", `${CHECKOUT}/scripts/install.sh`]];
  for (const command of installers) {
    assertMatch((await box.run([...command, "--help"], { env })).stderr, /PREFIX=DIR|^usage/);
  }
  assertEquals(await box.sh("ls -A"), "");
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
  await box.sh("echo 'console.log(\"loaded\")' >../preload.cjs");
  Object.assign(box.env, {
    NODE_OPTIONS: `--require ${box.path}/preload.cjs`,
    DENO_DIR: `${box.path}/empty`,
  });
  await assertWorks(box, [`${env.PREFIX}/bin/gitgauge`]);
});

test("without esbuild, install says so and the launcher runs the sources", async (box) => {
  await cloneFromUrl(box);
  await using registry = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(null, { status: 404 }),
  );
  const { stderr } = await task(box, ["install"], {
    PREFIX: "../prefix",
    DENO_DIR: `${box.path}/empty`,
    NPM_CONFIG_REGISTRY: `http://127.0.0.1:${registry.addr.port}/`,
    GITGAUGE_IMPORT_MAP: `${box.path}/a clone/stand-ins/import_map.json`,
  });
  assertMatch(stderr, /esbuild[^]*sources/);
  await box.sh("rm -rf '../a clone' ../origin");
  await assertWorks(box, [`${box.path}/prefix/bin/gitgauge`]);
});

test(
  "a release installs from a server, but not when it is cut short or tampered with",
  async (box) => {
    await cloneFromUrl(box);
    await task(box, ["release", "--output=../out", Deno.build.target]);
    await box.sh("cd ../out; sha256sum -c SHA256SUMS; rm -rf '../a clone'");
    let damage = (bytes) => bytes;
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      async ({ url }) => {
        const bytes = await Deno.readFile(`${box.path}/out${new URL(url).pathname}`);
        return new Response(url.endsWith(".tar.gz") ? damage(bytes) : bytes);
      },
    );
    const prefix = `${box.path}/my prefix`;
    const install = () =>
      box.run(["sh", "../out/install.sh", `http://127.0.0.1:${server.addr.port}/`], {
        env: { PREFIX: prefix },
      });
    const installed = () => box.sh(`find '${prefix}' ../tmp -type f -printf '%P %i\\n' | sort`);
    assertEquals((await install()).code, 0);
    await assertWorks(box, [`${prefix}/bin/gitgauge`]);
    const manual = await box.sh(
      `groff -man -ww -Tascii -P-cbou '${prefix}/share/man/man1/gitgauge.1' 2>&1`,
    );
    assertMatch(manual, /^GITGAUGE\(1\)[^]*--deletable/);
    assertStringIncludes(manual, `gitgauge ${VERSION}`);

    await untilNoProcess(box);
    const before = await installed();
    assertMatch(before, /bash-completion[^]*vendor_completions[^]*_gitgauge/);
    for (
      damage of [(bytes) => bytes.subarray(0, -999), (bytes) => bytes.with(9999, ~bytes[9999])]
    ) {
      const { code, stderr } = await install();
      assertEquals([code, /does not match SHA256SUMS/.test(stderr), await installed()], [
        4,
        true,
        before,
      ]);
    }
  },
  [DENORT, "curl", "groff"],
);

test("a release made one target at a time has the sums of all its archives", async (box) => {
  await cloneFromUrl(box);
  const earlier = `gitgauge-${VERSION}-x86_64-pc-windows-msvc.zip`;
  const outdated = `gitgauge-0.0.0-${Deno.build.target}.tar.gz`;
  await box.sh(`mkdir ../out; echo a >../out/${earlier}; echo b >../out/${outdated}`);
  await task(box, ["release", "--output=../out", Deno.build.target]);
  assertEquals(
    await box.sh("cd ../out; sha256sum -c SHA256SUMS"),
    `gitgauge-${VERSION}-${Deno.build.target}.tar.gz: OK\n${earlier}: OK\n`,
  );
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
