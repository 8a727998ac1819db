// Many merges in one `git merge-tree`. It writes objects, so it is for a scratch repository.
import { hasCode } from "../../base/errors.ts";
import type { Git } from "../run/git.ts";

/** The N of the first git 2.N that has `merge-tree --stdin`. */
export const MERGE_TREE_SINCE = 39;

export type Trees = readonly [base: string, ours: string, theirs: string];

export interface MergeResult {
  readonly tree: string;
  readonly isClean: boolean;
  readonly conflicts: readonly string[];
}

/** One answer for each pair of commits; `null` where git could not merge, as for a missing blob. */
export async function mergeCommits(
  scratch: Git,
  pairs: readonly (readonly [ours: string, theirs: string])[],
): Promise<(MergeResult | null)[]> {
  const args = ["merge-tree", "--stdin", "--name-only", "--no-messages"];
  const results: (MergeResult | null)[] = [];
  while (results.length < pairs.length) {
    const input = pairs.slice(results.length).map((pair) => `${pair.join(" ")}\n`).join("");
    try {
      let fields: string[] = [];
      for await (const records of scratch.quiet().records(args, "\0", { input })) {
        for (const record of records) {
          if (record !== "") fields.push(record);
          else {
            const [status, tree = "", ...conflicts] = fields;
            results.push({ tree, isClean: status === "1", conflicts });
            fields = [];
          }
        }
      }
    } catch (error) {
      if (!hasCode(error, "git-failed")) throw error;
    }
    // git stops at the first merge that it cannot make.
    if (results.length < pairs.length) results.push(null);
  }
  return results;
}

/**
 * For each three trees, two commits that have the first as their merge base. git 2.39 cannot be
 * told a merge base, and this also keeps it from reading any history.
 */
export async function commitsForMerges(
  scratch: Git,
  merges: readonly Trees[],
): Promise<[string, string][]> {
  const commit = (mark: number, tree: string, parent: string): string =>
    `commit refs/scratch\nmark :${mark}\ncommitter <> 1 +0000\ndata 0\n${parent}M 040000 ${tree} ""\n\n`;
  const input = merges.map(([base, ours, theirs]) =>
    `reset refs/scratch\n${commit(1, base, "")}${commit(2, ours, "from :1\n")}` +
    `${commit(3, theirs, "from :1\n")}get-mark :2\nget-mark :3\n`
  ).join("");
  const ids = await scratch.text(["fast-import", "--quiet", "--force"], { input });
  return Array.from(ids.matchAll(/(\w+)\n(\w+)/g), ([, ours = "", theirs = ""]) => [ours, theirs]);
}
