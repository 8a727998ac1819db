// What is quick to learn in any repository, and runs nothing that the repository names.
import { nameFields } from "../base/names.ts";
import { currentBranch, resolveCommit, tagAtHead } from "../git/commands/revisions.ts";
import { shortRefName } from "../git/config/ref_names.ts";
import { headFromFiles } from "../git/files/head.ts";
import { surelyHasNoTags } from "../git/files/shortcuts.ts";
import { readOperation } from "../git/repository/operation.ts";
import type { Repository } from "../git/repository/repository.ts";
import type { Head } from "../status/report.ts";
import type { KnownStatus } from "./state.ts";

export function toHead({ branch, commit }: { branch: string | null; commit: string | null }): Head {
  return { ...nameFields("branch", branch && shortRefName(branch)), commit };
}

export async function currentTag(repository: Repository): Promise<string | null> {
  const plain = repository.plain();
  return plain && surelyHasNoTags(plain) ? null : await tagAtHead(repository.git);
}

export async function readHeadState(
  repository: Repository,
): Promise<{ known: KnownStatus; tag: string | null }> {
  const [{ git }, { gitDir }] = [repository, await repository.location()];
  const fromFiles = headFromFiles(gitDir);
  const [branch, commit, operation, tag] = await Promise.all([
    fromFiles ? fromFiles.branch : currentBranch(git),
    fromFiles?.commit ?? resolveCommit(git, "HEAD"),
    readOperation(git, gitDir),
    currentTag(repository),
  ]);
  return { known: { head: toHead({ branch, commit }), operation }, tag };
}
