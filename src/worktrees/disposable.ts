// Which ignored paths can be made again, and so are no loss.
import { readTextIfPresent } from "../base/files.ts";
import { globPattern } from "../base/glob.ts";
import { splitLast } from "../base/paths.ts";
import type { Config } from "../git/config/config.ts";

const DIRECTORIES: ReadonlySet<string> = new Set([
  ...["node_modules", ".next", ".nuxt", ".svelte-kit", ".turbo", ".parcel-cache"],
  ...["__pycache__", ".venv", "venv", ".tox", ".mypy_cache", ".pytest_cache", ".ruff_cache"],
  ...["target", ".gradle", ".zig-cache", ".direnv"],
]);
const FILES = /^\.DS_Store$|\.pyc$/;
/** See https://bford.info/cachedir/. */
const CACHE_SIGNATURE = "Signature: 8a477f597d28d172789f06886806bc55";

/** `path` is from the top of the work tree, without a "/" at its end. */
export type IsDisposable = (
  path: string,
  kind: "file" | "directory" | "tracked directory",
) => boolean;

/** A glob in `gitgauge.disposable` without a "/" in it matches a name at any depth. */
export function disposableByName(config: Config): IsDisposable {
  const globs = config.all("gitgauge.disposable").filter(Boolean)
    .map((glob) => ({ pattern: globPattern(glob.replace(/^\//, "")), isName: !/\/./.test(glob) }));
  return (path, kind) => {
    const { name } = splitLast(path);
    // A `src/target` with sources in it only shares the name.
    return (kind === "directory" && DIRECTORIES.has(name)) ||
      (kind === "file" && FILES.test(name)) ||
      globs.some(({ pattern, isName }) => pattern.test(isName ? name : path));
  };
}

export function isCacheDirectory(directory: string): boolean {
  return !!readTextIfPresent(`${directory}/CACHEDIR.TAG`)?.startsWith(CACHE_SIGNATURE);
}
