// Whether a commit of the base is exactly what merging a change into its parent gives. Patch ids
// will not do: they overlook whitespace, modes and places, and differ when nearby lines do.
import type { PathChange, TreeChanges } from "../../git/tree_changes.ts";
import { areSameLines, mergeLines } from "./line_merge.ts";
import type { ObjectCache } from "./object_cache.ts";

/** The sum of one or more commits of a branch. */
export interface BranchChange {
  /** The commit that it starts from. */
  readonly from: string;
  readonly changes: TreeChanges;
}

/**
 * `made` is what the commit `id` changes, under the paths that the branch has for those files. It
 * must hold nothing but the change: a commit with more could hold what the branch has since undone.
 */
export function makesSameChange(
  objects: ObjectCache,
  { from, changes }: BranchChange,
  id: string,
  made: TreeChanges,
): boolean {
  const misses = objects.misses;
  for (const [path, theirs] of made) {
    const ours = changes.get(path)!;
    const isSame = isMergeOf(objects, ours, theirs) ||
      isEditedRename(objects, ours, theirs, changes, made);
    // After a miss it goes on, so that the blobs of all paths are loaded together.
    if (!isSame && objects.misses === misses) return false;
  }
  if (objects.misses > misses) return false;

  // What the commit leaves alone, the base must have had already.
  return [...changes].every(([path, ours]) => {
    if (made.has(path)) return true;
    const now = objects.changes(from, id)?.get(path)?.after;
    return now !== undefined && isMergeOf(objects, ours, { before: now, after: now });
  });
}

/** The branch moved a file that the base had edited, so the new path has both. */
function isEditedRename(
  objects: ObjectCache,
  ours: PathChange,
  theirs: PathChange,
  changes: TreeChanges,
  made: TreeChanges,
): boolean {
  return !ours.before && !theirs.before && [...made].some(([path, deleted]) => {
    const source = changes.get(path)!;
    return !deleted.after && !source.after && isMergeOf(
      objects,
      { before: source.before, after: ours.after },
      { before: deleted.before, after: theirs.after },
    );
  });
}

/** Whether merging `ours` into `theirs.before` gives `theirs.after`. */
export function isMergeOf(objects: ObjectCache, ours: PathChange, theirs: PathChange): boolean {
  if (theirs.after === ours.after) return true;
  const sides = [ours.before, ours.after, theirs.before, theirs.after];
  if (theirs.before === ours.before || !sides.every((side) => side.startsWith("100"))) return false;
  const modes = sides.map((side) => side.slice(0, 6));
  const ids = sides.map((side) => side.slice(7));
  if (!(isPlainMerge(modes) ?? false)) return false;
  return isPlainMerge(ids) ?? isTextMerge(objects, ids as [string, string, string, string]);
}

/** `undefined` where both sides changed the value. */
function isPlainMerge([base, ours, target, result]: string[]): boolean | undefined {
  if (base === ours || ours === target) return result === target;
  return base === target ? result === ours : undefined;
}

function isTextMerge(objects: ObjectCache, ids: [string, string, string, string]): boolean {
  if (!objects.hasTexts(ids)) return false;
  const [base, ours, target, result] = ids;
  // Nearly every candidate fails this, which costs far less than a merge.
  const { gained, lost } = objects.netLines(target, result);
  const isPlausible = gained.every((line) => objects.text(ours).includes(line)) &&
    lost.every((line) => objects.text(base).includes(line));
  if (!isPlausible) return false;
  // Among repeated lines a diff can be placed in several ways. So each merge is also tried from the
  // last line up, and with the two sides swapped.
  const merges = (...texts: [string, string, string, string]): boolean =>
    [false, true].some((isUpwards) => {
      const [from, one, other, expected] = texts.map((id) =>
        isUpwards ? objects.lines(id).toReversed() : objects.lines(id)
      );
      const merged = mergeLines(from!, one!, other!);
      return merged !== null && areSameLines(merged, expected!);
    });
  return merges(base, ours, target, result) ||
    (target !== result && merges(target, result, base, ours));
}
