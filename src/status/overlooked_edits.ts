// Edits that `git status` was told to overlook, with --assume-unchanged or --skip-worktree.
import { lstatIfPresent } from "../base/files.ts";
import { nameFields } from "../base/names.ts";
import { join } from "../base/paths.ts";
import type { Git } from "../git/run/git.ts";
import type { ChangedEntry } from "../porcelain/records.ts";

/** `git ls-files -v` tags those with S or in lower case. Only regular files can be hashed. */
const OVERLOOKED = /^[Sa-z] 100\d+ (\w+) 0\t(.+)$/s;

/** Those among `paths`. `git` runs at the root. */
export async function overlookedEdits(git: Git, paths: Iterable<string>): Promise<ChangedEntry[]> {
  const wanted = new Set(paths);
  const edits: ChangedEntry[] = [];
  if (wanted.size === 0) return edits;
  for await (const records of git.records(["ls-files", "--stage", "-v", "-z"], "\0")) {
    for (const record of records) {
      const [, id, path] = OVERLOOKED.exec(record) ?? [];
      if (!path || !wanted.has(path) || !lstatIfPresent(join(git.cwd, path))?.isFile) continue;
      if (await git.text(["hash-object", "--", path]) === id) continue;
      edits.push({
        kind: "changed",
        ...nameFields("path", path),
        xy: ".M",
        staged: null,
        unstaged: "modified",
        submodule: null,
      });
    }
  }
  return edits;
}
