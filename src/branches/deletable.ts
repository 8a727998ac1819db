// The one place that decides whether a branch is safe to delete.
import { globPattern } from "../base/glob.ts";
import type { Ref } from "../git/commands/ref_list.ts";
import { isLocalBranch, shortRefName } from "../git/config/ref_names.ts";
import { branchInUsePredicate } from "../git/repository/branches_in_use.ts";
import { madeCommit, readReflogs, type ReflogEntry } from "../git/repository/reflog.ts";
import type { Repository } from "../git/repository/repository.ts";
import { countCommits } from "../history/count.ts";
import type { Graph } from "../history/graph.ts";
import { type Base, mainlineNames } from "./base.ts";

/** Takes local branches that have landed, with their upstreams. Returns the names of the unused. */
export async function deletableAmong(
  repository: Repository,
  landed: readonly Ref[],
  base: Base,
  graph: Graph,
): Promise<Set<string>> {
  const [config, mainlines] = await Promise.all([
    repository.config(),
    mainlineNames(repository, base),
  ]);
  const kept = config.all("gitgauge.keep").filter(Boolean).map(globPattern);
  const free = landed.filter(({ name, symref, isHead, worktree }) =>
    !symref && !isHead && !worktree && !mainlines.has(shortRefName(name)) &&
    !kept.some((glob) => glob.test(shortRefName(name)) || glob.test(name))
  );
  if (free.length === 0) return new Set();
  const [isInUse, hadOwnCommit] = await Promise.all([
    branchInUsePredicate(repository),
    ownCommitPredicate(repository, base, free, graph),
  ]);
  return new Set(
    free.filter((ref) => !isInUse(ref.name) && hadOwnCommit(ref)).map((ref) => ref.name),
  );
}

const START = /^(?:branch: Created from|branch: Reset to|Branch: copied) (\S+)/;

/** `git switch -C` and `git branch -c` start a branch with another's reflog. */
function sinceLastStart(log: readonly ReflogEntry[]): ReflogEntry[] {
  return log.slice(Math.max(0, log.findLastIndex(({ message }) => START.test(message))));
}

/** A branch that was made a minute ago has "landed" too, but its work is still to come. */
export async function ownCommitPredicate(
  repository: Repository,
  base: Base,
  landed: readonly Ref[],
  known?: Graph,
): Promise<(ref: Ref) => boolean> {
  const { gitDir } = await repository.location();
  const locals = (await repository.branches()).filter(isLocalBranch);
  const logs = await readReflogs(repository.git, gitDir, locals.map(({ name }) => name));
  const pairs = landed.map(({ commit }) => [commit, base.commit] as const);
  const graph = known ??
    (await countCommits(repository.git, { pairs, unpushed: [], remotes: [] })).graph;
  const baseLine = graph.firstParents(graph.numberOf(base.commit));
  return ({ name, commit }) => {
    const log = sinceLastStart(logs.get(name) ?? []);
    if (log.some(madeCommit)) return true;
    // No commit was made on it here. It may be a colleague's, or its reflog may have expired.
    if (baseLine.has(commit)) return false;
    const start = START.exec(log[0]?.message ?? "")?.[1];
    if (start === undefined || start.endsWith(`/${shortRefName(name)}`)) return true;
    return /^(?:HEAD|FETCH_HEAD|[0-9a-f]{7,})$/.test(start) &&
      !locals.some((other) =>
        other.name !== name &&
        (other.commit === commit || logs.get(other.name)?.some((entry) => entry.commit === commit))
      );
  };
}
