import { encodeExact } from "../base/names.ts";
import { join } from "../base/paths.ts";
import { hasOtherHardLinks, typeOfPath } from "./linux/file_stamps.ts";
import type { Subscription } from "./linux/inotify.ts";
import type { Libc } from "./linux/libc.ts";
import { type DirectoryContents, listLocalDirectory } from "./linux/list_directory.ts";

/** The user's editors need watches too, and the kernel's allowance is shared. */
const MAX_WATCHES = 30_000;
const PATH_MAX = 4096;

/** Thrown where a directory cannot be watched, so that nothing can be proven. */
export class CannotWatch extends Error {}

/** The watched directories below one top, by their paths from it. The top's own path is empty. */
export class WatchedDirectories {
  readonly #libc: Libc;
  readonly #subscription: Subscription;
  readonly #top: string;
  readonly #watches = new Map<string, number>();
  readonly #paths = new Map<number, string>();

  constructor(libc: Libc, subscription: Subscription, top: string) {
    this.#libc = libc;
    this.#subscription = subscription;
    this.#top = top;
  }

  pathOf(watch: number): string | undefined {
    return this.#paths.get(watch);
  }

  has(path: string): boolean {
    return this.#watches.has(path);
  }

  /** `isNew`: its events were not being queued before. `null` if it is not there to be watched. */
  watch(path: string, followsLink = false): { isNew: boolean } | null {
    if (this.#subscription.size >= MAX_WATCHES) throw new CannotWatch();
    const added = this.#subscription.add(this.#locate(path), followsLink);
    if (!added) return null;
    // The path may have stood for another directory, and the directory may have had another path.
    this.#unwatch(path);
    const former = this.#paths.get(added.watch);
    if (former !== undefined) this.#unwatch(former);
    this.#watches.set(path, added.watch);
    this.#paths.set(added.watch, path);
    return added;
  }

  /** Watches first and lists second, so that nothing appears unseen in between. */
  watchAndList(path: string, followsLink = false): (DirectoryContents & { isNew: boolean }) | null {
    const location = this.#locate(path);
    const added = this.watch(path, followsLink);
    const contents = added && listLocalDirectory(this.#libc, location);
    if (contents) return { ...contents, isNew: added.isNew };
    if (!this.isDirectory(path)) return null;
    throw new CannotWatch();
  }

  isDirectory(path: string): boolean {
    return typeOfPath(this.#libc, this.#locate(path)) === "directory";
  }

  /** Whether something other than a directory is there. */
  isFile(path: string): boolean {
    return typeOfPath(this.#libc, this.#locate(path)) === "other";
  }

  isEmptyDirectory(path: string): boolean {
    const contents = this.isDirectory(path) && listLocalDirectory(this.#libc, this.#locate(path));
    return !!contents && !contents.hasFiles && contents.directories.length === 0;
  }

  hasOtherHardLinks(path: string): boolean {
    return hasOtherHardLinks(this.#libc, this.#locate(path));
  }

  /** git works from the top, and so can reach a path that is too long from the root of the disk. */
  #locate(path: string): string {
    const location = join(this.#top, path);
    if (location.length * 3 >= PATH_MAX && encodeExact(location).length >= PATH_MAX) {
      throw new CannotWatch();
    }
    return location;
  }

  unwatchWhere(test: (path: string) => boolean): void {
    for (const path of [...this.#watches.keys()].filter(test)) this.#unwatch(path);
  }

  #unwatch(path: string): void {
    const watch = this.#watches.get(path);
    if (watch === undefined) return;
    this.#watches.delete(path);
    this.#paths.delete(watch);
    this.#subscription.remove(watch);
  }
}

export function childPath(parent: string, name: string): string {
  return parent && name ? `${parent}/${name}` : parent || name;
}

export function parentPath(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** Whether the path is one of `tops`, or lies below one. */
export function isAtOrBelow(path: string, tops: ReadonlySet<string>): boolean {
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
    if (tops.has(path.slice(0, end))) return true;
  }
  return tops.has("");
}
