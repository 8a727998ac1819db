// Puts watches on all that a repository's status depends on. Throws NoProof where it cannot.
import { join } from "../../base/paths.ts";
import { ignoredAmong, trackedDirectories } from "../../git/index_file.ts";
import { STATE_FOLDERS } from "../../git/status_inputs.ts";
import { commonDirectory } from "../../git/repository.ts";
import type { OpenedRepository } from "../../git/trust.ts";
import type { Watcher, WatchSet } from "./watcher.ts";

/** Returns the symlinks that it met: a change to their targets causes no event here. */
export function coverGitDirectory(watcher: Watcher, set: WatchSet, gitDir: string): string[] {
  const symlinks: string[] = [];
  const cover = (directory: string, isTop: boolean): void => {
    const { directories, links } = watcher.add(set, directory, "git-directory");
    symlinks.push(...links.map((name) => join(directory, name)));
    const folders = isTop
      ? [...directories, ...links].filter((name) => STATE_FOLDERS.includes(name))
      : directories;
    for (const name of folders) cover(join(directory, name), false);
  };
  for (const directory of new Set([gitDir, commonDirectory(gitDir)])) cover(directory, true);
  return symlinks;
}

/** Leaves out ignored trees, and those in `covered`, whose own rules apply to them. */
export async function coverWorkTree(
  watcher: Watcher,
  set: WatchSet,
  { git, repository, config }: OpenedRepository,
  covered: ReadonlySet<string>,
): Promise<void> {
  const tracked = await trackedDirectories(git, repository);
  const showsUntracked = config.flag("status.showuntrackedfiles") !== false;
  let round = [""];
  while (round.length) {
    const untracked: string[] = [];
    // The list grows as it is walked: only untracked directories have to wait for git's word.
    for (const parent of round) {
      await git.scope.yieldToEvents();
      const location = join(repository.root, parent);
      for (const name of watcher.add(set, location, "work-tree").directories) {
        const path = parent ? `${parent}/${name}` : name;
        if (covered.has(join(location, name))) continue;
        // Whether it is a valid repository decides how git reports the directory that holds it.
        if (name === ".git") watcher.add(set, join(location, name), "git-directory");
        else if (tracked.has(path)) round.push(path);
        else if (showsUntracked) untracked.push(path);
      }
    }
    const ignored = untracked.length ? await ignoredAmong(git, untracked) : new Set();
    round = untracked.filter((path) => !ignored.has(path));
  }
}
