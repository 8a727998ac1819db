import { ignoringErrors } from "../../base/errors.ts";
import { mayBeSparse, type RepositoryLocation } from "../files/git_directory.ts";
import { DEFAULT_PATHSPEC_RULES } from "../run/environment.ts";
import { type Git, MAY_BE_ABSENT } from "../run/git.ts";

/** git looks only at the four bits of the type. */
const GITLINK = /^\d*[1357]6\d{4} /;
const SPARSE_OPTION_SINCE = 35;

/** A sparse index stays sparse: its directories come as paths that end in "/". */
async function* listIndex(
  git: Git,
  repository: RepositoryLocation,
  flags: readonly string[],
  pathspecs: readonly string[] = [],
): AsyncGenerator<string[]> {
  const sparse = mayBeSparse(repository) && await git.version() >= SPARSE_OPTION_SINCE
    ? ["--sparse"]
    : [];
  const args = ["ls-files", "-z", "--full-name", ...flags, ...sparse, "--"];
  yield* pathspecs.length
    ? git.records([...args, ...pathspecs], "\0")
    : git.records([...args, ":/"], "\0", { variables: DEFAULT_PATHSPEC_RULES });
}

/** Sorted paths from the root; without pathspecs, all. A conflict comes once for each stage. */
export function trackedPaths(
  git: Git,
  repository: RepositoryLocation,
  pathspecs?: readonly string[],
): AsyncGenerator<string[]> {
  return listIndex(git, repository, [], pathspecs);
}

/** The paths of HEAD's own entries in the current directory; nothing if there is no such tree. */
export async function pathsInHead(git: Git): Promise<string[] | undefined> {
  const args = ["ls-tree", "-z", "--name-only", "--full-name", "HEAD"];
  const listing = await ignoringErrors(["git-failed"], git.quiet().text(args));
  return listing?.split("\0").slice(0, -1);
}

/** From the index, since `.gitmodules` may lack some. */
export async function submodulePaths(
  git: Git,
  repository: RepositoryLocation,
): Promise<string[]> {
  const paths = new Set<string>();
  for await (const records of listIndex(git, repository, ["--stage"])) {
    for (const record of records) {
      if (GITLINK.test(record)) paths.add(record.slice(record.indexOf("\t") + 1));
    }
  }
  return [...paths];
}

/** Every directory that holds a tracked path, at any depth. */
export async function trackedDirectories(
  git: Git,
  repository: RepositoryLocation,
): Promise<Set<string>> {
  const directories = new Set<string>();
  for await (const paths of trackedPaths(git, repository)) {
    for (const path of paths) {
      let end = path.lastIndexOf("/");
      for (
        ;
        end > 0 && !directories.has(path.slice(0, end));
        end = path.lastIndexOf("/", end - 1)
      ) {
        directories.add(path.slice(0, end));
      }
    }
  }
  return directories;
}

/** Those of `paths` that an ignore rule matches, or that lie in a directory that one matches. */
export async function ignoredAmong(git: Git, paths: readonly string[]): Promise<Set<string>> {
  // The "./" keeps a name that starts with a colon from being read as pathspec magic.
  const input = paths.map((path) => `./${path}\0`).join("");
  const options = { ...MAY_BE_ABSENT, input, variables: DEFAULT_PATHSPEC_RULES };
  const matched = await git.text(["check-ignore", "--no-index", "-z", "--stdin"], options);
  return new Set(matched.split("\0").map((path) => path.slice(2)));
}
