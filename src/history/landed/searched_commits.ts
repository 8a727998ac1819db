// Which commits of the base are searched for a branch. That never depends on the other branches.
import type { Graph } from "../graph.ts";
import type { BaseHistory, Fork } from "./base_history.ts";

export interface SearchBounds {
  /** Only this many commits after the branch's last one, and this many of the newest. */
  readonly limit?: number;
  /** Only the descendants of the commit that the branch builds on, for a base of many branches. */
  readonly sinceFork?: boolean;
}

/** In the order of `timeline`, and whether the limit left any out. */
export function searchedCommits(
  graph: Graph,
  history: BaseHistory,
  timeline: readonly number[],
  fork: Fork,
  { limit = Infinity, sinceFork }: SearchBounds,
): { commits: number[]; isPartial: boolean } {
  const isAncestor = history.ancestorsOf(fork);
  const isLater = sinceFork && history.descendantsOf(fork);
  const all = timeline.filter((commit) => !isAncestor[commit] && (!isLater || isLater[commit]));
  if (all.length <= 2 * limit) return { commits: all, isPartial: false };
  // A branch usually lands soon after its last commit, or has landed lately.
  const start = all.findIndex((commit) => graph.dateOf(commit) >= graph.dateOf(fork.tip));
  const commits = all.filter((_, at) =>
    (at >= start && at < start + limit) || at >= all.length - limit
  );
  return { commits, isPartial: start !== -1 && start + limit < all.length - limit };
}
