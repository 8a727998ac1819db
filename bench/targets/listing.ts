import { type Bench, type Job, ratio, wallTimes } from "../measure.ts";
import { withFiles } from "../repositories.ts";
import { GIT_STATUS } from "./status.ts";

export async function listing(bench: Bench): Promise<void> {
  const cwd = await withFiles(bench, { count: 100_000 });
  const job = (...command: string[]): Job => ({ command, cwd });
  // JSON also counts the clean files, for which the index has to be read.
  for (const format of [[], ["--json"]]) {
    const name = ["ls", ...format].join(" ");
    const ls = (...args: string[]): Job => job(bench.gitgauge, "ls", ...format, ...args);
    ratio(
      `${name} -l, a subdirectory of 100,000 files / exa -l --git`,
      await wallTimes(31, ls("-l", "top7"), job("exa", "-l", "--git", "top7")),
      "ms",
      { most: 0.4 },
    );
    ratio(
      `${name}, the top of 100,000 files / floor`,
      await wallTimes(31, ls(), job(bench.floor, ...GIT_STATUS)),
      "ms",
      { most: 1.15 },
    );
  }
  const flat = async (count: number): Promise<Job> => ({
    command: [bench.gitgauge, "ls", "flat"],
    cwd: await withFiles(bench, { count, isFlat: true, changeEvery: 2 }),
  });
  ratio(
    "ls, 100,000 entries / 10,000, half changed",
    await wallTimes(5, await flat(100_000), await flat(10_000)),
    "ms",
    { most: 10 },
  );
}
