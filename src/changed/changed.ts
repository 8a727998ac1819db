// The files that a branch changes. People skip tests on an empty list, so every doubt is an error.
import { inBackground } from "../base/async.ts";
import { reasonIn } from "../base/diagnostics.ts";
import { GitgaugeError, usageError } from "../base/errors.ts";
import { lstatIfPresent, unlessDenied } from "../base/files.ts";
import { nameFields } from "../base/names.ts";
import { join } from "../base/paths.ts";
import { type Difference, statusOf } from "../git/commands/diff.ts";
import type { Repository } from "../git/repository/repository.ts";
import { meansIncompleteStatus } from "../git/run/complaints.ts";
import type { LineCount } from "../porcelain/records.ts";
import { trackedDifferences } from "./differences.ts";
import { findForkPoint } from "./fork_point.ts";
import { checkPathspecs } from "./pathspec_check.ts";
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
  const { head, isFromCi, ...base } = await findForkPoint(repository, options);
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
  if (root !== null) {
    await checkPathspecs(repository, pathspecs, { ...base, isListEmpty: all.length === 0 });
  }
  if (isFromCi && base.commit === head && all.length === 0) {
    const message =
      `HEAD is the pull request's target, '${base.name}': check out the pull request ` +
      "itself, or name the base with --base";
    throw new GitgaugeError("bad-ref", message);
  }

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
