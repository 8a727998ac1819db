import { CHECKOUT, run } from "../../scripts/support.ts";
import { type Bench, ratio, wallTimes } from "../measure.ts";
import { withClones } from "../repositories.ts";
import { GIT_STATUS } from "./status.ts";

const TARGETS = { "status": 1.5, "branch-status": 1.8, "ls": 1.8 };

export async function startup(bench: Bench): Promise<void> {
  const prefix = `${bench.directory}/prefix`;
  // Without a denort, what is installed is the launcher.
  const settings = ["DENO=pinned", `DENORT_BIN=${prefix}/missing`, `PREFIX=${prefix}`];
  await run("env", [...settings, `${CHECKOUT}/task`, "install"]);
  const deno = `${prefix}/lib/gitgauge/deno`;
  const version = (await run(deno, ["-v"])).trim().replace("deno", "Deno");

  // As JavaScript and with a cache of its own, the floor has nothing to pay that the launcher has not.
  const floor = `${bench.directory}/floor.js`;
  await Deno.copyFile(`${CHECKOUT}/bench/programs/floor.ts`, floor);
  const cwd = `${await withClones(bench, 1)}/1`;
  const theirs = {
    command: [deno, "run", "--no-config", "--allow-all", floor, ...GIT_STATUS],
    cwd,
    env: { DENO_DIR: `${bench.directory}/floor-cache`, DENO_NO_UPDATE_CHECK: "1" },
  };
  for (const [name, most] of Object.entries(TARGETS)) {
    const ours = { command: [`${prefix}/bin/gitgauge`, name], cwd };
    const times = await wallTimes(101, ours, theirs);
    ratio(`launcher on ${version}: ${name}, 50 files / floor`, times, "ms", { most });
  }
}
