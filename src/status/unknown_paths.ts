import { hasGlob } from "../base/glob.ts";
import { join } from "../base/paths.ts";
import { lstatIfPresent, unlessDenied } from "../base/files.ts";
import type { Git } from "../git/git.ts";

/** `git status` is silent about a mistyped path, and silence reads as "no changes". */
export async function warnOfUnknownPaths(git: Git, pathspecs: readonly string[]): Promise<void> {
  const quiet = git.withoutWarnings();
  const names = async (...args: string[]): Promise<boolean> =>
    await quiet.text(args, { accepts: () => true }) !== "";
  for (const path of pathspecs) {
    if (path.startsWith(":") || hasGlob(path) || !isAbsent(join(git.cwd, path))) continue;
    if (await names("ls-files", "--", path) || await names("ls-tree", "HEAD", "--", path)) continue;
    git.warnings.add(`warning: '${path}' is neither on disk nor known to git`);
  }
}

function isAbsent(path: string): boolean {
  try {
    return unlessDenied(() => lstatIfPresent(path)) === null;
  } catch {
    return false; // git says why it cannot be read.
  }
}
