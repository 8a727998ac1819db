// `git status` is silent about a path that matches nothing, and silence reads as "no changes".
import { hasGlob } from "../base/glob.ts";
import { ancestry, join } from "../base/paths.ts";
import { lstatIfPresent, unlessDenied } from "../base/files.ts";
import type { Git } from "../git/git.ts";
import { hasPathspecRule, parsePathspec } from "../git/pathspec.ts";
import { holdsRepository, locateWorkTree } from "../git/repository.ts";

export async function warnOfUnknownPaths(
  git: Git,
  pathspecs: readonly string[],
  entersSubmodules = false,
): Promise<void> {
  for (const path of pathspecs) {
    const problem = await problemWith(git.withoutWarnings(), path, entersSubmodules);
    if (problem) git.warnings.add(`warning: '${path}' ${problem}`);
  }
}

async function problemWith(
  git: Git,
  path: string,
  entersSubmodules: boolean,
): Promise<string | undefined> {
  const [hasMagic, isPattern] = [path.startsWith(":"), hasGlob(path)];
  const rule = (["LITERAL", "NOGLOB"] as const).find((each) => hasPathspecRule(git, each));
  if (hasMagic && rule !== "LITERAL") return;
  const nested = await nestedRepository(git, path);
  if (nested && !entersSubmodules) {
    return "is inside another repository; for a submodule, add --recurse-submodules";
  }
  if ((isPattern && !rule) || !isAbsent(join(git.cwd, path))) return;
  if (await (nested ? isKnown(git.enter(nested.root), nested.path) : isKnown(git, path))) return;
  const why = hasMagic || isPattern ? `: GIT_${rule}_PATHSPECS makes git take it literally` : "";
  return `is neither on disk nor known to git${why}`;
}

/** The innermost repository below this one that the path leads into, and the path from there. */
async function nestedRepository(
  git: Git,
  text: string,
): Promise<{ root: string; path: string } | undefined> {
  if (!/[/\\]./.test(text)) return;
  const repository = await locateWorkTree(git);
  const path = join(repository.root, parsePathspec(git, repository, text).pattern);
  const root = ancestry(path).slice(1)
    .find((above) => above.length > repository.root.length && holdsRepository(above));
  return root === undefined ? undefined : { root, path: path.slice(root.length + 1) };
}

async function isKnown(git: Git, path: string): Promise<boolean> {
  const names = async (...args: string[]): Promise<boolean> =>
    await git.text([...args, "--", path], { accepts: () => true }) !== "";
  return await names("ls-files") || await names("ls-tree", "HEAD");
}

function isAbsent(path: string): boolean {
  try {
    return unlessDenied(() => lstatIfPresent(path)) === null;
  } catch {
    return false; // git says why it cannot be read.
  }
}
