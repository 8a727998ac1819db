// ./task release [--output=DIR] [TARGET...]
import { SHELLS } from "../src/cli/option_table.ts";
import { DENO_RUN_FLAGS } from "../src/cli/deno_flags.ts";
import { VERSION } from "../src/cli/version.ts";
import { BUNDLE_NAME, withBundle } from "./bundle.ts";
import { buildGitgauge, executableName } from "./executable.ts";
import { manPage } from "./man_page.ts";
import { CHECKOUT, run, task, usersPath, withTemporaryDirectory } from "./support.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];

function chooseTargets(named: string[]): string[] {
  const wrong = named.find((target) => !TARGETS.includes(target));
  if (wrong) throw new Error(`unknown target '${wrong}'; use ${TARGETS.join(", ")}`);
  const targets = named.length ? named : TARGETS;
  // Deno would put that one runtime into the archive of every platform.
  if (Deno.env.get("DENORT_BIN") && targets.length > 1) {
    throw new Error("DENORT_BIN is the runtime of one target: name that target, or unset it");
  }
  return targets;
}

async function addManuals(bundle: string, folder: string): Promise<void> {
  await Deno.writeTextFile(`${folder}/gitgauge.1`, await manPage());
  await Deno.mkdir(`${folder}/completions`);
  // From the bundle, since the executable may be for another system.
  const gitgauge = ["run", ...DENO_RUN_FLAGS, `${bundle}/${BUNDLE_NAME}`];
  for (const shell of SHELLS) {
    const script = await run(Deno.execPath(), [...gitgauge, "completion", shell]);
    await Deno.writeTextFile(`${folder}/completions/gitgauge.${shell}`, script);
  }
}

function folderName(target: string): string {
  return `gitgauge-${VERSION}-${target}`;
}

function archiveName(target: string): string {
  return `${folderName(target)}.${target.includes("windows") ? "zip" : "tar.gz"}`;
}

/** Returns the archive's name. */
function pack(bundle: string, target: string, output: string): Promise<string> {
  return withTemporaryDirectory(async (work) => {
    const folder = folderName(target);
    await buildGitgauge(bundle, `${work}/${folder}/${executableName(target)}`, target);
    await run("cp", ["-R", "LICENSE", "README.md", "docs", `${work}/${folder}`]);
    await addManuals(bundle, `${work}/${folder}`);
    const archive = archiveName(target);
    const isZip = archive.endsWith(".zip");
    await run(isZip ? "zip" : "tar", [isZip ? "-qr" : "-czf", archive, folder], work);
    await Deno.copyFile(`${work}/${archive}`, `${output}/${archive}`);
    return archive;
  });
}

/** Of every archive of this version, since each target may have been packed by a run of its own. */
async function writeChecksums(output: string): Promise<void> {
  const present = (await Array.fromAsync(Deno.readDir(output))).map(({ name }) => name);
  let sums = "";
  for (const archive of TARGETS.map(archiveName).filter((name) => present.includes(name))) {
    const hash = await crypto.subtle.digest("SHA-256", await Deno.readFile(`${output}/${archive}`));
    sums += `${new Uint8Array(hash).toHex()}  ${archive}\n`;
  }
  await Deno.writeTextFile(`${output}/SHA256SUMS`, sums);
}

await task("release", async () => {
  const option = Deno.args.find((arg) => arg.startsWith("--output="));
  const output = usersPath(option?.slice("--output=".length) ?? `${CHECKOUT}/dist/release`);
  const targets = chooseTargets(Deno.args.filter((arg) => arg !== option));
  await Deno.mkdir(output, { recursive: true });
  await withBundle(async (bundle) => {
    for (const target of targets) console.log(`${output}/${await pack(bundle, target, output)}`);
  });
  await writeChecksums(output);
  await Deno.copyFile(`${CHECKOUT}/scripts/install.sh`, `${output}/install.sh`);
});
