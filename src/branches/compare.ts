// Each branch against its upstream, its push target and the base.
import { type Comparison, countedComparison, uncountedComparison } from "../base/comparison.ts";
import { nameFields, toLossyText } from "../base/names.ts";
import type { Ref } from "../git/commands/ref_list.ts";
import { commitsOf } from "../git/commands/revisions.ts";
import { isLocalBranch, isRemoteBranch, shortRefName } from "../git/config/ref_names.ts";
import type { Repository } from "../git/repository/repository.ts";
import type { CommitCounts } from "../history/count.ts";
import { findLandings } from "../history/landed/landings.ts";
import { compareHistories, unpushedDoubt } from "../history/unpushed.ts";
import { compareUntrackedUpstreams } from "../history/untracked_upstream.ts";
import { landingsInUpstreams } from "./awaited_push.ts";
import type { Base } from "./base.ts";
import { withCommits } from "./commits.ts";
import { deletableAmong } from "./deletable.ts";
import { pushTargets } from "./push_target.ts";
import type { Branch } from "./report.ts";
import { kindOf, type ListedRef } from "./select.ts";

export interface CompareOptions {
  readonly base: Base | null;
  readonly push?: boolean;
  readonly landed?: boolean;
  readonly searchLimit?: number;
  /** List the commits that are ahead of the base, or those on no remote. */
  readonly commits?: "ahead" | "unpushed";
}

/** What a ref is compared with. No commit: it is gone. */
interface Target {
  readonly name: string;
  readonly commit: string | undefined;
}

interface Row {
  readonly ref: ListedRef;
  readonly upstream: Target | null;
  readonly push: Target | null;
  /** The commits of other remote branches of its name, which a push without `-u` leaves. */
  readonly namesakes: readonly string[];
}

export async function compareBranches(
  repository: Repository,
  selected: readonly ListedRef[],
  options: CompareOptions,
): Promise<Branch[]> {
  const { base } = options;
  const rows = await findTargets(repository, selected, options);
  const withoutUpstream = rows.filter(({ ref, upstream }) => isLocalBranch(ref) && !upstream);
  const [counts, untracked] = await Promise.all([
    compareHistories(repository, {
      pairs: rows.flatMap(({ ref, upstream, push, namesakes }) => {
        const copies = options.landed ? [upstream?.commit, ...namesakes] : [];
        return [
          ...[upstream?.commit, push?.commit, base?.commit, ...namesakes]
            .map((other) => [ref.commit, other]),
          ...copies.map((copy) => [copy, base?.commit]),
        ].flatMap(([a, b]) => a && b ? [[a, b] as const] : []);
      }),
      tips: selected.filter(hasCommit),
      remotes: await repository.remoteBranches(),
    }),
    compareUntrackedUpstreams(repository, withoutUpstream.map(({ ref }) => ref)),
  ]);
  const compare = ({ commit }: ListedRef, other: Target | null): Comparison | null => {
    if (!other) return null;
    if (!commit || !other.commit) {
      return uncountedComparison(other.name, commit ? "gone" : "unknown");
    }
    const { ahead, behind } = counts.between(commit, other.commit);
    return countedComparison(other.name, ahead, behind);
  };
  const branches = await Promise.all(rows.map(async ({ ref, upstream, push }): Promise<Branch> => {
    const unpushed = ref.commit ? counts.unpushed(ref.commit) : 0;
    const kind = kindOf(ref);
    const doubt = unpushed > 0 &&
      await unpushedDoubt(repository, kind === "revision" ? null : ref.name);
    return {
      ...nameFields("name", "typed" in ref ? ref.typed : shortRefName(ref.name)),
      ...nameFields("ref", ref.name),
      kind,
      commit: ref.commit,
      date: ref.commit ? new Date(ref.time * 1000).toJSON() : null,
      subject: ref.commit ? toLossyText(ref.subject) : null,
      current: ref.isHead,
      ...nameFields("worktree", !ref.isHead && ref.worktree || null),
      upstream: untracked.get(ref.name) ?? compare(ref, upstream),
      base: compare(ref, base),
      push: compare(ref, push),
      unpushed,
      ...doubt && { unpushedDoubt: doubt },
    };
  }));
  const judged = options.landed && base
    ? await withLandings(repository, rows, branches, counts, { ...options, base })
    : branches;
  if (!options.commits) return judged;
  return await withCommits(
    repository.git,
    judged,
    counts,
    options.commits === "ahead" ? base : null,
  );
}

function hasCommit(ref: ListedRef): ref is Ref {
  return ref.commit !== null;
}

async function findTargets(
  repository: Repository,
  selected: readonly ListedRef[],
  options: CompareOptions,
): Promise<Row[]> {
  const pushTarget = options.push ? await pushTargets(repository) : () => "";
  const commits = new Map((await repository.branches()).map(({ name, commit }) => [name, commit]));
  // A refspec can put an upstream outside the branches that were listed.
  const unlisted = selected.flatMap((ref) => [ref.upstream, pushTarget(ref)])
    .filter((name) => name !== "" && !isLocalBranch({ name }) && !isRemoteBranch({ name }));
  for (const [name, commit] of await commitsOf(repository.git, unlisted)) commits.set(name, commit);
  const target = (name: string): Target | null =>
    name ? { name: shortRefName(name), commit: commits.get(name) } : null;
  const remoteBranches = Map.groupBy(
    options.landed ? await repository.remoteBranches() : [],
    ({ name }) => name.replace(/^refs\/remotes\/[^/]+/, "refs/heads"),
  );
  return selected.map((ref) => ({
    ref,
    // Under a mirror's refspec a branch is its own upstream, which tells nothing.
    upstream: ref.upstream === ref.name ? null : target(ref.upstream),
    push: target(pushTarget(ref)),
    namesakes: (remoteBranches.get(ref.name) ?? []).filter(({ name }) => name !== ref.upstream)
      .map(({ commit }) => commit),
  }));
}

async function withLandings(
  repository: Repository,
  rows: readonly Row[],
  branches: readonly Branch[],
  counts: CommitCounts,
  { base, searchLimit }: CompareOptions & { base: Base },
): Promise<Branch[]> {
  const { graph, between } = counts;
  // What its copies on remotes have beyond it must have landed too. No commit: it is not known.
  const furtherWork = rows.map(({ ref, upstream, namesakes }, index) => {
    const { state, behind } = branches[index]!.upstream ?? {};
    return [
      ...state === "unknown" || behind ? [upstream?.commit] : [],
      ...namesakes.filter((commit) => ref.commit && between(ref.commit, commit).ahead === 0),
    ];
  });
  const tips = [...rows.map(({ ref }) => ref.commit), ...furtherWork.flat()]
    .filter((id) => typeof id === "string");
  const { byTip, isPartial, lacksObjects } = await findLandings(repository, {
    graph,
    tips,
    base: [base.commit],
    limit: searchLimit,
  });
  if (isPartial) repository.diagnostics.warn("partial-search");
  if (lacksObjects) repository.diagnostics.warn("missing-objects");
  const aheadOfUpstream = rows
    .filter(({ upstream }, at) => branches[at]?.upstream?.ahead && upstream?.commit !== base.commit)
    .map(({ ref }) => ref).filter(hasCommit).filter(({ commit }) => byTip.has(commit));
  const inUpstreams: ReadonlyMap<ListedRef, unknown> = aheadOfUpstream.length
    ? await landingsInUpstreams(repository, aheadOfUpstream, counts)
    : new Map();
  const awaitsPush = (ref: ListedRef): boolean => inUpstreams.get(ref) === null;
  const finished = rows
    .filter(({ ref }, at) =>
      !awaitsPush(ref) && furtherWork[at]!.every((commit) => byTip.has(commit ?? ""))
    )
    .map(({ ref }) => ref).filter(hasCommit)
    .filter((ref) =>
      isLocalBranch(ref) && !("typed" in ref) && !ref.isHead && byTip.has(ref.commit)
    );
  const deletable = finished.length
    ? await deletableAmong(repository, finished, base, graph)
    : new Set();
  return branches.map((branch, index) => {
    const { ref } = rows[index]!;
    const landing = byTip.get(branch.commit ?? "") ?? null;
    const landed = awaitsPush(ref) && landing?.how !== "merged" ? null : landing;
    return { ...branch, landed, deletable: deletable.has(ref.name) };
  });
}
