// Every place in a git directory where a commit can be the only copy.
import { exactName, nameFields } from "../base/names.ts";
import type { Branch } from "../branches/report.ts";
import type { Git } from "../git/git.ts";
import { isRemoteBranch, listBranches, listOtherRefs, type Ref } from "../git/ref_list.ts";
import { resolveCommit } from "../git/refs.ts";
import { type Repository, worktreeGitDirectories } from "../git/repository.ts";
import { listWorktrees } from "../git/worktrees.ts";
import { countCommits } from "../history/count.ts";
import { receivedRefs } from "../history/received.ts";
import { compareHistories, type Tip, unpushedDoubt } from "../history/unpushed.ts";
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
  const landed = work.length
    ? await (await import("../branches/landed_on_remote.ts"))
      .landedOnRemote(git, repository, work.map(({ tip }) => tip))
    : undefined;
  return [
    ...work.map(({ tip, ...rest }) => {
      const landing = landed?.get(tip.commit);
      return landing ? { ...rest, landed: landing } : rest;
    }),
    ...await onOtherRefs(git, repository, work.map(({ tip }) => tip.commit)),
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

/** Tags, notes and the like count only for the commits that no branch and no HEAD holds. */
async function onOtherRefs(
  git: Git,
  repository: Repository,
  reported: readonly string[],
): Promise<UnpushedBranch[]> {
  const held = new Set([...reported, ...(await listBranches(git)).map(({ commit }) => commit)]);
  const others = (await listOtherRefs(git)).filter(({ commit }) => !held.has(commit));
  if (others.length === 0) return [];
  const received = await receivedRefs(git, repository, others);
  const local = [...new Set(others).difference(new Set(received))];
  const commits = (refs: readonly Ref[]): string[] => refs.map(({ commit }) => commit);
  const { unpushed } = await countCommits(git, {
    pairs: [],
    unpushed: commits(local),
    remotes: [...held, ...commits(received)],
  });
  return local.filter(({ commit }) => unpushed(commit) > 0).map(({ name, commit }) => ({
    branch: null,
    ...nameFields("ref", name),
    commits: unpushed(commit),
    doubt: `git records no push of ${name}${
      name.startsWith("refs/tags/") ? "; --fetch would tell" : ""
    }`
      .toWellFormed(),
  }));
}
