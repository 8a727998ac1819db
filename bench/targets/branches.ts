import { amount, type Bench, type Job, peakMegabytes, ratio, wallTimes } from "../measure.ts";
import { type Branches, withBranches } from "../repositories.ts";

const TRACK = ["for-each-ref", "--format=%(upstream:track)"];
const SPREAD = { commits: 40_000, branches: 1000 };

export async function branches(bench: Bench): Promise<void> {
  const job = async (shape: Branches): Promise<Job> => ({
    command: [bench.gitgauge, "branch-status"],
    cwd: await withBranches(bench, shape),
  });
  const spread = await job(SPREAD);
  const linear = await job({ ...SPREAD, isLinear: true });
  for (const [name, ours] of [["merges", spread], ["linear", linear]] as const) {
    ratio(
      `branch-status, 1,000 over 40,000, ${name} / git for-each-ref`,
      await wallTimes(5, ours, { ...ours, command: ["git", ...TRACK] }),
      "ms",
      { most: 0.15 },
    );
  }
  const near = await job({ ...SPREAD, branches: 10, within: 50 });
  ratio(
    "branch-status, 10 near the tip / floor",
    await wallTimes(61, near, { ...near, command: [bench.floor, ...TRACK] }),
    "ms",
    { most: 1.35 },
  );
  for (const part of ["commits", "branches"] as const) {
    const large = await job({ ...SPREAD, [part]: SPREAD[part] * 10 });
    const name = `branch-status, ten times the ${part}`;
    ratio(`${name}: time`, await wallTimes(3, large, spread), "ms", { most: 10 });
    const script = `$MEASURED '${bench.gitgauge}' branch-status >/dev/null`;
    amount(`${name}: memory`, await peakMegabytes(bench, script, large.cwd), "MB", { most: 500 });
  }
}
