// What a merge would give, without making it in the user's repository.
import type { Git } from "../../git/git.ts";
import { MERGE_TREE_SINCE } from "../../git/merge_tree.ts";
import type { Repository } from "../../git/repository.ts";
import type { CompareMerge } from "./comparison.ts";
import { fileByFileComparer } from "./file_by_file.ts";
import { gitComparer } from "./with_git.ts";

/** Uses git's own merge wherever it can. */
export function mergeComparer(git: Git, repository: Repository): CompareMerge {
  const [withGit, fileByFile] = [gitComparer(git, repository), fileByFileComparer(git)];
  return async (...question) =>
    await git.version() >= MERGE_TREE_SINCE && await withGit(...question) ||
    await fileByFile(...question);
}
