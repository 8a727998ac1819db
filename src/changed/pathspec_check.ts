// git finds no change under a mistyped path, or under one that leads into a submodule or a symlink.
import { limiter } from "../base/async.ts";
import { GitgaugeError, usageError } from "../base/errors.ts";
import { isSymlink, lstatIfPresent, unlessDenied } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { holdsRepository } from "../git/files/git_directory.ts";
import type { Repository } from "../git/repository/repository.ts";
import { DEFAULT_PATHSPEC_RULES } from "../git/run/environment.ts";
import { parsePathspec } from "../status/pathspec.ts";
import { foldersAbove, warnOfUnknownPath } from "../status/unknown_paths.ts";
import { namesRevision } from "./target.ts";

export async function checkPathspecs(
  repository: Repository,
  pathspecs: readonly string[],
  { mergeBase, isListEmpty }: { readonly mergeBase: string; readonly isListEmpty: boolean },
): Promise<void> {
  const hasMatched = pathspecs.length === 1 && !isListEmpty;
  const inTurn = limiter();
  const unmatched = await Promise.all(pathspecs.map((path) =>
    inTurn(async () => {
      await checkFolders(repository, path);
      return hasMatched || await matchesFile(repository, path, mergeBase) ? [] : [path];
    })
  ));
  for (const path of unmatched.flat()) {
    if (/\w\.{2,3}\w/.test(path)) {
      throw usageError(`'${path}' is a range, not a path: pass its first part as --base`);
    }
    if (await namesRevision(repository, path)) {
      throw usageError(`'${path}' is a revision, not a path: pass it as --base=${path}`);
    }
    warnOfUnknownPath(repository, path);
  }
}

async function checkFolders(repository: Repository, path: string): Promise<void> {
  if ((await foldersAbove(repository, path)).some(isSymlink)) {
    throw new GitgaugeError("bad-path", `'${path}' leads through a symlink: name its real path`);
  }
  const folders = await foldersAbove(repository, path.replace(/\/+$/, ""));
  if (folders.some(holdsRepository) || await hasSubmodule(repository, folders)) {
    const message = `'${path}' is inside another repository: name that repository as a whole`;
    throw new GitgaugeError("bad-path", message);
  }
}

/** In a CI clone, a submodule is usually not checked out. */
async function hasSubmodule(repository: Repository, folders: readonly string[]): Promise<boolean> {
  if (folders.length === 0) return false;
  const { root } = await repository.workTree();
  const entries = await repository.git.quiet().text(
    ["ls-tree", "-z", "--full-name", "HEAD", "--", ...folders],
    { variables: DEFAULT_PATHSPEC_RULES },
  );
  return entries.split("\0").some((entry) =>
    entry.startsWith("160000") && folders.includes(join(root, entry.slice(entry.indexOf("\t") + 1)))
  );
}

/** Whether it matches a file that is here, or that was at the merge base. */
async function matchesFile(
  repository: Repository,
  path: string,
  mergeBase: string,
): Promise<boolean> {
  const git = repository.git.quiet();
  const { magic } = parsePathspec(git, await repository.workTree(), path);
  if (magic.includes("exclude") || unlessDenied(() => lstatIfPresent(join(git.cwd, path)))) {
    return true;
  }
  const args = [
    "ls-files",
    "--cached",
    "--others",
    "--exclude-standard",
    `--with-tree=${mergeBase}`,
  ];
  for await (const _ of git.stream([...args, "--", path], { hasNoChildren: true })) return true;
  return false;
}
