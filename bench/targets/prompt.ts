import { CHECKOUT, run } from "../../scripts/support.ts";
import { amount, type Bench, medians, ratio } from "../measure.ts";
import { withFiles } from "../repositories.ts";

const TICK_MS = 10;

export async function prompt(bench: Bench): Promise<void> {
  const inBash = async (files: number, mode: string, count: number): Promise<number[][]> => {
    const args = [`${CHECKOUT}/bench/programs/prompt.bash`, mode, `${count}`];
    const output = await run("bash", args, await withFiles(bench, { count: files }));
    return output.trim().split("\n").map((line) => line.split(" ").map(Number));
  };
  for (
    const [files, mode, turns, most] of [
      [100_000, "unchanged", 21, 0.02],
      [5000, "unchanged", 201, 0.1],
      [100_000, "edited", 21, 1.25],
    ] as const
  ) {
    const [ours, gits] = medians(await inBash(files, mode, turns));
    const name = `prompt, ${files.toLocaleString("en")} files, ${mode} / git status`;
    ratio(name, [ours / 1000, gits / 1000], "ms", { most });
  }
  const [early, late, ticks] = (await inBash(5000, "resident", 10_000))[0]!;
  ratio("server memory, after 11,000 prompts / 1,000", [late! / 1024, early! / 1024], "MB", {
    most: 1.1,
  });
  amount("server CPU in 10 idle seconds", ticks! * TICK_MS, "ms", { most: 0 });
}
