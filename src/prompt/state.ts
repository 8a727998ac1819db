// What a prompt shows, and the questions to git behind it.
import { inBackground } from "../base/async.ts";
import { hasCode, nonFatalMessage } from "../base/errors.ts";
import { nameFields } from "../base/names.ts";
import { readBranches } from "../branches/branches.ts";
import type { Git } from "../git/git.ts";
import { readOperation } from "../git/operation.ts";
import { currentBranch, resolveCommit, shortRefName, stashCount, tagAtHead } from "../git/refs.ts";
import type { WorkTree } from "../git/repository.ts";
import { type OpenedRepository, safeStatusSettings } from "../git/trust.ts";
import { readWorkTree } from "../status/read.ts";
import type { StatusSummary } from "../status/report.ts";

export type Known =
  & Pick<StatusSummary, "head" | "operation">
  & Partial<Pick<StatusSummary, "upstream" | "stash" | "counts" | "complete">>;

/** Empty outside a work tree. */
export interface PromptState {
  readonly known?: Known;
  readonly tag?: string | null;
  /** A newer answer is on its way. */
  readonly isStale?: boolean;
  readonly isUnscanned?: boolean;
  /** Why it was not scanned, if that was not the user's own wish. */
  readonly notice?: string;
  readonly error?: string;
}

/** The settings with which to scan, or else that there is to be no scan. */
export type Permit = { readonly settings: readonly string[] } | {
  readonly settings?: never;
  readonly notice?: string;
};

export function wantsScan({ config }: OpenedRepository): boolean {
  return config.flag("gitgauge.promptscan") !== false;
}

export async function permitFor(
  top: OpenedRepository,
  family?: readonly OpenedRepository[],
): Promise<Permit> {
  try {
    return wantsScan(top) ? { settings: await safeStatusSettings(top, family) } : {};
  } catch (error) {
    if (hasCode(error, "untrusted")) return { notice: nonFatalMessage(error) };
    throw error;
  }
}

export async function readState(
  git: Git,
  repository: WorkTree,
  permit: Permit,
): Promise<PromptState> {
  if (permit.settings) {
    const safe = git.with({ config: permit.settings });
    const summary = inBackground(readWorkTree(safe, { skipFetchTime: true }, () => {}, repository));
    const tag = await tagAtHead(git);
    return { known: await summary, tag };
  }
  const [{ known, tag }, { branches }, stash] = await Promise.all([
    readHead(git, repository),
    readBranches(git, { current: true }, repository),
    stashCount(git),
  ]);
  const upstream = branches[0]?.upstream ?? null;
  return { known: { ...known, upstream, stash }, tag, isUnscanned: true, notice: permit.notice };
}

/** What is quick to learn in any repository, and runs nothing that the repository names. */
export async function readHead(
  git: Git,
  { gitDir }: WorkTree,
): Promise<{ known: Known; tag: string | null }> {
  const [ref, commit, operation, tag] = await Promise.all([
    currentBranch(git),
    resolveCommit(git, "HEAD"),
    readOperation(git, gitDir),
    tagAtHead(git),
  ]);
  return {
    known: { head: { ...nameFields("branch", ref && shortRefName(ref)), commit }, operation },
    tag,
  };
}

/** The branch is still worth showing when the scan has failed. */
export async function failedState(
  git: Git,
  repository: WorkTree | undefined,
  cause: unknown,
): Promise<PromptState> {
  const head = repository && await readHead(git, repository).catch(() => undefined);
  git.scope.signal.throwIfAborted();
  return { ...head, error: cause instanceof Error ? cause.message : String(cause) };
}
