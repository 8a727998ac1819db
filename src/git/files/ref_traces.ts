// What the way in which refs are stored tells about who wrote them. A clone writes all of its refs
// at once: into `packed-refs`, or as the first transaction of a reftable.
import { lstatIfPresent, readDirectoryIfPresent } from "../../base/files.ts";
import type { Git } from "../run/git.ts";
import { storesRefsAsFiles } from "./git_directory.ts";
import { readUpdateIndexes } from "./reftable.ts";

export interface RefTraces {
  /** After `git pack-refs`, this holds for later refs too. */
  isAsCloned(ref: string): boolean;
  /** Whether anything shows that a ref in it was written after the clone. */
  hasLaterRefs(folder: "refs/heads" | "refs/tags"): boolean;
}

/** Nothing if the repository began without refs, or if that cannot be told. */
export function readRefTraces(git: Git, commonDir: string): RefTraces | undefined {
  return storesRefsAsFiles(git, commonDir) ? inFiles(commonDir) : inReftable(commonDir);
}

function inFiles(commonDir: string): RefTraces | undefined {
  if (!lstatIfPresent(`${commonDir}/packed-refs`)) return;
  return {
    isAsCloned: (ref) => ref.isWellFormed() && !lstatIfPresent(`${commonDir}/${ref}`),
    hasLaterRefs(folder) {
      const path = `${commonDir}/${folder}`;
      // Of a ref that has been packed since, only the time of its folder is left.
      const { mtime, birthtime } = lstatIfPresent(path) ?? {};
      return !!readDirectoryIfPresent(path)?.length ||
        (!!mtime && !!birthtime && mtime > birthtime);
    },
  };
}

function inReftable(commonDir: string): RefTraces | undefined {
  const indexes = readUpdateIndexes(commonDir);
  if (!indexes) return;
  const first = [...indexes].filter(([, index]) => index === 1).map(([ref]) => ref);
  if (first.join() === "HEAD") return;
  return {
    isAsCloned: (ref) => indexes.get(ref) === 1,
    hasLaterRefs: (folder) =>
      indexes.entries().some(([ref, index]) => index > 1 && ref.startsWith(`${folder}/`)),
  };
}
