import { hasCode } from "../base/errors.ts";
import { ignoredAmong, trackedDirectories } from "../git/commands/ls_files.ts";
import { IndexSnapshot } from "../git/files/index_snapshot.ts";
import type { OpenedWorkTree } from "../git/repository/trust.ts";
import type { Git } from "../git/run/git.ts";
import type { WatchEvent } from "./linux/inotify.ts";
import {
  childPath,
  isAtOrBelow,
  parentPath,
  type WatchedDirectories,
} from "./watched_directories.ts";

/** Beyond this many changed paths, asking about each costs more than asking about all. */
export const MAX_PATHS = 2000;

const RULE_FILE = /(?:^|\/)\.git(?:ignore|attributes)$/;

/** Watches one work tree, less its ignored trees and its submodules, and follows its index. */
export class WorkTreeWatcher {
  /** Checked out, by their paths. They have watchers of their own. */
  readonly submodules = new Set<string>();
  readonly #tree: WatchedDirectories;
  readonly #opened: OpenedWorkTree;
  readonly #watchesIgnored: boolean;
  /** Newly watched, and kept until a `settle` gets as far as saying so. */
  readonly #added: string[] = [];
  #snapshot: IndexSnapshot | null;
  #spareSnapshot: IndexSnapshot | null = null;
  /** With a sparse directory on disk, git looks at entries that the index file does not have. */
  readonly #isExpanded: boolean;
  /** Directories in which the watches may no longer be the right ones. */
  readonly #unsettled = new Set([""]);

  constructor(tree: WatchedDirectories, opened: OpenedWorkTree, watchesIgnored: boolean) {
    this.#tree = tree;
    this.#opened = opened;
    this.#watchesIgnored = watchesIgnored;
    this.#snapshot = this.#readSnapshot(null);
    this.#isExpanded = this.#hasSparseDirectoryOnDisk();
  }

  /** `null` where only git can tell what it holds. */
  get index(): IndexSnapshot | null {
    return this.#isExpanded ? null : this.#snapshot;
  }

  /** The path whose status the event may change, if any. The empty path stands for all. */
  note({ watch, name, isDirectory, isContentOnly }: WatchEvent): string | undefined {
    const directory = this.#tree.pathOf(watch);
    if (directory === undefined) return;
    const path = childPath(directory, name);
    if (isDirectory || name === "") this.#unsettled.add(path);
    // Its other names get no event, and may be anywhere.
    if (isContentOnly && !isDirectory && this.#tree.hasOtherHardLinks(path) && !isGits(path)) {
      return "";
    }
    // Whether a `.git` is valid decides how git reports the directory that holds it.
    const holder = /^(.*?)(?:^|\/)\.git(?:\/|$)/s.exec(path)?.[1];
    if (holder !== undefined) return holder;
    if (RULE_FILE.test(path)) return this.noteTrackedPath(path);
    const isUntrackedWrite = isContentOnly && !isDirectory && name !== "" &&
      name !== ".gitmodules" &&
      this.index?.has(path) === false && !this.#opened.config.flag("core.ignorecase");
    return isUntrackedWrite ? undefined : path;
  }

  /** The same for a path that has changed in the index or in HEAD. */
  noteTrackedPath(path: string): string {
    const directory = parentPath(path);
    if (RULE_FILE.test(path)) {
      this.#unsettled.add(directory);
      return directory;
    }
    // A file that was added by force may lie in an ignored tree.
    let unwatched: string | undefined;
    for (let above = directory; above && !this.#tree.has(above); above = parentPath(above)) {
      unwatched = above;
    }
    if (unwatched !== undefined) this.#unsettled.add(unwatched);
    return path;
  }

  get isSettled(): boolean {
    return this.#unsettled.size === 0;
  }

  noteUnknownChanges(): void {
    this.#unsettled.add("");
  }

  /** Returns the paths whose status may have changed with it; `null` if the submodules may have. */
  readIndex(): string[] | null {
    const before = this.#snapshot;
    const after = this.#snapshot = this.#readSnapshot(before);
    this.#spareSnapshot = before;
    if (!before || !after || before.gitlinks().join("\0") !== after.gitlinks().join("\0")) {
      return null;
    }
    const paths = after.differences(before, MAX_PATHS);
    if (this.#isExpanded && (paths?.some((path) => path.endsWith("/")) ?? true)) return null;
    if (!paths) this.noteUnknownChanges();
    return paths?.map((path) => this.noteTrackedPath(path)) ?? [""];
  }

  /** Whether git now sees more or less of a sparse index than when the watching began. */
  hasChangedExpansion(): boolean {
    return this.#hasSparseDirectoryOnDisk() !== this.#isExpanded;
  }

  #readSnapshot(latest: IndexSnapshot | null): IndexSnapshot | null {
    const { location, config } = this.#opened;
    const idBytes = config.get("extensions.objectformat") === "sha256" ? 32 : 20;
    return IndexSnapshot.read(`${location.gitDir}/index`, idBytes, this.#spareSnapshot, latest);
  }

  #hasSparseDirectoryOnDisk(): boolean {
    return !!this.#snapshot?.sparseDirectories.values()
      .some((path) => this.#tree.isDirectory(path) || this.#tree.isFile(path));
  }

  /** Far quicker than `settle`, since it lists nothing. It leaves that with little to add. */
  watchTrackedDirectories(): void {
    if (this.#tree.has("") || !this.#tree.watch("")) return;
    for (const path of this.index?.directories() ?? []) {
      if (this.#tree.has(parentPath(path))) this.#tree.watch(path);
    }
  }

  /**
   * Adds and drops watches where directories or rules have changed. `added` were not watched until
   * now. `empty` are among the changed, and hold no file that git would look at.
   */
  async settle(git: Git): Promise<{ added: string[]; empty: string[] }> {
    const tops = new Set(
      [...this.#unsettled].filter((path) =>
        path === "" || !isAtOrBelow(parentPath(path), this.#unsettled)
      ),
    );
    this.#unsettled.clear();
    if (tops.size === 0) return { added: [], empty: [] };
    try {
      const { seen, holdingFiles } = await this.#walk(git, tops);
      this.#tree.unwatchWhere((path) => !seen.has(path) && isAtOrBelow(path, tops));
      return {
        added: this.#added.splice(0),
        empty: [...tops].filter((top) => !holdingFiles.has(top) && !this.#tree.isFile(top)),
      };
    } catch (error) {
      tops.forEach((path) => this.#unsettled.add(path));
      throw error;
    }
  }

  async #walk(
    git: Git,
    tops: ReadonlySet<string>,
  ): Promise<{ seen: Set<string>; holdingFiles: Set<string> }> {
    const { index } = this;
    const listed = index ? new Set() : await trackedDirectories(git, this.#opened.location);
    const isTracked = (path: string): boolean => listed.has(path) || !!index?.countUnder(path);
    const [seen, holdingFiles] = [new Set<string>(), new Set<string>()];
    let [round, untracked]: [string[], string[]] = [[], []];
    const consider = (path: string): void => {
      if (
        this.submodules.has(path) || path === ".git" || (isGits(path) && !path.endsWith(".git"))
      ) {
        return;
      }
      (path === "" || isGits(path) || this.#watchesIgnored || isTracked(path) ? round : untracked)
        .push(
          path,
        );
    };
    tops.forEach(consider);
    // An empty directory costs one watch, so whether it is ignored can wait for the next call.
    const postponed = untracked
      .filter((path) => !this.#tree.has(path) && this.#tree.isEmptyDirectory(path));
    postponed.forEach((path) => this.#unsettled.add(path));
    round = [...round, ...postponed];
    untracked = untracked.filter((path) => !this.#unsettled.has(path));
    // The round grows as it is walked: only untracked directories have to wait for git's word.
    while (round.length || untracked.length) {
      for (const path of round) {
        await git.scope.yieldToEvents();
        const contents = this.#tree.watchAndList(path);
        if (!contents) continue;
        seen.add(path);
        if (contents.isNew) this.#added.push(path);
        for (
          let above = path;
          contents.hasFiles && !holdingFiles.has(above);
          above = parentPath(above)
        ) {
          holdingFiles.add(above);
        }
        for (const name of contents.directories) consider(childPath(path, name));
      }
      const candidates = untracked.filter((path) => this.#tree.isDirectory(path));
      const ignored = candidates.length
        ? await ignoredAmong(git, candidates).catch(noneIfGitFailed)
        : new Set();
      [round, untracked] = [candidates.filter((path) => !ignored.has(path)), []];
    }
    return { seen, holdingFiles };
  }
}

function isGits(path: string): boolean {
  return /(?:^|\/)\.git(?:\/|$)/.test(path);
}

/** git refuses a path that has just become a symlink's. To watch too much is harmless. */
function noneIfGitFailed(error: unknown): Set<string> {
  if (hasCode(error, "git-failed")) return new Set();
  throw error;
}
