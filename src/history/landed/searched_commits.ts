// Which commits of the base are searched for a branch. That never depends on the other branches.
import type { Graph } from "../graph.ts";
import type { BaseHistory, Fork } from "./base_history.ts";

export interface SearchBounds {
  /** Only this many commits after the branch's last one, and this many of the newest. */
  readonly limit?: number;
  /** Only commits no older than the one that the branch builds on: the graph may lack others. */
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
  const dateOf = (commit = -1): number => graph.dates[commit] ?? 0;
  const isAncestor = history.ancestorsOf(fork);
  const earliest = sinceFork ? dateOf(fork.points[0]) : -Infinity;
  const all = timeline.filter((commit) => !isAncestor[commit] && dateOf(commit) >= earliest);
  if (all.length <= 2 * limit) return { commits: all, isPartial: false };
  // A branch usually lands soon after its last commit, or has landed lately.
  const start = all.findIndex((commit) => dateOf(commit) >= dateOf(fork.own.at(-1)));
  const commits = all.filter((_, at) =>
    (at >= start && at < start + limit) || at >= all.length - limit
  );
  return { commits, isPartial: start !== -1 && start + limit < all.length - limit };
}
