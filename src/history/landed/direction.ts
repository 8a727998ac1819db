// Work lands by going from a branch to the base. In a backport it went the other way.
import { madeCommit, type ReflogEntry } from "../../git/repository/reflog.ts";
import type { Graph } from "../graph.ts";
import type { BaseCommit } from "./base_changes.ts";
import type { BaseHistory } from "./base_history.ts";
import type { OwnCommit } from "./branch_work.ts";

export interface Evidence {
  readonly graph: Graph;
  readonly history: BaseHistory;
  /** The reflog of each work tree's HEAD. Dates have only whole seconds; these have an order. */
  readonly headLogs: readonly (readonly ReflogEntry[])[];
}

/** The time in seconds by which all these commits were both written and committed. */
export function finishedAt(
  graph: Graph,
  own: readonly number[],
  commits: readonly OwnCommit[],
): number {
  return [...own.map((it) => graph.dates[it] ?? 0), ...commits.map((it) => parseInt(it.authorship))]
    .reduce((a, b) => b > a ? b : a, 0);
}

/** Whether HEAD was on the holder, or on a later commit of the base, before the tip was made. */
export function wasSeenBefore(
  { graph, history, headLogs }: Evidence,
  holder: BaseCommit,
  tip: string,
): boolean {
  return headLogs.some((log) => {
    const made = log.findIndex((entry) => entry.commit === tip && madeCommit(entry));
    const visited = log.slice(0, Math.max(0, made))
      .flatMap(({ commit }) => graph.knownNumberOf(commit) ?? [])
      .filter((commit) => history.contains(commit));
    return visited.length > 0 && graph.reachableFrom(visited)[holder.number] === 1;
  });
}

/** Whether the branch got the holder's change by a cherry-pick of someone else's commit. */
export function wasPickedFrom(
  { graph, headLogs }: Evidence,
  holder: BaseCommit,
  commits: readonly OwnCommit[],
): boolean {
  const entries = headLogs.flat();
  const subject = holder.authorship.slice(holder.authorship.indexOf(" ") + 1);
  const isWrittenHere = entries.some(({ message }) =>
    message.startsWith("commit") && message.endsWith(`: ${subject}`)
  );
  return commits.some(({ id, authorship }) =>
    authorship === holder.authorship &&
    entries.some(({ commit, message }) => commit === id && PICKED.test(message)) &&
    (!isWrittenHere || graph.dates[graph.numberOf(id)] === holder.date)
  );
}

const PICKED = /^(?:cherry-pick|commit \(cherry-pick\)|am): /;
