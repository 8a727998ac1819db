import { hasCode, pathError } from "../base/errors.ts";
import { join, withSlashes } from "../base/paths.ts";
import { realPath } from "../base/system.ts";
import { looksLikeGitDirectory } from "../git/repository.ts";
import type { Scope } from "../git/scope.ts";

export interface Found {
  /** As reached from the current directory. */
  readonly path: string;
  /** Its real path. */
  readonly location: string;
}

const KERNEL_DIRECTORIES = ["/proc", "/sys", "/dev"];

/** Looks inside work trees too, for what is nested in them. It follows no symlink, so cannot loop. */
export async function* findRepositories(
  scope: Scope,
  cwd: string,
  directories: readonly string[],
  depth: number,
  errors: string[],
): AsyncGenerator<Found> {
  const seen = new Set<string>();
  for (const top of directories) {
    const pending: (Found & { levels: number })[] = [];
    try {
      pending.push({ ...start(cwd, top), levels: depth });
    } catch (error) {
      const failure = pathError("access", top, error);
      if (hasCode(failure, "permission-denied")) throw failure;
      errors.push(failure.message);
    }
    for (let next; (next = pending.pop());) {
      await scope.breathe();
      const { path, location, levels } = next;
      const entries = read(next, errors);
      const names = entries.map((entry) => entry.name);
      const isGitDirectory = !names.includes(".git") && looksLikeGitDirectory(names);
      if ((isGitDirectory || names.includes(".git")) && !seen.has(location)) {
        seen.add(location);
        yield { path, location };
      }
      if (levels === 0) continue;
      for (const { name, isDirectory } of entries) {
        const child = {
          path: join(path, name),
          location: join(location, name),
          levels: levels - 1,
        };
        // People keep worktrees inside a bare repository, beside git's own directories.
        const isGits = name === ".git" || (isGitDirectory && GITS_OWN.includes(name));
        if (isDirectory && !isGits && !KERNEL_DIRECTORIES.includes(child.location)) {
          pending.push(child);
        }
      }
    }
  }
}

/** A `.git`, as `find` would name it, stands for its work tree: alone it would pass for bare. */
function start(cwd: string, top: string): Found {
  const location = realPath(join(cwd, withSlashes(top)));
  if (!location.endsWith("/.git")) return { path: top, location };
  const named = /^(.*\/)?\.git\/*$/s.exec(withSlashes(top));
  const path = named ? named[1]?.replace(/(?<=.)\/+$/, "") ?? "." : join(top, "..");
  return { path, location: realPath(`${location.slice(0, -".git".length)}.`) };
}

const GITS_OWN = ["objects", "refs", "logs", "modules", "worktrees", "lfs", "hooks", "reftable"];

function read({ path, location }: Found, errors: string[]): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(location)];
  } catch (error) {
    // A directory that was just removed hides nothing; one whose name Deno mangled may.
    const hasGone = error instanceof Deno.errors.NotFound && !location.includes("\ufffd");
    if (!hasGone) errors.push(pathError("search", path, error).message);
    return [];
  }
}
