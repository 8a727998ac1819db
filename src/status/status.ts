import type { Git } from "../git/git.ts";
import { locateWorkTree, type WorkTree } from "../git/repository.ts";
import type { CallOptions } from "../git/process/scope.ts";
import type { StatusEntry } from "../porcelain/records.ts";
import { type OnEntries, type ReadOptions, readWorkTree, type WorkTreeOptions } from "./read.ts";
import type { AnySummary, StatusSummary } from "./report.ts";

/** Options of {@linkcode status}. */
export interface StatusOptions extends CallOptions, WorkTreeOptions {
  /** Give each checked-out submodule, at any depth, its own status. */
  readonly recurseSubmodules?: boolean;
  /** Fetch the current branch's remote first. */
  readonly fetch?: boolean;
}

/** A status from git or from saved output. `defaults` yield to what the user asked for. */
export type StatusReader = (onEntries: OnEntries, defaults?: ReadOptions) => Promise<AnySummary>;

export async function fetchIfAsked(git: Git, options: StatusOptions): Promise<void> {
  if (!options.fetch) return;
  const { fetchDefault } = await import("../git/fetch/fetch.ts");
  await fetchDefault(git, await locateWorkTree(git));
}

/** Hands over the entries as they come, and returns all the rest. */
export async function readStatus(
  git: Git,
  options: StatusOptions & ReadOptions,
  onEntries: OnEntries,
  known?: WorkTree,
): Promise<StatusSummary> {
  await fetchIfAsked(git, options);
  if (options.pathspecs?.length && !options.asGitPrints) {
    await (await import("./unknown_paths.ts")).warnOfUnknownPaths(
      git,
      options.pathspecs,
      options.recurseSubmodules,
    );
  }
  if (!options.recurseSubmodules) return await readWorkTree(git, options, onEntries, known);
  const { readRecursively } = await import("./submodules.ts");
  return await readRecursively(git, options, onEntries);
}

/** The whole report, for callers that can afford to hold it. */
export async function withEntries<Summary extends AnySummary>(
  read: (onEntries: OnEntries) => Promise<Summary>,
): Promise<Summary & { entries: StatusEntry[] }> {
  const batches: StatusEntry[][] = [];
  const summary = await read((entries) => void batches.push(entries));
  return { ...summary, entries: batches.flat() };
}
