// How many lines each change adds and deletes.
import { exactPath } from "../base/names.ts";
import { diffCommand, type Side } from "../git/diff.ts";
import type { Git } from "../git/git.ts";
import type { GitStatusOptions } from "../git/status.ts";
import type { LineCount, PorcelainRecord } from "../porcelain/records.ts";

/** Gives a function that adds `lines` to a changed entry. */
export async function lineCounter(
  git: Git,
  options: GitStatusOptions,
): Promise<(record: PorcelainRecord) => PorcelainRecord> {
  const [staged, unstaged] = await Promise.all([
    countSide(git, "staged", options),
    countSide(git, "unstaged", options),
  ]);
  return (record) => {
    if (record.kind !== "changed") return record;
    const path = exactPath(record);
    return {
      ...record,
      lines: {
        staged: record.staged && staged.get(path) || null,
        unstaged: record.unstaged && unstaged.get(path) || null,
      },
    };
  };
}

async function countSide(
  git: Git,
  side: Side,
  options: GitStatusOptions,
): Promise<Map<string, LineCount>> {
  const output = await git.withoutWarnings().text(
    await diffCommand(git, side, ["--numstat", "-z"], options),
  );
  const counts = new Map<string, LineCount>();
  // A rename has an empty path, and then its two names. A binary file has "-" for both numbers.
  for (
    const [, added, deleted, path] of output.matchAll(
      /([\d-]+)\t([\d-]+)\t(?:\0[^\0]+\0)?([^\0]+)\0/g,
    )
  ) {
    if (added !== "-") counts.set(path!, { added: Number(added), deleted: Number(deleted) });
  }
  return counts;
}
