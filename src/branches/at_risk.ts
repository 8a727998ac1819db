// The one place that decides whether commits would be lost with this repository.
import type { Comparison } from "../base/comparison.ts";
import { ignoringErrors } from "../base/errors.ts";
import type { Git } from "../git/git.ts";
import { isRemoteBranch, listBranches } from "../git/ref_list.ts";
import type { Repository } from "../git/repository.ts";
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
  git: Git,
  repository: Repository,
  tips: readonly T[],
): Promise<(T & { risk: Risk })[]> {
  if (tips.length === 0) return [];
  const inUpstreams = await landingsInUpstreams(git, repository, tips);
  const others = tips.filter((tip) => !inUpstreams.has(tip)).map(({ commit }) => commit);
  const onRemotes = await landingsOnRemotes(git, repository, others);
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
  git: Git,
  repository: Repository,
  tips: readonly string[],
): Promise<ReadonlyMap<string, Landing>> {
  const remotes = tips.length ? (await listBranches(git)).filter(isRemoteBranch) : [];
  if (remotes.length === 0) return new Map();
  // First by itself, so that a squash is compared with the whole branch, pushed part and all.
  const base = await ignoringErrors(["bad-ref"], defaultBase(git, repository));
  const searched = remotes.find(({ name }) => name === base?.ref)?.commit;
  const inBase = searched
    ? (await findLandingsIn(git, repository, tips, searched)).byTip
    : new Map<string, Landing>();
  const rest = tips.filter((tip) => !inBase.has(tip));
  const all = remotes.map(({ commit }) => commit);
  if (rest.length === 0 || all.every((commit) => commit === searched)) return inBase;
  const { graph } = await countCommits(git, { pairs: [], unpushed: rest, remotes: all });
  const question = { graph, tips: rest, base: all, sinceFork: true };
  return new Map([...inBase, ...(await findLandings(git, repository, question)).byTip]);
}
