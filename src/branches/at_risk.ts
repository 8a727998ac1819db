// The one place that decides whether commits would be lost with this repository.
import type { Comparison } from "../base/comparison.ts";
import { ignoringErrors } from "../base/errors.ts";
import type { Repository } from "../git/repository/repository.ts";
import { countCommits } from "../history/count.ts";
import type { Landing } from "../history/landed/landing.ts";
import { findLandings, findLandingsIn } from "../history/landed/landings.ts";
import type { Tip } from "../history/unpushed.ts";
import { landingsInUpstreams } from "./awaited_push.ts";
import { defaultBase } from "./base.ts";

/** A branch or a detached HEAD with commits that no remote is known to have. */
export interface UnpushedTip extends Tip {
  /** Why they may have been pushed after all, if they may. */
  readonly doubt?: string;
  readonly upstream?: Comparison | null;
}

export type Risk =
  | { readonly state: "at risk" }
  | { readonly state: "cannot tell"; readonly reason: string }
  | { readonly state: "landed"; readonly landing: Landing };

/** Each tip with its risk, in order. */
export async function assessRisks<T extends UnpushedTip>(
  repository: Repository,
  tips: readonly T[],
): Promise<(T & { risk: Risk })[]> {
  if (tips.length === 0) return [];
  const inUpstreams = await landingsInUpstreams(repository, tips);
  const others = tips.filter((tip) => !inUpstreams.has(tip)).map(({ commit }) => commit);
  const onRemotes = await landingsOnRemotes(repository, others);
  return tips.map((tip) => {
    const landing = inUpstreams.has(tip) ? inUpstreams.get(tip) : onRemotes.get(tip.commit);
    return { ...tip, risk: landing ? { state: "landed", landing } : riskWithoutLanding(tip) };
  });
}

/** A branch gets an upstream when it is pushed, so there a push that left no record is likely. */
function riskWithoutLanding({ doubt, upstream }: UnpushedTip): Risk {
  return doubt !== undefined && upstream?.state === "unknown"
    ? { state: "cannot tell", reason: doubt }
    : { state: "at risk" };
}

async function landingsOnRemotes(
  repository: Repository,
  tips: readonly string[],
): Promise<ReadonlyMap<string, Landing>> {
  const remotes = tips.length ? await repository.remoteBranches() : [];
  if (remotes.length === 0) return new Map();
  // First by itself, so that a squash is compared with the whole branch, pushed part and all.
  const base = await ignoringErrors(["bad-ref"], defaultBase(repository));
  const searched = remotes.find(({ name }) => name === base?.ref)?.commit;
  const inBase = searched
    ? (await findLandingsIn(repository, tips, searched)).byTip
    : new Map<string, Landing>();
  const rest = tips.filter((tip) => !inBase.has(tip));
  const all = remotes.map(({ commit }) => commit);
  if (rest.length === 0 || all.every((commit) => commit === searched)) return inBase;
  const { graph } = await countCommits(repository.git, { pairs: [], unpushed: rest, remotes: all });
  const question = { graph, tips: rest, base: all, sinceFork: true };
  return new Map([...inBase, ...(await findLandings(repository, question)).byTip]);
}
