// The work trees that git knows of, each with its own part of the git directory.
import { ignoringErrors } from "../base/errors.ts";
import { lstatIfPresent, readTextIfPresent } from "../base/files.ts";
import { isAbsolute, join, splitLast } from "../base/paths.ts";
import { locateRepository } from "../git/commands/locate.ts";
import { type ListedWorktree, listWorktrees } from "../git/commands/worktrees.ts";
import { type RepositoryLocation, worktreeGitDirectories } from "../git/files/git_directory.ts";
import type { Repository } from "../git/repository/repository.ts";
import type { Git } from "../git/run/git.ts";

export interface RegisteredTree extends ListedWorktree {
  readonly isMain: boolean;
  /** Nothing if the files do not tell which one is its own. */
  readonly gitDir: string | undefined;
  readonly isLocked: boolean;
}

export async function registeredTrees(repository: Repository): Promise<RegisteredTree[]> {
  const { git } = repository;
  const [listed, location] = await Promise.all([listWorktrees(git), repository.location()]);
  const [common = location.gitDir, ...linked] = worktreeGitDirectories(location.gitDir);
  const byPath = new Map(linked.map((gitDir) => [recordedPath(gitDir), gitDir]));
  const [first, ...others] = listed;
  const main = first && !first.isBare &&
    {
      ...first,
      path: await mainRoot(git, location, common, first.path),
      isMain: true,
      gitDir: common,
      isLocked: false,
    };
  return [
    ...main ? [main] : [],
    ...others.map((tree) => {
      const gitDir = byPath.get(tree.path);
      return {
        ...tree,
        isMain: false,
        gitDir,
        isLocked: !!gitDir && !!lstatIfPresent(`${gitDir}/locked`),
      };
    }),
  ];
}

/** As git prints it. From git 2.48 on, the file may hold a relative path. */
function recordedPath(gitDir: string): string {
  const path = (readTextIfPresent(`${gitDir}/gitdir`) ?? "").replace(/\/\.git[\r\n]*$/, "");
  if (isAbsolute(path)) return path;
  return path.split("/").reduce(
    (from, name) => name === ".." ? splitLast(from).parent : join(from, name),
    gitDir,
  );
}

/** Where the git directory lies elsewhere, as a submodule's does, git prints that in its place. */
async function mainRoot(
  git: Git,
  here: RepositoryLocation,
  common: string,
  printed: string,
): Promise<string> {
  if (here.gitDir === common && here.root) return here.root;
  if (printed !== common) return printed;
  return (await ignoringErrors(["git-failed"], locateRepository(git.enter(common))))?.root ??
    printed;
}
