import { OWN_PATHSPECS } from "./environment.ts";
import type { Git } from "./git.ts";
import type { Repository } from "./repository.ts";

const GITLINK = "160000 ";
const SPARSE_OPTION_SINCE = 35;

/** A sparse index stays sparse: its directories come as paths that end in "/". */
function listIndex(
  git: Git,
  repository: Repository,
  flags: readonly string[],
  pathspecs: readonly string[] = [],
): AsyncGenerator<string[]> {
  const sparse = repository.gitVersion >= SPARSE_OPTION_SINCE ? ["--sparse"] : [];
  const args = ["ls-files", "-z", "--full-name", ...flags, ...sparse, "--"];
  return pathspecs.length
    ? git.records([...args, ...pathspecs], "\0")
    : git.records([...args, ":/"], "\0", { variables: OWN_PATHSPECS });
}

/** Sorted paths from the root; without pathspecs, all. A conflict comes once for each stage. */
export function trackedPaths(
  git: Git,
  repository: Repository,
  pathspecs?: readonly string[],
): AsyncGenerator<string[]> {
  return listIndex(git, repository, [], pathspecs);
}

/** From the index, since `.gitmodules` may lack some. */
export async function submodulePaths(
  git: Git,
  repository: Repository,
  pathspecs?: readonly string[],
): Promise<string[]> {
  const paths = new Set<string>();
  for await (const records of listIndex(git, repository, ["--stage"], pathspecs)) {
    for (const record of records) {
      if (record.startsWith(GITLINK)) paths.add(record.slice(record.indexOf("\t") + 1));
    }
  }
  return [...paths];
}
