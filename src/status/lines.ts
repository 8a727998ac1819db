// How many lines each change adds and deletes.
import { exactPath } from "../base/names.ts";
import type { GitStatusOptions } from "../git/commands/status.ts";
import { diffCommand, type Side } from "../git/commands/status_diffs.ts";
import type { Repository } from "../git/repository/repository.ts";
import type { LineCount, PorcelainRecord } from "../porcelain/records.ts";

/** Gives a function that adds `lines` to a changed entry. */
export async function lineCounter(
  repository: Repository,
  options: GitStatusOptions,
): Promise<(record: PorcelainRecord) => PorcelainRecord> {
  const [staged, unstaged] = await Promise.all([
    countSide(repository, "staged", options),
    countSide(repository, "unstaged", options),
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
  repository: Repository,
  side: Side,
  options: GitStatusOptions,
): Promise<Map<string, LineCount | null>> {
  const { git } = repository;
  const output = await git.quiet().text(
    await diffCommand(git, await repository.config(), side, ["--numstat", "-z"], options),
  );
  const counts = new Map<string, LineCount | null>();
  // A rename has an empty path, and then its two names. A binary file has "-" for both numbers.
  for (
    const [, added, deleted, path = ""] of output.matchAll(
      /([\d-]+)\t([\d-]+)\t(?:\0[^\0]+\0)?([^\0]+)\0/g,
    )
  ) {
    counts.set(path, added === "-" ? null : { added: Number(added), deleted: Number(deleted) });
  }
  return counts;
}
