// What a merge would give, without making it in the user's repository.
import { MERGE_TREE_SINCE } from "../../git/commands/merge_tree.ts";
import type { RepositoryLocation } from "../../git/files/git_directory.ts";
import type { Git } from "../../git/run/git.ts";
import type { CompareMerge } from "./comparison.ts";
import { fileByFileComparer } from "./file_by_file.ts";
import { gitComparer } from "./with_git.ts";

/** Larger files are mostly lock files, where a second look costs much and finds nothing. */
const SECOND_LOOK_BYTES = 64 * 1024;

/** Uses git's own merge wherever it can. */
export function mergeComparer(git: Git, repository: RepositoryLocation): CompareMerge {
  const [withGit, fileByFile] = [gitComparer(git, repository), fileByFileComparer(git)];
  const smallFiles = fileByFileComparer(git, SECOND_LOOK_BYTES);
  return async (change, into, expected) => {
    const result = await git.version() >= MERGE_TREE_SINCE && await withGit(change, into, expected);
    if (!result) return await fileByFile(change, into, expected);
    // git stops at lines that are next to each other, even where one side has all of the other's.
    const isKept = result === "conflict" && into === expected &&
      await smallFiles(change, into, expected) === "same";
    return isKept ? "same" : result;
  };
}
