// The two ways to learn that it is time to read a status again.
import { lstatIfPresent, unlessDenied } from "../base/files.ts";
import { join, withSlashes } from "../base/paths.ts";
import { commonDirectory, type WorkTree } from "../git/files/git_directory.ts";
import { IndexSnapshot } from "../git/files/index_snapshot.ts";
import { kindOfInput } from "../git/files/status_inputs.ts";
import type { Inotify } from "./linux/inotify.ts";
import type { StatusCache } from "./status_cache.ts";

const MAX_WATCH_FS_DIRECTORIES = 100;

export interface ChangeSignal extends Disposable {
  /** How long a status may go unread, since some changes are never reported. */
  readonly recheckMs: number;
  /** Whether the status may have changed since it was last read. It also forgets that. */
  hasChanged(): boolean;
  /** Ends when something has happened that may matter, or at the signal. */
  untilEvent(signal: AbortSignal): Promise<void>;
}

/** Exact, but only while the cache is watching. */
export function inotifySignal(inotify: Inotify, cache: StatusCache): ChangeSignal {
  return {
    recheckMs: 30_000,
    hasChanged: () => !cache.isCurrent(),
    untilEvent: (signal) => inotify.untilEvent(signal),
    [Symbol.dispose]() {},
  };
}

/** Deno's watcher loses events, so it tells only that something changed, and not always that. */
export function watchFsSignal(location: WorkTree): ChangeSignal {
  const { root, gitDir } = location;
  const gitDirs = [gitDir, commonDirectory(gitDir)];
  const matters = (path: string): boolean => {
    const owner = gitDirs.find((directory) => path.startsWith(join(directory, "")));
    return !owner ||
      kindOfInput(path.slice(owner.length + 1).replace(/^modules\/.*\/(?=index$|HEAD$)/, "")) !==
        undefined;
  };
  let hasEvent = false;
  let wake: (() => void) | undefined;
  const watchers: Deno.FsWatcher[] = [];
  const listen = async (watcher: Deno.FsWatcher): Promise<void> => {
    for await (const { kind, paths } of watcher) {
      if (kind === "access" || (paths.length && !paths.map(withSlashes).some(matters))) continue;
      hasEvent = true;
      wake?.();
    }
  };
  const close = (): void => watchers.splice(0).forEach(closeQuietly);
  try {
    const recursive = Deno.build.os !== "linux";
    const paths = recursive
      ? [root, ...gitDirs.filter((each) => !each.startsWith(`${root}/`))]
      : fewDirectories(location);
    // One each, since the watches of a call that fails half way could not be given back.
    for (const path of new Set(paths)) watchers.push(Deno.watchFs(path, { recursive }));
    for (const watcher of watchers) listen(watcher).catch(() => {});
  } catch {
    close(); // Watches have run out, and others need them more. The rechecks remain.
  }
  return {
    recheckMs: 3000,
    hasChanged() {
      const had = hasEvent;
      hasEvent = false;
      return had;
    },
    untilEvent: (signal) =>
      new Promise((resolve) => {
        wake = resolve;
        signal.addEventListener("abort", () => resolve());
        if (hasEvent || signal.aborted) resolve();
      }),
    [Symbol.dispose]: close,
  };
}

function closeQuietly(watcher: Deno.FsWatcher): void {
  try {
    watcher.close();
  } catch {
    // It failed, and closed itself.
  }
}

/**
 * On Linux each directory takes one of the user's watches, and Deno would enter ignored trees and
 * follow symlinks. So only the tracked directories nearest to the root get one.
 */
function fewDirectories({ root, gitDir }: WorkTree): string[] {
  const index = [20, 32].values()
    .map((idBytes) => IndexSnapshot.read(`${gitDir}/index`, idBytes)).find(Boolean);
  const tracked = [...index?.directories() ?? []]
    .sort((a, b) => a.split("/").length - b.split("/").length).slice(0, MAX_WATCH_FS_DIRECTORIES);
  const common = commonDirectory(gitDir);
  return [
    ...[root, gitDir, common],
    ...["refs", "refs/heads", "refs/remotes/origin", "reftable"].map((name) => join(common, name)),
    ...tracked.map((path) => join(root, path)),
  ].filter((path) => path.isWellFormed() && unlessDenied(() => lstatIfPresent(path))?.isDirectory);
}
