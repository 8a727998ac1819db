import { isSymlink } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { type InputKind, kindOfInput, STATE_FOLDERS } from "../git/files/status_inputs.ts";
import type { WatchEvent } from "./linux/inotify.ts";
import { CannotWatch, childPath, type WatchedDirectories } from "./watched_directories.ts";

/** Watches the parts of one git directory that a status depends on. */
export class GitDirectoryWatcher {
  /** A change to the target of a symlink causes no event here, so these need another proof. */
  readonly symlinks: string[] = [];
  readonly #tree: WatchedDirectories;
  readonly #gitDir: string;

  constructor(tree: WatchedDirectories, gitDir: string) {
    this.#tree = tree;
    this.#gitDir = gitDir;
  }

  /** Returns whether it met a symlink that it had not met before. */
  watch(path = ""): boolean {
    const known = this.symlinks.length;
    const pending = [path];
    for (const each of pending) {
      const { directories = [], links = [] } = this.#tree.watchAndList(each, true) ?? {};
      // Below the top, a link could lead in a circle, or to a directory that has another path here.
      if (each && links.some((name) => this.#tree.isDirectory(`${each}/${name}/.`))) {
        throw new CannotWatch();
      }
      const names = each
        ? directories
        : [...directories, ...links].filter((name) => STATE_FOLDERS.includes(name));
      pending.push(...names.map((name) => childPath(each, name)));
      const found = links.map((name) => join(this.#gitDir, childPath(each, name)));
      this.symlinks.push(...found.filter((link) => !this.symlinks.includes(link)));
    }
    return this.symlinks.length > known;
  }

  /** What the event changes, if it is about this directory and matters. */
  note({ watch, name, isDirectory, isContentOnly }: WatchEvent): InputKind | undefined {
    const directory = this.#tree.pathOf(watch);
    if (directory === undefined) return;
    const path = childPath(directory, name);
    if (path === "") return "settings";
    // The target of a link has no watched parent, to tell of another directory in its place.
    if (name === "") {
      return this.symlinks.includes(join(this.#gitDir, path)) ? "settings" : undefined;
    }
    if (isDirectory) {
      if (!STATE_FOLDERS.includes(path.replace(/\/.*/s, ""))) {
        return path === "objects" ? "settings" : undefined;
      }
      this.#tree.unwatchWhere((each) => `${each}/`.startsWith(`${path}/`));
      if (this.watch(path)) return "settings";
    }
    const kind = kindOfInput(path);
    return kind && !isDirectory && !isContentOnly && isSymlink(join(this.#gitDir, path))
      ? "settings"
      : kind;
  }
}
