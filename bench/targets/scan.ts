import { type Bench, inTurns, type Job, peakMegabytes, ratio, wallTimes } from "../measure.ts";
import { withClones } from "../repositories.ts";

export async function scan(bench: Bench): Promise<void> {
  const [few, many] = [await withClones(bench, 200), await withClones(bench, 2000)];
  const ours = (cwd: string): Job => ({ command: [bench.gitgauge, "scan"], cwd });
  const xargs = ["sh", "-c", "ls | xargs -P4 -I{} git -C {} --no-optional-locks status"];
  ratio(
    "scan, 200 clones / xargs -P4 git status",
    await wallTimes(11, ours(few), { command: xargs, cwd: few }),
    "ms",
    { most: 3 },
  );
  ratio("scan, 2,000 clones / 200: time", await wallTimes(3, ours(many), ours(few)), "ms", {
    most: 10,
  });
  const peak = (cwd: string) => (): Promise<number> =>
    peakMegabytes(bench, `$MEASURED '${bench.gitgauge}' scan >/dev/null`, cwd);
  ratio("scan, 2,000 clones / 200: memory", await inTurns(1, peak(many), peak(few)), "MB", {
    most: 1.5,
  });
}
