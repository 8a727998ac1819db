import { run } from "../../scripts/support.ts";
import { type Bench, ratio, wallTimes } from "../measure.ts";
import { withChangedBranch, withFiles } from "../repositories.ts";

const GIT_DIFF = ["diff", "--name-status", "-z", "-M"];

export async function changed(bench: Bench): Promise<void> {
  const compare = async (name: string, cwd: string, flags: string[]): Promise<void> => {
    const base = (await run("git", ["rev-parse", "main"], cwd)).trim();
    const ours = { command: [bench.gitgauge, "changed", "--json", ...flags], cwd };
    const sides = flags.includes("--committed") ? [base, "HEAD"] : [base];
    const theirs = { command: [bench.floor, ...GIT_DIFF, ...sides], cwd };
    ratio(`${name} / floor`, await wallTimes(7, ours, theirs), "ms", { most: 1.5 });
  };
  const edited = await withFiles(bench, { count: 100_000, changeEvery: 1 });
  await compare("changed --json, 100,000 edited", edited, []);
  const branch = await withChangedBranch(bench, 100_000);
  await compare("changed --json, 100,000 committed", branch, []);
  await compare("changed --json --committed, 100,000", branch, ["--committed"]);
}
