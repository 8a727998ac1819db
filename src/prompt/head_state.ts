// What is quick to learn in any repository, and runs nothing that the repository names.
import { nameFields } from "../base/names.ts";
import type { Git } from "../git/git.ts";
import { readOperation } from "../git/operation.ts";
import {
  currentBranch,
  headFromFiles,
  resolveCommit,
  shortRefName,
  tagAtHead,
} from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import type { Head } from "../status/report.ts";
import type { KnownStatus } from "./state.ts";

export function toHead({ branch, commit }: { branch: string | null; commit: string | null }): Head {
  return { ...nameFields("branch", branch && shortRefName(branch)), commit };
}

export async function readHeadState(
  git: Git,
  { gitDir }: Repository,
): Promise<{ known: KnownStatus; tag: string | null }> {
  const fromFiles = headFromFiles(gitDir);
  const [branch, commit, operation, tag] = await Promise.all([
    fromFiles ? fromFiles.branch : currentBranch(git),
    fromFiles?.commit ?? resolveCommit(git, "HEAD"),
    readOperation(git, gitDir),
    tagAtHead(git),
  ]);
  return { known: { head: toHead({ branch, commit }), operation }, tag };
}
