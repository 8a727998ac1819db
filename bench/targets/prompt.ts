import { CHECKOUT, run } from "../../scripts/support.ts";
import { amount, type Bench, medians, ratio } from "../measure.ts";
import { withFiles, withSubmodules } from "../repositories.ts";

const TICK_MS = 10;

/** What came before the prompt, and the targets for 100,000 and for 5,000 files. */
const DAY: readonly (readonly [string, number, number?])[] = [
  ["nothing", 0.02, 0.1],
  ["edit", 0.3, 0.7],
  ["mkdir", 0.3, 0.7],
  ["switch", 0.3, 0.7],
  ["add", 0.45, 1.1],
  ["commit", 0.45, 1.1],
  ["enter", 1.2, 2],
  ["ignore", 1.2],
  ["checkout", 1.2],
];

async function inBash(cwd: string, mode: string, count: number): Promise<number[][]> {
  const output = await run(
    "bash",
    [`${CHECKOUT}/bench/programs/prompt.bash`, mode, `${count}`],
    cwd,
  );
  return output.trim().split("\n").map((line) => line.split(" ").map(Number));
}

async function compare(
  name: string,
  cwd: string,
  mode: string,
  turns: number,
  most?: number,
): Promise<void> {
  const [ours, gits] = medians(await inBash(cwd, mode, turns));
  ratio(
    `prompt, ${name}, after ${mode} / git status`,
    [ours / 1000, gits / 1000],
    "ms",
    most ? { most } : null,
  );
}

export async function prompt(bench: Bench): Promise<void> {
  const [large, small] = [
    await withFiles(bench, { count: 100_000 }),
    await withFiles(bench, { count: 5000 }),
  ];
  for (const [mode, most] of DAY) await compare("100,000 files", large, mode, 11, most);
  for (const [mode, , most] of DAY) if (most) await compare("5,000 files", small, mode, 41, most);
  await compare("12 submodules", await withSubmodules(bench, 12), "submodule", 21);
}

export async function server(bench: Bench): Promise<void> {
  const [, peak] = (await inBash(await withFiles(bench, { count: 100_000 }), "resident", 250))[0]!;
  amount("server's peak memory, 100,000 files, after 300 changes", peak! / 1024, "MB", {
    most: 100,
  });
  const small = await withFiles(bench, { count: 5000 });
  const [early, late, ticks] = (await inBash(small, "resident", 10_000))[0]!;
  ratio("server's peak memory, after 12,000 changes / 2,000", [late! / 1024, early! / 1024], "MB", {
    most: 1.1,
  });
  amount("server CPU in 10 idle seconds", ticks! * TICK_MS, "ms", { most: 0 });
}
