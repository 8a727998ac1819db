import { lstatIfPresent, readTextIfPresent, unlessDenied } from "../../base/files.ts";
import { currentBranch } from "../commands/revisions.ts";
import { listWorktrees } from "../commands/worktrees.ts";
import { worktreeGitDirectories } from "../files/git_directory.ts";
import { headFromFiles } from "../files/head.ts";
import { usesShortcuts } from "../files/shortcuts.ts";
import type { Repository } from "./repository.ts";

/**
 * A test for whether some work tree has a branch checked out, or is rebasing or bisecting it. Where
 * that cannot be read, every branch passes for being in use.
 */
export async function branchInUsePredicate(
  repository: Repository,
): Promise<(ref: string) => boolean> {
  const { git } = repository;
  const { gitDir, isBare } = await repository.location();
  const isAlone = usesShortcuts() &&
    unlessDenied(() => worktreeGitDirectories(gitDir).length === 1);
  const worktrees = isAlone ? [] : await listWorktrees(git);
  const inOperations = unlessDenied(() =>
    worktreeGitDirectories(gitDir).flatMap(branchesInOperation)
  );
  if (!inOperations && worktrees.some(({ branch, commit }) => commit && !branch)) {
    repository.diagnostics.warn("rebased-branch-unknown");
    return (ref) => ref.startsWith("refs/heads/");
  }
  // Dotfiles are kept in a bare repository that is given a work tree at each command.
  const lendsWorkTree = !isBare ||
    unlessDenied(() => lstatIfPresent(`${gitDir}/index`));
  const used = new Set([
    ...worktrees.map(({ branch }) => branch),
    ...inOperations ?? [],
    lendsWorkTree && !worktrees[0]?.branch
      ? (headFromFiles(gitDir) ?? { branch: await currentBranch(git) }).branch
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
