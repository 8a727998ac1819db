// Finds the commits of the base that hold a branch's work.
import type { CommitChanges, PathChange, TreeChanges } from "../../git/tree_changes.ts";
import type { BaseCommit, BaseCommits } from "./base_commits.ts";
import type { ObjectCache } from "./object_cache.ts";
import { type BranchChange, isMergeOf, makesSameChange } from "./same_change.ts";

export interface OwnCommit extends CommitChanges, BranchChange {
  readonly date: number;
}

export interface BranchWork {
  /** Those that the base lacks, oldest first, without merges. */
  readonly commits: readonly OwnCommit[];
  /** The whole of the work, where `commits` are not one line that adds up to it. */
  readonly sum?: BranchChange;
}

export interface Search {
  readonly objects: ObjectCache;
  readonly base: BaseCommits;
  /** Whether the branch contains this commit. It then cannot be where the branch landed. */
  isAncestor(commit: BaseCommit): boolean;
  dateOf(commit: BaseCommit): number;
}

export interface Match {
  readonly how: "rebased" | "squashed";
  readonly commit: BaseCommit;
}

/** Consecutive commits of the branch, and the one commit of the base that has their sum. */
interface Run {
  readonly length: number;
  readonly commit: BaseCommit;
  readonly made: TreeChanges;
}

export function matchWork(search: Search, { commits, sum }: BranchWork): Match | undefined {
  const runs = splitIntoRuns(search, commits, sum ? 1 : Infinity);
  if (!runs?.length || (sum && !addUpTo(search, runs, sum))) {
    const squash = sum && findEqual(search, sum, []);
    return squash && { how: "squashed", commit: squash.commit };
  }
  const { commit } = runs.reduce((a, b) => a.commit.order > b.commit.order ? a : b);
  // For a single commit the two differ only in whether the author's date and subject were kept.
  const isRebased = commits.length === 1
    ? commit.authorship === commits[0]!.authorship
    : runs.every(({ length }) => length === 1);
  return { how: isRebased ? "rebased" : "squashed", commit };
}

/** An earlier run is a bound: a file's changes must have landed in the order they were made. */
function findEqual(
  search: Search,
  change: BranchChange,
  earlier: readonly Run[],
): Omit<Run, "length"> | undefined {
  const candidates = search.base.within(change.changes).filter(({ commit, made }) =>
    !earlier.some((run) => run.commit.order >= commit.order && sharePath(run.made, made))
  );
  const identical = candidates.filter(({ made }) =>
    made.size === change.changes.size &&
    [...made].every(([path, { after }]) => after === change.changes.get(path)!.after)
  );
  return [...identical, ...candidates].find(({ commit, made }) =>
    makesSameChange(search.objects, change, commit.id, made) && !search.isAncestor(commit)
  );
}

function sharePath(a: TreeChanges, b: TreeChanges): boolean {
  return a.keys().some((path) => b.has(path));
}

/** Several runs cover a branch that was rebased, squashed twice, or stacked on another. */
function splitIntoRuns(
  search: Search,
  commits: readonly OwnCommit[],
  maxLength: number,
): Run[] | undefined {
  const deadEnds = new Set<number>();
  const found: (Run & { start: number; end: number })[] = [];

  // The sum leaves out what a later commit undid. If the base has that part, it lacks the undoing.
  const hidesUndoing = (start: number, end: number, commit: BaseCommit): boolean =>
    found.some((inner) =>
      inner.start >= start && inner.end < end && inner.commit !== commit &&
      commits.slice(inner.end, end).some(({ changes }) => sharePath(changes, inner.made))
    );

  const from = (start: number, earlier: readonly Run[]): Run[] | undefined => {
    if (start === commits.length) return [...earlier];
    if (deadEnds.has(start)) return;
    const changes = new Map<string, PathChange>();
    for (let end = start + 1; end <= Math.min(commits.length, start + maxLength); end++) {
      const last = commits[end - 1]!;
      addChanges(changes, last.changes);
      const equal = changes.size
        ? findEqual(search, { from: commits[start]!.from, changes }, earlier)
        : end === start + 1 && emptyEqual(search, last);
      if (!equal || hidesUndoing(start, end, equal.commit)) continue;
      // Only its date tells that an empty commit was there to be squashed.
      if (changes.size && !last.changes.size && last.date >= search.dateOf(equal.commit)) continue;
      const run = { ...equal, length: end - start };
      found.push({ ...run, start, end });
      const runs = from(end, [...earlier, run]);
      if (runs) return runs;
    }
    deadEnds.add(start);
  };
  return from(0, []);
}

function emptyEqual(search: Search, own: OwnCommit): Omit<Run, "length"> | undefined {
  const commit = search.base.emptyCommit(own.authorship);
  return commit && !search.isAncestor(commit) ? { commit, made: new Map() } : undefined;
}

function addChanges(sum: Map<string, PathChange>, changes: TreeChanges): void {
  for (const [path, change] of changes) {
    const before = sum.get(path)?.before ?? change.before;
    if (before === change.after) sum.delete(path);
    else sum.set(path, { before, after: change.after });
  }
}

/** A rebase drops merges, and with them whatever was changed in a merge itself. */
function addUpTo(search: Search, runs: readonly Run[], sum: BranchChange): boolean {
  const landed = new Map<string, PathChange>();
  for (const { made } of runs) addChanges(landed, made);
  return landed.size === sum.changes.size && [...sum.changes].every(([path, ours]) => {
    const theirs = landed.get(path);
    return theirs !== undefined && isMergeOf(search.objects, ours, theirs);
  });
}
