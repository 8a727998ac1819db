// The work trees of a repository, and the branches that they are using.
import { lstatIfPresent, readTextIfPresent, unlessDenied } from "../base/files.ts";
import type { Git } from "./git.ts";
import { currentBranch, headFromFiles } from "./refs.ts";
import { type Repository, worktreeGitDirectories } from "./repository.ts";

export interface Worktree {
  readonly path: string;
  /** The full name; `null` when it is detached or bare. */
  readonly branch: string | null;
  readonly detachedAt: string | null;
}

const RECORD = /^worktree ([^]+?)\n(?:bare|HEAD (\w+)\n(?:branch (.+)|(detached)))$/gm;

/** Those whose directory has gone are included: git still keeps their HEAD. */
export async function listWorktrees(git: Git): Promise<Worktree[]> {
  const listing = await git.text(["worktree", "list", "--porcelain"]);
  return Array.from(listing.matchAll(RECORD), ([, path, commit, branch, detached]) => ({
    path: path!,
    branch: branch ?? null,
    detachedAt: detached ? commit! : null,
  }));
}

/**
 * A test for whether some work tree has a branch checked out, or is rebasing or bisecting it. Where
 * that cannot be read, every branch passes for being in use.
 */
export async function branchInUsePredicate(
  git: Git,
  repository: Repository,
): Promise<(ref: string) => boolean> {
  const isAlone = unlessDenied(() => worktreeGitDirectories(repository.gitDir).length === 1);
  const worktrees = isAlone ? [] : await listWorktrees(git);
  const inOperations = unlessDenied(() =>
    worktreeGitDirectories(repository.gitDir).flatMap(branchesInOperation)
  );
  if (!inOperations && worktrees.some(({ detachedAt }) => detachedAt)) {
    git.warnings.add("warning: cannot tell which branch a detached work tree is rebasing");
    return (ref) => ref.startsWith("refs/heads/");
  }
  // Dotfiles are kept in a bare repository that is given a work tree at each command.
  const lendsWorkTree = !repository.isBare ||
    unlessDenied(() => lstatIfPresent(`${repository.gitDir}/index`));
  const used = new Set([
    ...worktrees.map(({ branch }) => branch),
    ...inOperations ?? [],
    lendsWorkTree && !worktrees[0]?.branch
      ? (headFromFiles(repository.gitDir) ?? { branch: await currentBranch(git) }).branch
      : null,
  ]);
  return (ref) => used.has(ref);
}

function branchesInOperation(gitDir: string): string[] {
  const lines = (name: string): string[] =>
    readTextIfPresent(`${gitDir}/${name}`)?.split("\n") ?? [];
  return [
    ...["rebase-merge/head-name", "rebase-merge/update-refs", "rebase-apply/head-name"]
      .flatMap(lines),
    ...lines("BISECT_START").map((name) => `refs/heads/${name}`),
  ];
}
