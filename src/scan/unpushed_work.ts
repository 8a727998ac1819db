// Every place in a git directory where a commit can be the only copy.
import { exactName, nameFields } from "../base/names.ts";
import { assessRisks } from "../branches/at_risk.ts";
import type { Branch } from "../branches/report.ts";
import { resolveCommit } from "../git/commands/revisions.ts";
import { listWorktrees } from "../git/commands/worktrees.ts";
import { worktreeGitDirectories } from "../git/files/git_directory.ts";
import type { Repository } from "../git/repository/repository.ts";
import { compareHistories, type Tip, unpushedDoubt } from "../history/unpushed.ts";
import { onOtherRefs } from "./other_refs.ts";
import { onPinnedCommits } from "./pinned_commits.ts";
import type { UnpushedBranch } from "./report.ts";

type Work = UnpushedBranch & { readonly tip: Tip };

/** `isScanned` tells the work trees that have rows of their own. */
export async function unpushedWork(
  repository: Repository,
  branches: readonly Branch[],
  isScanned: (workTree: string) => boolean,
): Promise<UnpushedBranch[]> {
  const onBranches = branches.flatMap(({ commit, unpushed, ...branch }): Work[] =>
    commit && unpushed > 0
      ? [{
        ...nameFields("branch", exactName(branch.name, branch.nameBase64)),
        commits: unpushed,
        ...branch.unpushedDoubt && { doubt: branch.unpushedDoubt },
        tip: { name: exactName(branch.ref, branch.refBase64), commit },
      }]
      : []
  );
  const work = [
    ...await onDetachedHeads(repository, branches, isScanned),
    ...onBranches,
  ];
  const assessed = work.length
    ? await assessRisks(
      repository,
      work.map(({ tip, ...row }) => ({ ...tip, doubt: row.doubt, row })),
    )
    : [];
  return [
    ...assessed.map(({ row, risk }) =>
      risk.state === "landed" ? { ...row, landed: risk.landing } : row
    ),
    ...await onOtherRefs(repository, work.map(({ tip }) => tip.commit)),
    ...await onPinnedCommits(
      repository,
      assessed.filter(({ risk }) => risk.state !== "landed").map(({ commit }) => commit),
    ),
  ];
}

async function onDetachedHeads(
  repository: Repository,
  branches: readonly Branch[],
  isScanned: (workTree: string) => boolean,
): Promise<Work[]> {
  const { git } = repository;
  const own = branches.some(({ current }) => current) ? null : await resolveCommit(git, "HEAD");
  const others = worktreeGitDirectories((await repository.location()).gitDir).length > 1
    ? await listWorktrees(git)
    : [];
  const heads = [
    ...own ? [{ commit: own, worktree: undefined }] : [],
    ...others.flatMap(({ path, branch, commit }) =>
      commit && !branch && commit !== own && !isScanned(path) ? { commit, worktree: path } : []
    ),
  ].filter(({ commit }) => branches.every((branch) => branch.commit !== commit));
  if (heads.length === 0) return [];
  const { unpushed } = await compareHistories(repository, {
    pairs: [],
    tips: heads.map(({ commit }) => ({ name: null, commit })),
    remotes: await repository.remoteBranches(),
  });
  const unpushedHeads = heads.filter(({ commit }) => unpushed(commit) > 0);
  const doubt = unpushedHeads.length > 0 && await unpushedDoubt(repository, null);
  return unpushedHeads.map(({ commit, worktree }) => ({
    branch: null,
    commits: unpushed(commit),
    ...worktree && { worktree: worktree.toWellFormed() },
    ...doubt && { doubt },
    tip: { name: null, commit },
  }));
}
