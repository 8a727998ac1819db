// In a sparse checkout, git reads a .gitignore that is not on disk from its blob, which a partial
// clone may never have downloaded. Some versions of git then fail, and others go on without it.
import type { Diagnostics } from "../base/diagnostics.ts";
import { lstatIfPresent, unlessDenied } from "../base/files.ts";
import { compareNames, nameFields } from "../base/names.ts";
import { readBlobs } from "../git/commands/blobs.ts";
import { gitAtRoot } from "../git/commands/locate.ts";
import { trackedDirectories, trackedPaths } from "../git/commands/ls_files.ts";
import type { GitStatusOptions } from "../git/commands/status.ts";
import type { WorkTree } from "../git/files/git_directory.ts";
import { DEFAULT_PATHSPEC_RULES } from "../git/run/environment.ts";
import type { Git } from "../git/run/git.ts";
import type { PorcelainRecord, UntrackedEntry } from "../porcelain/records.ts";

/** The directories whose .gitignore is missing, each empty or ending in "/". */
export async function directoriesLackingRules(git: Git, repository: WorkTree): Promise<string[]> {
  const top = gitAtRoot(git.quiet(), repository);
  const args = ["ls-files", "-z", "-t", "--stage", "--", ":(glob)**/.gitignore"];
  const listing = await top.text(args, { variables: DEFAULT_PATHSPEC_RULES });
  const offDisk = [...listing.matchAll(/(?<=^|\0)S \d+ (\w+) \d\t([^\0]*)\.gitignore\0/g)]
    .map(([, id = "", directory = ""]) => ({ id, directory }))
    // git reads the rules only of the directories that it enters.
    .filter(({ directory }) =>
      unlessDenied(() => lstatIfPresent(`${repository.root}/${directory}`)) !== null
    );
  const blobs = await Array.fromAsync(readBlobs(top, offDisk.map(({ id }) => id), Infinity));
  const present = new Set(blobs.map(({ id }) => id));
  return offDisk.filter(({ id }) => !present.has(id)).map(({ directory }) => directory);
}

/** Keeps the entries that the missing rules cannot concern. Leaving one out is a complaint. */
export function withoutPossiblyIgnored(
  records: readonly PorcelainRecord[],
  directories: readonly string[],
  diagnostics: Diagnostics,
): PorcelainRecord[] {
  return records.filter((record) => {
    if (record.kind !== "untracked") return true;
    const directory = directories.find((each) => record.path.startsWith(each));
    if (directory !== undefined) diagnostics.warn("missing-ignore-rules", `${directory}.gitignore`);
    return directory === undefined;
  });
}

/** The untracked files by the rules on disk alone, for a git that fails without the others. */
export async function untrackedByRulesOnDisk(
  git: Git,
  repository: WorkTree,
  { pathspecs = [], untracked }: GitStatusOptions,
): Promise<UntrackedEntry[]> {
  const args = ["ls-files", "-z", "--others", "--exclude-standard", "--full-name", "--"];
  // With no index, git looks for no rule in a blob, and takes every file for untracked.
  const variables = { GIT_INDEX_FILE: "", ...pathspecs.length ? {} : DEFAULT_PATHSPEC_RULES };
  const [onDisk, tracked, directories] = await Promise.all([
    Array.fromAsync(
      git.records([...args, ...pathspecs.length ? pathspecs : [":/"]], "\0", { variables }),
    ),
    Array.fromAsync(trackedPaths(git, repository)),
    trackedDirectories(git, repository),
  ]);
  const known = new Set(tracked.flat());
  const shown = (path: string): string => {
    for (let end = 0; untracked !== "all" && (end = path.indexOf("/", end + 1)) !== -1;) {
      if (!directories.has(path.slice(0, end))) return path.slice(0, end + 1);
    }
    return path;
  };
  const paths = onDisk.flat().filter((path) => !known.has(path.replace(/\/$/, ""))).map(shown);
  return [...new Set(paths)].sort(compareNames)
    .map((path) => ({ kind: "untracked", ...nameFields("path", path), xy: "??" }));
}
