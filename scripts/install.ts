// PREFIX=DIR ./task install
import { cp, rm } from "node:fs/promises";
import { delimiter, dirname, join, resolve } from "node:path";
import { quotePosix } from "../src/base/shell_quote.ts";
import { DENO_RUN_FLAGS, RUNTIME_FLAGS } from "../src/cli/deno_flags.ts";
import { buildGitgauge, executableName, verify } from "./executable.ts";
import {
  CHECKOUT,
  IMPORT_MAP,
  reasonOf,
  run,
  task,
  usersPath,
  withTemporaryDirectory,
} from "./support.ts";

/** By renaming, because the old file may be running as some shell's prompt. */
async function put(source: string, destination: string): Promise<void> {
  await Deno.mkdir(dirname(destination), { recursive: true });
  await Deno.copyFile(source, `${destination}.new`);
  await Deno.rename(`${destination}.new`, destination);
}

/** It gets its own sources, Deno and packages, so that it needs neither a checkout nor JSR. */
async function writeLauncher(launcher: string, installed: string, home: string): Promise<void> {
  await put(Deno.execPath(), `${home}/deno`);
  const standIns = `${CHECKOUT}/stand-ins/import_map.json`;
  const usesStandIns = IMPORT_MAP !== undefined && await Deno.realPath(IMPORT_MAP) === standIns;
  for (const folder of usesStandIns ? ["src", "stand-ins"] : ["src"]) {
    await rm(`${home}/${folder}`, { recursive: true, force: true });
    await cp(`${CHECKOUT}/${folder}`, `${home}/${folder}`, { recursive: true });
  }
  const map = usesStandIns ? `${home}/stand-ins/import_map.json` : IMPORT_MAP;
  const flags = [...DENO_RUN_FLAGS, ...map ? [`--import-map=${map}`] : []];
  const [deno, main, cache] = [`${home}/deno`, `${home}/src/main.ts`, `${home}/cache`];
  await run("env", [
    "-u",
    "NODE_OPTIONS",
    `DENO_DIR=${cache}`,
    deno,
    "cache",
    ...flags.filter((flag) => !RUNTIME_FLAGS.includes(flag)),
    main,
  ]);
  const script = [
    "#!/bin/sh",
    "# Deno would load what NODE_OPTIONS names.",
    "unset NODE_OPTIONS",
    `export DENO_NO_UPDATE_CHECK=1 DENO_DIR=${quotePosix(cache)} GITGAUGE_LAUNCHER=${
      quotePosix(installed)
    }`,
    `exec ${[deno, "run", "--cached-only", ...flags, main].map(quotePosix).join(" ")} "$@"\n`,
  ];
  await Deno.writeTextFile(launcher, script.join("\n"), { mode: 0o755 });
  await verify(launcher);
}

await task("install", async () => {
  if (Deno.args.length) throw new Error("it takes no argument; set PREFIX=DIR to choose the place");
  const home = Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE") ?? ".";
  const prefix = usersPath(
    (Deno.env.get("PREFIX") || "~/.local").replace(/^~(?=\/|$)/, () => home),
  );
  const bin = join(prefix, "bin");
  await withTemporaryDirectory(async (work) => {
    const built = join(work, executableName());
    try {
      await buildGitgauge(built);
    } catch (error) {
      if (Deno.build.os === "windows") throw error;
      const reason = reasonOf(error).split("\n").at(-1)!.replace(/^\s*\d+: /, "");
      console.error(`install: deno compile, which needs denort, failed: ${reason}`);
      console.error("install: installing a launcher instead, with its own copy of Deno");
      await writeLauncher(built, join(bin, executableName()), `${prefix}/lib/gitgauge`);
    }
    await put(built, join(bin, executableName()));
  });
  console.log(`Installed ${join(bin, executableName())}`);
  const isOnPath = Deno.env.get("PATH")?.split(delimiter).some((each) => resolve(each) === bin);
  if (!isOnPath) console.log(`Add ${bin} to your PATH.`);
});
