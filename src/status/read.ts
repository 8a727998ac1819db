// The status of one work tree.
import { inBackground } from "../base/async.ts";
import { type Comparison, counted } from "../base/comparison.ts";
import { GitgaugeError, hasCode, unless } from "../base/errors.ts";
import { exactName, nameFields } from "../base/names.ts";
import { type FetchRecord, fetchRecords, lastFetchOf, remoteUrl } from "../git/fetch.ts";
import { type Git, MAY_BE_ABSENT } from "../git/git.ts";
import { skippedPath } from "../git/messages.ts";
import { type Operation, readOperation } from "../git/operation.ts";
import { headRef, resolveCommit, stashCount } from "../git/refs.ts";
import { locateWorkTree, type WorkTree } from "../git/repository.ts";
import { type GitStatusOptions, STASH_HEADER_SINCE, statusRecords } from "../git/status.ts";
import { DETACHED, type PorcelainRecord, type StatusEntry } from "../porcelain/records.ts";
import type { AnySummary, EntryKind, StatusSummary } from "./report.ts";
import { Tally } from "./tally.ts";

/** What to ask about one work tree. */
export interface WorkTreeOptions extends GitStatusOptions {
  /** Keep only these entries. Naming `untracked` or `ignored` also makes git look for them. */
  readonly only?: readonly EntryKind[];
  /** Also count the commits of HEAD that are on no remote. */
  readonly unpushed?: boolean;
}

export interface ReadOptions extends WorkTreeOptions {
  /** Kinds that the caller must hear of, whatever the configuration hides. */
  readonly needs?: readonly string[];
  /** Saves a process where `fetchedAt` is not shown. */
  readonly skipFetchTime?: boolean;
  /** For git's own formats: the upstream is the one that git printed, right or not. */
  readonly asGitPrints?: boolean;
}

export type OnEntries = (
  entries: StatusEntry[],
  repository: WorkTree | null,
) => void | Promise<void>;

export const OPERATION_UNKNOWN = "warning: the operation under way and the last fetch are unknown";

/** Kinds that were asked for by name are looked for, whatever the configuration hides. */
async function withNeededKinds(git: Git, options: ReadOptions): Promise<ReadOptions> {
  const needs = [...options.only ?? [], ...options.needs ?? []];
  const ignored = options.ignored ?? (needs.includes("ignored") || undefined);
  if (options.untracked || !(needs.includes("untracked") || needs.includes("ignored"))) {
    return { ...options, ignored };
  }
  const configured = await git.text(["config", "status.showUntrackedFiles"], MAY_BE_ABSENT);
  return { ...options, ignored, untracked: configured === "all" ? "all" : "normal" };
}

export interface Scan {
  readonly repository: WorkTree;
  readonly batches: AsyncIterable<PorcelainRecord[]>;
}

/** The scan takes longest, so it starts first; but not being in a repository explains more. */
export async function startScan(git: Git, options: ReadOptions, known?: WorkTree): Promise<Scan> {
  const records = statusRecords(git, await withNeededKinds(git, options));
  const first = inBackground(records.next());
  async function* batches(): AsyncGenerator<PorcelainRecord[]> {
    const { done, value } = await first;
    if (!done) yield value;
    yield* records;
  }
  return { repository: known ?? await locateWorkTree(git), batches: batches() };
}

export async function readWorkTree(
  git: Git,
  options: ReadOptions,
  onEntries: OnEntries,
  known?: WorkTree,
): Promise<StatusSummary> {
  const { repository, batches } = await startScan(git, options, known);
  const facts = inBackground(readFacts(git, repository, options));
  const tally = new Tally(options.only);
  for await (const records of batches) await onEntries(tally.add(records), repository);
  return await summarise(git, repository, tally, await facts, options);
}

/** What `git status --porcelain` does not tell. */
interface Facts {
  readonly operation: Operation | null;
  readonly stash?: number;
  readonly fetches: readonly FetchRecord[];
  readonly url: string;
}

async function readFacts(git: Git, repository: WorkTree, options: ReadOptions): Promise<Facts> {
  const stash = repository.gitVersion < STASH_HEADER_SINCE ? await stashCount(git) : undefined;
  try {
    const operation = await readOperation(git, repository.gitDir);
    const fetches = options.skipFetchTime ? [] : fetchRecords(repository.gitDir);
    return { operation, stash, fetches, url: fetches.length ? await remoteUrl(git) : "" };
  } catch (error) {
    if (!(error instanceof GitgaugeError) || !hasCode(error, "permission-denied")) throw error;
    git.warnings.add(`${OPERATION_UNKNOWN}: ${error.message}`.toWellFormed());
    return { operation: null, stash, fetches: [], url: "" };
  }
}

/** What git prints, with exit code 0, when the current branch's ref is damaged. */
const UNREADABLE_HEAD = "(unknown)";

async function confirmHead(git: Git): Promise<void> {
  if (await unless(["git-failed"], headRef(git)) === `refs/heads/${UNREADABLE_HEAD}`) return;
  throw new GitgaugeError("git-failed", "the current branch is damaged: it names no commit");
}

async function trueUpstream(
  git: Git,
  { upstream, headState }: AnySummary,
  isDetached: boolean,
  options: ReadOptions,
): Promise<Comparison | null> {
  if (!upstream || options.asGitPrints) return upstream;
  // Detached at a tag, git prints the upstream of a branch that has the tag's name.
  if (isDetached) return null;
  if (headState !== "unborn" || !options.needs?.includes("behind")) return upstream;
  const tip = await unless(["git-failed"], resolveCommit(git, "@{upstream}"));
  const behind = tip ? Number(await git.text(["rev-list", "--count", tip, "--"])) : 0;
  return behind ? counted(exactName(upstream.name, upstream.nameBase64), 0, behind) : upstream;
}

async function summarise(
  git: Git,
  repository: WorkTree,
  tally: Tally,
  { operation, stash, fetches, url }: Facts,
  options: ReadOptions,
): Promise<StatusSummary> {
  const told = tally.summary();
  const { branch, commit } = told.head;
  if (branch === UNREADABLE_HEAD) await confirmHead(git);
  // git prints the same for a branch that is really called that.
  const isOddlyNamed = told.headState === "detached" && await headRef(git) !== null;
  const isDetached = told.headState === "detached" && !isOddlyNamed;
  const upstream = await trueUpstream(git, told, isDetached, options);
  const unpushed = options.unpushed && commit
    ? await (await import("../history/count.ts")).countUnpushed(git, commit)
    : 0;
  const warnings = [...git.warnings];
  const complete = warnings.every((line) => skippedPath(line) === undefined);
  return {
    ...told,
    ...nameFields("root", repository.root),
    ...isOddlyNamed &&
      { head: { branch: DETACHED, commit }, headState: commit ? "branch" : "unborn" },
    ...options.unpushed && { unpushed },
    upstream,
    operation,
    stash: stash ?? told.stash,
    shallow: repository.shallow,
    fetchedAt: upstream ? lastFetchOf(upstream, url, fetches) : fetches[0]?.at ?? null,
    clean: told.clean && complete,
    complete,
    warnings,
  };
}
