import { run } from "../../scripts/support.ts";
import { type Bench, ratio, wallTimes } from "../measure.ts";
import { withRivals } from "../repositories.ts";

/** It exits with 1 for a conflict. */
const MERGE_TREE_LOOP = `for branch in $(git for-each-ref --format='%(refname)' 'refs/heads/b*'); do
    git merge-tree --write-tree --name-only $branch origin/main || [ $? = 1 ]
  done`;

export async function conflicts(bench: Bench): Promise<void> {
  const cwd = await withRivals(bench);
  const args = ["branch-status", "--conflicts", "--json"];
  const found = (await run(bench.gitgauge, args, cwd)).match(/"conflicts":\["/g);
  if (found?.length !== 50) throw new Error(`${found?.length} of 50 conflicts were found`);
  ratio(
    "branch-status --conflicts, 100 over 3,000 / merge-tree loop",
    await wallTimes(5, { command: [bench.gitgauge, ...args], cwd }, {
      command: ["sh", "-ec", MERGE_TREE_LOOP],
      cwd,
    }),
    "ms",
    { most: 0.5 },
  );
}
