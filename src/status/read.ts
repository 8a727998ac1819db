// The status of one work tree.
import { inBackground } from "../base/async.ts";
import { GitgaugeError, hasCode } from "../base/errors.ts";
import { lstatIfPresent, unlessDenied } from "../base/files.ts";
import { exactName, nameFields } from "../base/names.ts";
import { meansIncompleteStatus } from "../git/complaints.ts";
import { readConfig } from "../git/config.ts";
import { fetchedFrom, readFetchedRefs } from "../git/fetch_head.ts";
import type { Git } from "../git/git.ts";
import { type Operation, readOperation } from "../git/operation.ts";
import { stashCount } from "../git/refs.ts";
import { configuredUpstream } from "../git/remotes.ts";
import { commonDirectory, type WorkTree } from "../git/repository.ts";
import type { GitStatusOptions } from "../git/status.ts";
import type { PorcelainRecord, StatusEntry } from "../porcelain/records.ts";
import { trueHead, trueUpstream } from "./head.ts";
import { readDetailedOperation } from "./operation.ts";
import { type RunningStatus, startStatus } from "./records.ts";
import type { AnySummary, EntryKind, StatusSummary } from "./report.ts";
import { SummaryBuilder } from "./summary_builder.ts";

/** What to ask about one work tree. */
export interface WorkTreeOptions extends GitStatusOptions {
  /** Keep only these entries. Naming `untracked` or `ignored` also makes git look for them. */
  readonly only?: readonly EntryKind[];
  /** Add `lines` to the report and to each changed entry. */
  readonly lines?: boolean;
  /** Also count the commits of HEAD that are on no remote. */
  readonly unpushed?: boolean;
}

export interface ReadOptions extends WorkTreeOptions {
  /** Kinds that the caller must hear of, whatever the configuration hides. */
  readonly needs?: readonly string[];
  /** Saves processes where `fetchedAt` and the details of an operation are not shown. */
  readonly skipDetails?: boolean;
  /** Only what `git status` itself prints will be read, so nothing more is asked. */
  readonly skipFollowUps?: boolean;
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
  if (needs.includes("markers")) needs.push("untracked");
  const ignored = options.ignored ?? (needs.includes("ignored") || undefined);
  if (options.untracked || !(needs.includes("untracked") || needs.includes("ignored"))) {
    return { ...options, ignored };
  }
  const configured = (await readConfig(git)).get("status.showuntrackedfiles");
  return { ...options, ignored, untracked: configured === "all" ? "all" : "normal" };
}

export async function startReading(
  git: Git,
  options: ReadOptions,
  known?: WorkTree,
): Promise<RunningStatus> {
  const running = await startStatus(git, await withNeededKinds(git, options), known);
  if (!options.lines) return running;
  const counter = inBackground((await import("./lines.ts")).lineCounter(git, options));
  async function* batches(): AsyncGenerator<PorcelainRecord[]> {
    for await (const records of running.batches) yield records.map(await counter);
  }
  return { ...running, batches: batches() };
}

export async function readWorkTree(
  git: Git,
  options: ReadOptions,
  onEntries: OnEntries,
  known?: WorkTree,
): Promise<StatusSummary> {
  // Only what this command says can count against its answer.
  const scanning = git.withoutWarnings();
  const { repository, batches } = await startReading(scanning, options, known);
  const facts = inBackground(readFacts(git, repository, options));
  const builder = new SummaryBuilder(options.only);
  const needsDeepChecks = options.needs?.some((need) =>
    need === "markers" || need === "pull-blocked"
  );
  const kept: StatusEntry[][] = [];
  for await (const records of batches) {
    const entries = builder.add(records);
    if (needsDeepChecks) kept.push(entries);
    await onEntries(entries, repository);
  }
  scanning.warnings.forEach((line) => git.warnings.add(line));
  const printed = builder.summary();
  const complete = ![...scanning.warnings].some(meansIncompleteStatus);
  const summary = {
    ...printed,
    ...nameFields("root", repository.root),
    ...await facts,
    stash: printed.stash || (options.skipFollowUps ? 0 : await unprintedStashes(git, repository)),
    ...options.lines && { lines: builder.lines },
    shallow: repository.shallow,
    clean: printed.clean && complete,
    complete,
  };
  const history = options.skipFollowUps ? {} : await readHistory(git, repository, summary, options);
  const deep = needsDeepChecks && {
    deepFindings: await (await import("./deep_checks.ts"))
      .runDeepChecks(git, repository, { ...summary, ...history }, kept.flat(), options.needs!),
  };
  return { ...summary, ...history, ...deep, warnings: [...git.warnings] };
}

/** git before 2.35 prints no count. */
async function unprintedStashes(git: Git, { gitDir }: WorkTree): Promise<number> {
  const log = unlessDenied(() =>
    gitDir.isWellFormed() && lstatIfPresent(`${commonDirectory(gitDir)}/logs/refs/stash`)
  );
  return log === null ? 0 : await stashCount(git);
}

/** What `git status --porcelain` does not tell. */
async function readFacts(
  git: Git,
  repository: WorkTree,
  options: ReadOptions,
): Promise<{ operation?: Operation | null }> {
  if (options.skipFollowUps) return {};
  // The last fetch and an upstream that git does not print would otherwise wait for it.
  if (!options.skipDetails) inBackground(readConfig(git));
  try {
    return {
      operation: await (options.skipDetails ? readOperation : readDetailedOperation)(
        git,
        repository.gitDir,
      ),
    };
  } catch (error) {
    if (!(error instanceof GitgaugeError) || !hasCode(error, "permission-denied")) throw error;
    git.warnings.add(`${OPERATION_UNKNOWN}: ${error.message}`.toWellFormed());
    return {};
  }
}

/** How HEAD stands to the remotes. */
async function readHistory(
  git: Git,
  repository: WorkTree,
  printed: StatusSummary,
  options: ReadOptions,
): Promise<Partial<StatusSummary>> {
  const { head, headState } = await trueHead(git, printed, options.asGitPrints);
  const needsBehind = !!options.needs?.includes("behind");
  const upstream = options.asGitPrints
    ? printed.upstream
    : await trueUpstream(git, repository, { head, headState }, printed.upstream, needsBehind);
  const ref = head.branch === null
    ? null
    : `refs/heads/${exactName(head.branch, head.branchBase64)}`;
  return {
    head,
    headState,
    upstream,
    fetchedAt: options.skipDetails ? null : await lastFetch(git, repository, ref, upstream?.state),
    ...options.unpushed &&
      await readUnpushed(git, repository, { name: ref, commit: head.commit, upstream }, options),
  };
}

async function readUnpushed(
  git: Git,
  repository: WorkTree,
  { name, commit, upstream }:
    & Pick<StatusSummary, "upstream">
    & Record<"name" | "commit", string | null>,
  { needs }: ReadOptions,
): Promise<Pick<AnySummary, "unpushed" | "unpushedDoubt" | "risk">> {
  const { countUnpushed, unpushedDoubt } = await import("../history/unpushed.ts");
  const unpushed = commit ? await countUnpushed(git, repository, { name, commit }) : 0;
  if (!commit || unpushed === 0) return { unpushed };
  const doubt = await unpushedDoubt(git, name);
  const [assessed] = needs?.includes("unpushed")
    ? await (await import("../branches/at_risk.ts"))
      .assessRisks(git, repository, [{ name, commit, doubt, upstream }])
    : [];
  return { unpushed, ...doubt && { unpushedDoubt: doubt }, ...assessed && { risk: assessed.risk } };
}

/** A fetch of another remote, or of another branch alone, says nothing about this upstream. */
async function lastFetch(
  git: Git,
  { gitDir }: WorkTree,
  branch: string | null,
  upstreamState: string | undefined,
): Promise<string | null> {
  const fetched = readFetchedRefs(gitDir);
  if (!branch || !upstreamState || fetched.length === 0) return fetched[0]?.at ?? null;
  const config = await readConfig(git);
  const upstream = configuredUpstream(config, branch);
  return upstream && fetchedFrom(fetched, config, upstream.remote)
        .find(({ ref }) => upstreamState === "gone" || ref === upstream.ref)?.at || null;
}
