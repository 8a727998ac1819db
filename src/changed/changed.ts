// The files that a branch changes. People skip tests on an empty list, so every doubt is an error.
import { inBackground } from "../base/async.ts";
import { reasonIn } from "../base/diagnostics.ts";
import { GitgaugeError, usageError } from "../base/errors.ts";
import { isSymlink, lstatIfPresent, unlessDenied } from "../base/files.ts";
import { nameFields } from "../base/names.ts";
import { ancestry, isWithin, join } from "../base/paths.ts";
import { type Difference, statusOf } from "../git/commands/diff.ts";
import { resolveCommit } from "../git/commands/revisions.ts";
import type { Repository } from "../git/repository/repository.ts";
import { meansIncompleteStatus } from "../git/run/complaints.ts";
import type { LineCount } from "../porcelain/records.ts";
import { warnOfUnknownPaths } from "../status/unknown_paths.ts";
import { trackedDifferences } from "./differences.ts";
import { findForkPoint } from "./fork_point.ts";
import type { ChangedFile, ChangedOptions, ChangedReport, FileChange } from "./report.ts";
import { hasUnindexed, untrackedFiles, withUntracked } from "./untracked.ts";

const CHANGES: Readonly<Record<string, FileChange>> = {
  A: "added",
  M: "modified",
  D: "deleted",
  R: "renamed",
};

export async function readChanged(
  repository: Repository,
  options: ChangedOptions,
): Promise<ChangedReport> {
  const { committed, pathspecs = [], only, existing, lines = false, fetch = false } = options;
  const unknown = only?.find((change) => !Object.values(CHANGES).includes(change));
  if (unknown !== undefined) throw usageError(`'${unknown}' is no kind of change`);
  inBackground(repository.config());
  inBackground(repository.branches());
  const { root } = await (committed ? repository.location() : repository.workTree());

  // Only what these commands say can count against the list.
  const reading = repository.withOwnDiagnostics();
  const untracked = committed ? [] : inBackground(untrackedFiles(reading, pathspecs));
  const { head, ...base } = await findForkPoint(repository, options);
  const commits = committed ? [base.mergeBase, head] : [base.mergeBase];
  const diff = { commits, pathspecs, countsLines: lines };
  let tracked = await trackedDifferences(reading, diff, fetch);
  if (hasUnindexed(tracked, await untracked)) {
    tracked = await trackedDifferences(reading, { ...diff, needsIds: true }, fetch);
  }
  const all = await withUntracked(reading, tracked, await untracked, lines);
  const complaint = [...reading.diagnostics].find(meansIncompleteStatus);
  if (complaint) {
    const message = `git could not read all of the files: ${reasonIn(complaint)}`;
    throw new GitgaugeError("git-failed", message, { stderr: complaint.message });
  }
  repository.diagnostics.add(reading.diagnostics);
  if (root !== null) await checkPathspecs(repository, pathspecs, all.length === 0);

  const entries = all
    .filter((each) => !only?.length || only.includes(changeOf(each)))
    .filter((each) => !existing || exists(root, each))
    .map(entryOf);
  return {
    base,
    ...lines && { lines: sumOfLines(entries) },
    warnings: repository.diagnostics.lines(),
    entries,
  };
}

/** git finds no change under a mistyped path, or under one that leads into a submodule or a symlink. */
async function checkPathspecs(
  repository: Repository,
  pathspecs: readonly string[],
  isListEmpty: boolean,
): Promise<void> {
  for (const path of pathspecs) {
    const looking = repository.withOwnDiagnostics();
    await warnOfUnknownPaths(looking, [path]);
    if (looking.diagnostics.has("path-in-nested-repository")) {
      const message = `'${path}' is inside another repository: name that repository as a whole`;
      throw new GitgaugeError("bad-path", message);
    }
    if (!isListEmpty) continue;
    const { root, prefix } = await repository.workTree();
    const above = ancestry(join(join(root, prefix), path.replace(/\/$/, "/."))).slice(1);
    if (
      above.some((each) => each.length > root.length && isWithin(each, root) && isSymlink(each))
    ) {
      throw new GitgaugeError("bad-path", `'${path}' leads through a symlink: name its real path`);
    }
    if (looking.diagnostics.has("unknown-path") && await resolveCommit(repository.git, path)) {
      throw usageError(`'${path}' is a revision, not a path: pass it as --base=${path}`);
    }
    repository.diagnostics.add(looking.diagnostics);
  }
}

function changeOf({ raw }: Difference): FileChange {
  return CHANGES[statusOf(raw)] ?? "modified";
}

/** A sparse checkout, or an edit since the last commit, can leave a changed file off the disk. */
function exists(root: string | null, difference: Difference): boolean {
  if (changeOf(difference) === "deleted") return false;
  const path = root === null ? undefined : join(root, difference.path);
  return !path?.isWellFormed() || unlessDenied(() => lstatIfPresent(path)) !== null;
}

function entryOf(difference: Difference): ChangedFile {
  const { path, from, lines } = difference;
  const change = changeOf(difference);
  // Most entries are of this form, and it is several times faster to build.
  if (from === undefined && lines === undefined && path.isWellFormed()) return { path, change };
  return {
    ...nameFields("path", path),
    change,
    ...from !== undefined && nameFields("from", from),
    ...lines !== undefined && { lines },
  };
}

function sumOfLines(entries: readonly ChangedFile[]): LineCount {
  const sum = (side: keyof LineCount): number =>
    entries.reduce((total, { lines }) => total + (lines?.[side] ?? 0), 0);
  return { added: sum("added"), deleted: sum("deleted") };
}
