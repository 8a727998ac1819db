// An amend, a rebase or a reset can take something out of a branch after it was pushed. If the base
// gets the version from before, it holds all of the branch, and yet the removal has not landed.
import { commitsOf } from "../../git/commands/revisions.ts";
import { isLocalBranch } from "../../git/config/ref_names.ts";
import { readReflogs } from "../../git/repository/reflog.ts";
import type { Repository } from "../../git/repository/repository.ts";
import type { Git } from "../../git/run/git.ts";
import { mergeBases } from "../merge_base.ts";
import type { BaseCommit } from "./base_changes.ts";
import { type BranchWork, isExactlyRebased } from "./branch_work.ts";
import { isExactly, type Search } from "./holder_search.ts";

/** For each of these tips, where the reflogs show its local branches to have been. */
export async function readEarlierTips(
  repository: Repository,
  tips: ReadonlySet<string>,
): Promise<Map<string, string[]>> {
  const { gitDir } = await repository.location();
  const refs = (await repository.branches())
    .filter((ref) => isLocalBranch(ref) && tips.has(ref.commit));
  const logs = await readReflogs(repository.git, gitDir, refs.map(({ name }) => name));
  return new Map(Array.from(Map.groupBy(refs, ({ commit }) => commit), ([tip, same]) => [
    tip,
    same.flatMap(({ name }) => logs.get(name) ?? []).map(({ commit }) => commit),
  ]));
}

/** Whether `holder` has all that one of the earlier tips did, and the branch no longer has. */
export async function gotReplacedTip(
  git: Git,
  search: Search,
  work: BranchWork,
  holder: BaseCommit,
  earlierTips: readonly string[],
): Promise<boolean> {
  const [, tip] = work.whole;
  const kept = new Set([...work.whole, ...work.commits.flatMap(({ parents }) => parents)]);
  const replaced = [...new Set(earlierTips).difference(kept)];
  if (replaced.length === 0) return false;
  if (await isExactly(search, work.whole, holder) || await isExactlyRebased(search, work)) {
    return false;
  }
  // A reflog can name a commit that is no longer here.
  for (const earlier of (await commitsOf(git, replaced)).values()) {
    const [fork] = await mergeBases(git, [earlier, holder.parent]);
    if (!fork || fork === earlier) continue;
    const isHeldBy = async (commit: string): Promise<boolean> =>
      await search.compareMerge([fork, earlier], commit, commit) === "same";
    if (await isHeldBy(holder.id) && !await isHeldBy(tip)) return true;
  }
  return false;
}
