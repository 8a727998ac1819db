// A branch that is ahead of an upstream that still exists on a remote is waiting for a push. Its
// work has landed only if it has landed in that very upstream.
import { isRemoteBranch } from "../git/config/ref_names.ts";
import type { Repository } from "../git/repository/repository.ts";
import { type CommitCounts, countCommits } from "../history/count.ts";
import type { Landing } from "../history/landed/landing.ts";
import { findLandings } from "../history/landed/landings.ts";
import type { Tip } from "../history/unpushed.ts";

/**
 * Has an entry for each tip with such an upstream: `null` if it has not landed there. `counts` spares
 * a walk, if it compares each tip with its upstream.
 */
export async function landingsInUpstreams<T extends Tip>(
  repository: Repository,
  tips: readonly T[],
  counts?: CommitCounts,
): Promise<Map<T, Landing | null>> {
  const refs = new Map((await repository.branches()).map((ref) => [ref.name, ref]));
  const tracking = tips.flatMap((tip) => {
    const upstream = refs.get(refs.get(tip.name ?? "")?.upstream ?? "");
    return upstream && isRemoteBranch(upstream) ? { tip, upstream: upstream.commit } : [];
  });
  const pairs = tracking.map(({ tip, upstream }) => [tip.commit, upstream] as const);
  const { graph, between } = counts ??
    await countCommits(repository.git, { pairs, unpushed: [], remotes: [] });
  const landings = new Map<T, Landing | null>(tracking.map(({ tip }) => [tip, null]));
  // An upstream that has no commit of its own cannot hold the work.
  const diverged = tracking.filter(({ tip, upstream }) => between(tip.commit, upstream).behind > 0);
  for (const [base, group] of Map.groupBy(diverged, ({ upstream }) => upstream)) {
    const commits = group.map(({ tip }) => tip.commit);
    const { byTip } = await findLandings(repository, { graph, tips: commits, base: [base] });
    for (const { tip } of group) landings.set(tip, byTip.get(tip.commit) ?? null);
  }
  return landings;
}
