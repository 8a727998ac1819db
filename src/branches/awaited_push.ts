// A branch that is ahead of an upstream that still exists on a remote is waiting for a push. Its
// work has landed only if it has landed in that very upstream.
import { isRemoteBranch } from "../git/config/ref_names.ts";
import type { Repository } from "../git/repository/repository.ts";
import type { Landing } from "../history/landed/landing.ts";
import { findLandingsIn } from "../history/landed/landings.ts";
import type { Tip } from "../history/unpushed.ts";

/** Has an entry for each tip with such an upstream: `null` if it has not landed there. */
export async function landingsInUpstreams<T extends Tip>(
  repository: Repository,
  tips: readonly T[],
): Promise<Map<T, Landing | null>> {
  const refs = new Map((await repository.branches()).map((ref) => [ref.name, ref]));
  const byUpstream = Map.groupBy(tips, ({ name }) => {
    const upstream = refs.get(refs.get(name ?? "")?.upstream ?? "");
    return upstream && isRemoteBranch(upstream) ? upstream.commit : undefined;
  });
  const landings = new Map<T, Landing | null>();
  for (const [upstream, group] of byUpstream) {
    if (!upstream) continue;
    const commits = group.map(({ commit }) => commit);
    const { byTip } = await findLandingsIn(repository, commits, upstream);
    for (const tip of group) landings.set(tip, byTip.get(tip.commit) ?? null);
  }
  return landings;
}
