// With core.ignoreCase, git takes names that differ only in case for one, but its pathspecs do not.
import { join } from "../base/paths.ts";
import type { IndexSnapshot } from "../git/files/index_snapshot.ts";
import type { Libc } from "./linux/libc.ts";
import { listNames } from "./linux/list_directory.ts";
import { parentPath } from "./watched_directories.ts";

/** Whether these paths, and the directories above them, have one spelling in the index and on disk. */
export function haveOneSpelling(
  paths: ReadonlySet<string>,
  index: IndexSnapshot,
  root: string,
  libc: Libc,
): boolean {
  const withParents = new Set(paths);
  for (const path of withParents) if (path.includes("/")) withParents.add(parentPath(path));
  const byDirectory = Map.groupBy(withParents, parentPath);
  return !paths.values().some((path) => index.hasOtherSpelling(path)) &&
    byDirectory.entries().every(([directory, children]) => {
      const names = listNames(libc, join(root, directory));
      return children.every((path) => {
        const name = path.slice(path.lastIndexOf("/") + 1);
        const lower = name.toLowerCase();
        return !names.some((other) => other !== name && other.toLowerCase() === lower);
      });
    });
}
