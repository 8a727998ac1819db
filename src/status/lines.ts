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
    // git lists no file whose difference vanishes on the way in, as line ends do.
    const count = (side: Map<string, LineCount | null>): LineCount | null =>
      side.has(path) || record.submodule ? side.get(path) ?? null : { added: 0, deleted: 0 };
    return {
      ...record,
      lines: {
        staged: record.staged && count(staged),
        unstaged: record.unstaged && count(unstaged),
      },
    };
  };
}

async function countSide(
  git: Git,
  side: Side,
  options: GitStatusOptions,
): Promise<Map<string, LineCount | null>> {
  const output = await git.withoutWarnings().text(
    await diffCommand(git, side, ["--numstat", "-z"], options),
  );
  const counts = new Map<string, LineCount | null>();
  // A rename has an empty path, and then its two names. A binary file has "-" for both numbers.
  for (
    const [, added, deleted, path] of output.matchAll(
      /([\d-]+)\t([\d-]+)\t(?:\0[^\0]+\0)?([^\0]+)\0/g,
    )
  ) {
    counts.set(path!, added === "-" ? null : { added: Number(added), deleted: Number(deleted) });
  }
  return counts;
}
