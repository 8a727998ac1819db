// Every place in a git directory where a commit can be the only copy.
import { exactName, nameFields } from "../base/names.ts";
import type { Branch } from "../branches/report.ts";
import type { Git } from "../git/git.ts";
import { isRemoteBranch, listBranches } from "../git/ref_list.ts";
import { resolveCommit } from "../git/refs.ts";
import { type Repository, worktreeGitDirectories } from "../git/repository.ts";
import { listWorktrees } from "../git/worktrees.ts";
import { compareHistories, type Tip, unpushedDoubt } from "../history/unpushed.ts";
import { onOtherRefs } from "./other_refs.ts";
import { onPinnedCommits } from "./pinned_commits.ts";
import type { UnpushedBranch } from "./report.ts";

type Work = UnpushedBranch & { readonly tip: Tip };

/** `isScanned` tells the work trees that have rows of their own. */
export async function unpushedWork(
  git: Git,
  repository: Repository,
  branches: readonly Branch[],
  isScanned: (workTree: string) => boolean,
): Promise<UnpushedBranch[]> {
  const onBranches = branches.filter(({ unpushed }) => unpushed > 0).map((branch): Work => ({
    ...nameFields("branch", exactName(branch.name, branch.nameBase64)),
    commits: branch.unpushed,
    ...branch.unpushedDoubt && { doubt: branch.unpushedDoubt },
    tip: { name: exactName(branch.ref, branch.refBase64), commit: branch.commit! },
  }));
  const work = [
    ...await onDetachedHeads(git, repository, branches, isScanned),
    ...onBranches,
  ];
  const assessed = work.length
    ? await (await import("../branches/at_risk.ts")).assessRisks(
      git,
      repository,
      work.map(({ tip, ...row }) => ({ ...tip, doubt: row.doubt, row })),
    )
    : [];
  return [
    ...assessed.map(({ row, risk }) =>
      risk.state === "landed" ? { ...row, landed: risk.landing } : row
    ),
    ...await onOtherRefs(git, repository, work.map(({ tip }) => tip.commit)),
    ...await onPinnedCommits(
      git,
      repository,
      assessed.filter(({ risk }) => risk.state !== "landed").map(({ commit }) => commit),
    ),
  ];
}

async function onDetachedHeads(
  git: Git,
  repository: Repository,
  branches: readonly Branch[],
  isScanned: (workTree: string) => boolean,
): Promise<Work[]> {
  const own = branches.some(({ current }) => current) ? null : await resolveCommit(git, "HEAD");
  const others = worktreeGitDirectories(repository.gitDir).length > 1
    ? await listWorktrees(git)
    : [];
  const heads = [
    ...own ? [{ commit: own, worktree: undefined }] : [],
    ...others.flatMap(({ path, detachedAt }) =>
      detachedAt && detachedAt !== own && !isScanned(path)
        ? { commit: detachedAt, worktree: path }
        : []
    ),
  ].filter(({ commit }) => branches.every((branch) => branch.commit !== commit));
  if (heads.length === 0) return [];
  const { unpushed } = await compareHistories(git, repository, {
    pairs: [],
    tips: heads.map(({ commit }) => ({ name: null, commit })),
    remotes: (await listBranches(git)).filter(isRemoteBranch),
  });
  const unpushedHeads = heads.filter(({ commit }) => unpushed(commit) > 0);
  const doubt = unpushedHeads.length > 0 && await unpushedDoubt(git, null);
  return unpushedHeads.map(({ commit, worktree }) => ({
    branch: null,
    commits: unpushed(commit),
    ...worktree && { worktree: worktree.toWellFormed() },
    ...doubt && { doubt },
    tip: { name: null, commit },
  }));
}
