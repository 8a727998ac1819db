// What an ignored path holds that exists nowhere else. `git worktree remove` deletes it in silence.
import { lstatIfPresent, readDirectoryIfPresent, realPathIfPresent } from "../base/files.ts";
import { ancestry, join } from "../base/paths.ts";
import { holdsRepository } from "../git/files/git_directory.ts";
import { isCacheDirectory, type IsDisposable } from "./disposable.ts";
import { repositoriesAmong } from "./repository_probe.ts";

/** A directory with more entries than this is a store of packages, and is not looked into further. */
const FEW_ENTRIES = 20;
const CHUNK_BYTES = 256 * 1024;

export interface IgnoredContext {
  /** The top of the work tree. */
  readonly root: string;
  readonly isDisposable: IsDisposable;
  /** The directories that hold tracked files. */
  readonly tracked: ReadonlySet<string>;
  /** Where the main work tree has this path, if that is not the very tree in question. */
  copyOf(path: string): string | undefined;
  /** Called for each repository that is come across, which has to be judged by itself. */
  onRepository(path: string): void;
}

/** The paths are from the top. It throws where something cannot be read. */
export function lossPredicate(context: IgnoredContext): (path: string) => boolean {
  const known = new Map<string, boolean>();
  const isDisposable = (directory: string): boolean => {
    const answer = known.get(directory) ??
      (context.tracked.has(directory)
        ? context.isDisposable(directory, "tracked directory")
        : skipsAsDisposable(context, directory));
    known.set(directory, answer);
    return answer;
  };
  // With a rule such as `.venv/*`, or a `.gitignore` inside, git names what is in the directory.
  return (path) =>
    !ancestry(path).slice(1).toReversed().some(isDisposable) && holdsOnlyCopy(context, path);
}

/** Of a disposable directory, only the repositories in it matter. */
function skipsAsDisposable(context: IgnoredContext, path: string): boolean {
  const isDisposable = context.isDisposable(path, "directory") ||
    isCacheDirectory(join(context.root, path));
  if (isDisposable) findRepositories(context, path, 2);
  return isDisposable;
}

function holdsOnlyCopy(context: IgnoredContext, path: string): boolean {
  const location = join(context.root, path);
  const info = lstatIfPresent(location);
  // Deno cannot name a file whose name is not UTF-8, so there is no telling what it holds.
  if (!info) return /\ufffd|\p{Surrogate}/u.test(path);
  if (!info.isDirectory) {
    if (context.isDisposable(path, info.isSymlink ? "directory" : "file")) return false;
    return (info.isFile || info.isSymlink) && !hasCopy(location, info, context.copyOf(path));
  }
  if (holdsRepository(location)) return context.onRepository(path), false;
  if (skipsAsDisposable(context, path)) return false;
  const entries = readDirectoryIfPresent(location) ?? [];
  const isLost = entries.some(({ name }) => holdsOnlyCopy(context, `${path}/${name}`));
  // One file settles that, but the user is also to know of the repositories in it.
  if (isLost) findRepositories(context, path, 1);
  return isLost;
}

/** Such as `node_modules/@scope/fork`, or `.venv/src/fork` from `pip install -e`. */
function findRepositories(context: IgnoredContext, path: string, levels: number): void {
  const directory = join(context.root, path);
  const folders = (readDirectoryIfPresent(directory) ?? [])
    .flatMap(({ name, isDirectory }) => isDirectory ? name : []);
  const repositories = repositoriesAmong(directory, folders);
  for (const name of folders) {
    const child = `${path}/${name}`;
    if (repositories.includes(name)) context.onRepository(child);
    else if (levels > 1 && (folders.length <= FEW_ENTRIES || name.startsWith("@"))) {
      findRepositories(context, child, levels - 1);
    }
  }
}

function hasCopy(location: string, info: Deno.FileInfo, copy: string | undefined): boolean {
  const other = copy === undefined ? null : lstatIfPresent(copy);
  if (copy === undefined || !other) return false;
  if (info.isSymlink) {
    const target = realPathIfPresent(location);
    return (other.isSymlink && Deno.readLinkSync(copy) === Deno.readLinkSync(location)) ||
      (target !== null && target === realPathIfPresent(copy));
  }
  const real = realPathIfPresent(copy);
  return real !== null && Deno.statSync(real).isFile && Deno.statSync(real).size === info.size &&
    haveSameBytes(location, real);
}

function haveSameBytes(one: string, other: string): boolean {
  using first = Deno.openSync(one);
  using second = Deno.openSync(other);
  const [a, b] = [new Uint8Array(CHUNK_BYTES), new Uint8Array(CHUNK_BYTES)];
  for (let length; (length = first.readSync(a));) {
    if (second.readSync(b) !== length) return false;
    for (let at = 0; at < length; at++) if (a[at] !== b[at]) return false;
  }
  return true;
}
