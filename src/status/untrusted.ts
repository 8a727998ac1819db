import { readConfig } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import { surelyNamesNoProgram } from "../git/plain_repository.ts";
import type { WorkTree } from "../git/repository.ts";
import { safeStatusSettings } from "../git/trust.ts";
import { type ReadOptions, readWorkTree } from "./read.ts";
import type { StatusSummary } from "./report.ts";

/** git, set to run no program that the repository names. Fails with `untrusted` if it must. */
export async function withoutUntrustedPrograms(git: Git, repository: WorkTree): Promise<Git> {
  if (surelyNamesNoProgram(git)) return git;
  const config = await readConfig(git);
  return git.with({ config: await safeStatusSettings({ git, repository, config }) });
}

/** The summary of a repository that was come across, not asked for. */
export async function readUntrustedStatus(
  git: Git,
  repository: WorkTree,
  options: ReadOptions = {},
): Promise<StatusSummary> {
  const safe = await withoutUntrustedPrograms(git, repository);
  return await readWorkTree(safe, { ...options, skipDetails: true }, () => {}, repository);
}
