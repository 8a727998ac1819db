// What a work tree holds that `git status` is silent about, whatever its options.
import { readDirectoryIfPresent } from "../base/files.ts";
import { ancestry, join } from "../base/paths.ts";
import { holdsRepository } from "../git/files/git_directory.ts";
import type { Git } from "../git/run/git.ts";
import { overlookedEdits } from "../status/overlooked_edits.ts";
import { repositoriesAmong } from "./repository_probe.ts";

export interface HiddenFiles {
  /** Edits under --assume-unchanged or --skip-worktree, and files where a submodule should be. */
  readonly hasChanges: boolean;
  /** Submodules that are checked out, and repositories made in a tracked directory. */
  readonly repositories: readonly string[];
  /** The directories that hold tracked files. */
  readonly folders: readonly string[];
}

/** `git` runs at the top of the work tree. */
export async function findHiddenFiles(git: Git): Promise<HiddenFiles> {
  const index = await git.text(["ls-files", "--stage", "-v", "-z"]);
  const pathsOf = (pattern: RegExp): string[] =>
    Array.from(`\0${index}`.matchAll(pattern), ([, path = ""]) => path);
  const submodules = pathsOf(/\0. 160000 [^\t]*\t([^\0]+)/g);
  const parents = Array.from(new Set(index.match(/\t[^\0]+\//g)), (each) => each.slice(1, -1));
  const folders = new Set(parents.flatMap(ancestry));
  const repositories = repositoriesAmong(git.cwd, [...submodules, ...folders])
    // A bare repository that is tracked, such as a test's fixture, is only files.
    .filter((path) => !path.isWellFormed() || holdsRepository(join(git.cwd, path)));
  const hasStrayFiles = submodules.some((path) =>
    !repositories.includes(path) && readDirectoryIfPresent(join(git.cwd, path))?.length
  );
  const overlooked = await overlookedEdits(git, pathsOf(/\0[Sa-z] [^\t]*\t([^\0]+)/g));
  return {
    hasChanges: hasStrayFiles || overlooked.length > 0,
    repositories,
    folders: [...folders],
  };
}
