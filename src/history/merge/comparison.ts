import type { CommitPair } from "../../git/commands/tree_changes.ts";

/** How the result of a merge compares with what was expected. `unknown`: contents are missing. */
export type MergeComparison = "same" | "different" | "conflict" | "unknown";

/** Compares the files of the commit `expected` with merging `change` into the commit `into`. */
export type CompareMerge = (
  change: CommitPair,
  into: string,
  expected: string,
) => Promise<MergeComparison>;
