// A shell script in place of the executable. It has its own Deno and its own copy of gitgauge, so
// that it needs neither a checkout nor JSR.
import { cp, rm } from "node:fs/promises";
import { DatabaseSync } from "node:sqlite";
import { quotePosix } from "../src/base/shell_quote.ts";
import { DENO_RUN_FLAGS, RUNTIME_FLAGS } from "../src/cli/deno_flags.ts";
import { BUNDLE_NAME, writeBundle } from "./bundle.ts";
import { verify } from "./executable.ts";
import { CHECKOUT, IMPORT_MAP, lastReason, put, run, withTemporaryDirectory } from "./support.ts";

/** Deno fills V8's code cache before the program runs. `--no-lazy` puts every function in it. */
const BUNDLE_FLAGS = DENO_RUN_FLAGS.map((flag) => flag.replace(/^--v8-flags=/, "$&--no-lazy,"));

/** Installs `PREFIX/bin/gitgauge`, which it returns, and `PREFIX/lib/gitgauge`. */
export function installLauncher(prefix: string): Promise<string> {
  const [launcher, home] = [`${prefix}/bin/gitgauge`, `${prefix}/lib/gitgauge`];
  return withTemporaryDirectory(async (work) => {
    await put(Deno.execPath(), `${home}/deno`);
    const program = await writeBundle(`${work}/bundle`).then(
      () => placeBundle(`${work}/bundle`, home),
      (error) => {
        console.error(`deno bundle, which needs esbuild from npm, failed: ${lastReason(error)}`);
        console.error("The launcher will run the sources, which start more slowly.");
        return placeSources(home);
      },
    );
    const command = [`${home}/deno`, "run", "--cached-only", ...program];
    await Deno.writeTextFile(`${work}/gitgauge`, script(command, launcher, home), { mode: 0o755 });
    await verify(`${work}/gitgauge`);
    await prepareCache(work, `${home}/cache`).catch(() => {});
    await put(`${work}/gitgauge`, launcher);
    return launcher;
  });
}

/** It starts no process before Deno, since each would add to every run. */
function script(command: string[], launcher: string, home: string): string {
  return `#!/bin/sh
# Deno would load what NODE_OPTIONS names.
unset NODE_OPTIONS
export DENO_NO_UPDATE_CHECK=1 DENO_DIR=${quotePosix(`${home}/cache`)}
export GITGAUGE_LAUNCHER=${quotePosix(launcher)}
exec ${command.map(quotePosix).join(" ")} "$@"
`;
}

/** This only saves time, so it may fail. Other users cannot add to the cache later. */
async function prepareCache(work: string, cache: string): Promise<void> {
  // Outside a repository too, this loads the parts of Deno that running git needs.
  await run(`${work}/gitgauge`, ["status"], work).catch(() => {});
  // Deno leaves what it has cached in SQLite's write-ahead log, which each run would read whole.
  for await (const { name } of Deno.readDir(cache)) {
    if (!name.endsWith("-wal")) continue;
    const database = new DatabaseSync(`${cache}/${name.slice(0, -"-wal".length)}`);
    database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    database.close();
  }
  // This makes a new, empty log. Without one, a user who cannot write here could not read the cache.
  await run(`${work}/gitgauge`, ["--version"]);
}

async function removeEarlierProgram(home: string): Promise<void> {
  for (const folder of ["bundle", "src", "stand-ins"]) {
    await rm(`${home}/${folder}`, { recursive: true, force: true });
  }
}

/** Returns the arguments of `deno run`. */
async function placeBundle(bundle: string, home: string): Promise<string[]> {
  await removeEarlierProgram(home);
  await cp(bundle, `${home}/bundle`, { recursive: true });
  return [...BUNDLE_FLAGS, `${home}/bundle/${BUNDLE_NAME}`];
}

/** Returns the arguments of `deno run`. */
async function placeSources(home: string): Promise<string[]> {
  await removeEarlierProgram(home);
  const standIns = `${CHECKOUT}/stand-ins/import_map.json`;
  const usesStandIns = IMPORT_MAP !== undefined && await Deno.realPath(IMPORT_MAP) === standIns;
  for (const folder of usesStandIns ? ["src", "stand-ins"] : ["src"]) {
    await cp(`${CHECKOUT}/${folder}`, `${home}/${folder}`, { recursive: true });
  }
  const map = usesStandIns ? `${home}/stand-ins/import_map.json` : IMPORT_MAP;
  const program = [...map ? [`--import-map=${map}`] : [], `${home}/src/main.ts`];
  const flags = DENO_RUN_FLAGS.filter((flag) => !RUNTIME_FLAGS.includes(flag));
  const environment = ["-u", "NODE_OPTIONS", `DENO_DIR=${home}/cache`];
  await run("env", [...environment, `${home}/deno`, "cache", ...flags, ...program]);
  return [...DENO_RUN_FLAGS, ...program];
}
