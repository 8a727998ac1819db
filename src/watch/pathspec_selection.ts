// Which paths to ask git about, so that its answer and the old entries add up to a whole status.
import { compareNames, exactName, exactPath } from "../base/names.ts";
import type { IndexSnapshot } from "../git/files/index_snapshot.ts";
import type { StatusEntry } from "../porcelain/records.ts";
import { isAtOrBelow, parentPath } from "./watched_directories.ts";

/** git tries every pathspec on every entry of the index. */
const MAX_PATHSPECS = 16;

/** An untracked directory comes without its final slash. */
function pathOf(entry: StatusEntry): string {
  return exactPath(entry).replace(/\/$/, "");
}

/** A rename has two. */
function pathsOf(entry: StatusEntry): string[] {
  const from = entry.kind === "changed" ? exactName(entry.from, entry.fromBase64) : undefined;
  return from === undefined ? [pathOf(entry)] : [pathOf(entry), from];
}

function isInScope(entry: StatusEntry, scope: ReadonlySet<string>): boolean {
  return pathsOf(entry).some((path) => isAtOrBelow(path, scope));
}

/** Paths that cover the changed ones. `null` if a scan of everything costs about as much. */
export function choosePathspecs(
  changed: Iterable<string>,
  index: IndexSnapshot,
  entries: readonly StatusEntry[],
): Set<string> | null {
  const untracked = new Set(entries.filter(({ kind }) => kind === "untracked").map(pathOf));
  // git shows an untracked directory as one entry, but not when it is asked about a path inside.
  const widened = (path: string): string => {
    for (let end = 0; (end = path.indexOf("/", end + 1)) !== -1;) {
      const directory = path.slice(0, end);
      if (untracked.has(directory) || index.countUnder(directory) === 0) return directory;
    }
    return path;
  };
  const passable = (path: string): string =>
    path.isWellFormed() ? path : passable(parentPath(path));
  let scope = outermost(Array.from(changed, (path) => passable(widened(path))));
  while (scope.size > MAX_PATHSPECS) {
    const depthOf = (path: string): number => path.split("/").length;
    const deepest = Math.max(...Array.from(scope, depthOf));
    scope = outermost(
      Array.from(scope, (path) => depthOf(path) === deepest ? parentPath(path) : path),
    );
  }
  const covered = scope.values().reduce((sum, path) => sum + index.countUnder(path), 0);
  return scope.has("") || (covered > 1000 && covered > index.size / 2) ? null : scope;
}

function outermost(paths: readonly string[]): Set<string> {
  const all = new Set(paths);
  return new Set(all.values().filter((path) => path === "" || !isAtOrBelow(parentPath(path), all)));
}

/** Whether the old status has an entry at, below or above the path. */
export function touchesEntry(path: string, entries: readonly StatusEntry[]): boolean {
  const [scope, slashed] = [new Set([path]), `${path}/`];
  return entries.some((entry) =>
    isInScope(entry, scope) || slashed.startsWith(`${pathOf(entry)}/`)
  );
}

/**
 * git pairs deleted paths with added ones across the whole tree. If a path in the scope could be
 * paired, all such paths must be asked about together. Returns those that the scope lacks.
 */
export function missingRenamePartners(
  scope: ReadonlySet<string>,
  old: readonly StatusEntry[],
  fresh: readonly StatusEntry[],
  findsCopies: boolean,
): string[] {
  const sources = findsCopies ? "DRCMT" : "DR";
  return [0, 1].flatMap((side) => {
    const having = (letters: string) => (entry: StatusEntry): boolean =>
      entry.kind === "changed" && letters.includes(entry.xy.charAt(side));
    const pairable = [...old, ...fresh].filter(having(`${sources}AC`));
    const mayPair = pairable.some(having(sources)) && pairable.some(having("ARC"));
    if (!mayPair || !pairable.some((entry) => isInScope(entry, scope))) return [];
    return pairable.flatMap(pathsOf).filter((path) => !isAtOrBelow(path, scope));
  });
}

/** The paths of the entries that are in only one of the lists. */
export function differingPaths(a: readonly StatusEntry[], b: readonly StatusEntry[]): Set<string> {
  const onlyIn = (ours: readonly StatusEntry[], theirs: readonly StatusEntry[]): string[] => {
    const texts = new Set(theirs.map((entry) => JSON.stringify(entry)));
    return ours.filter((entry) => !texts.has(JSON.stringify(entry))).flatMap(pathsOf);
  };
  return new Set([...onlyIn(a, b), ...onlyIn(b, a)]);
}

const KIND_ORDER = { changed: 0, unmerged: 1, untracked: 2, ignored: 3 };

/** The old entries outside the scope and the fresh ones, in git's order. */
export function mergeEntries(
  scope: ReadonlySet<string>,
  old: readonly StatusEntry[],
  fresh: readonly StatusEntry[],
): StatusEntry[] {
  return [...old.filter((entry) => !isInScope(entry, scope)), ...fresh].sort((a, b) =>
    KIND_ORDER[a.kind] - KIND_ORDER[b.kind] || compareNames(exactPath(a), exactPath(b))
  );
}
