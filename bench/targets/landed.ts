import { run } from "../../scripts/support.ts";
import { type Bench, type Job, ratio, wallTimes } from "../measure.ts";
import { withSquashes } from "../repositories.ts";

/** The usual way to find squashed branches. */
const CHERRY_LOOP = `export GIT_AUTHOR_NAME=A GIT_COMMITTER_NAME=A EMAIL=a@example.com
  for branch in $(git for-each-ref --format='%(refname)' refs/heads); do
    fork=$(git merge-base origin/main $branch)
    git cherry origin/main $(git commit-tree "$branch^{tree}" -p $fork -m squash)
  done`;

export async function landed(bench: Bench): Promise<void> {
  const job = (cwd: string, ...args: string[]): Job => ({
    command: [bench.gitgauge, "branch-status", ...args],
    cwd,
  });
  const [usual, large] = [await withSquashes(bench, 3000), await withSquashes(bench, 30_000)];
  for (const cwd of [usual, large]) {
    const found = (await run(bench.gitgauge, ["branch-status", "--landed", "--json"], cwd)).match(
      /"squashed"/g,
    );
    if (found?.length !== 50) throw new Error(`${found?.length} of 50 squashes were found`);
  }
  ratio(
    "branch-status --landed, 100 over 3,000 / git cherry loop",
    await wallTimes(3, job(usual, "--landed"), { command: ["sh", "-ec", CHERRY_LOOP], cwd: usual }),
    "ms",
    { most: 0.1 },
  );
  ratio(
    "branch-status --landed, ten times the commits",
    await wallTimes(3, job(large, "--landed"), job(usual, "--landed")),
    "ms",
    { most: 10 },
  );
  const handful = ["b1", "b96", "b97", "b98", "b99"];
  ratio(
    "the table of 5 branches, one 3 years old / without landings",
    await wallTimes(11, job(large, ...handful), job(large, "--base", "--json", ...handful)),
    "ms",
    { most: 1.25 },
  );
}
