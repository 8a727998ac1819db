// The two ways to learn that it is time to read a status again.
import { join, withSlashes } from "../base/paths.ts";
import { commonDirectory, type WorkTree } from "../git/files/git_directory.ts";
import { kindOfInput } from "../git/files/status_inputs.ts";
import type { Inotify } from "./linux/inotify.ts";
import type { StatusCache } from "./status_cache.ts";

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
export function watchFsSignal({ root, gitDir }: WorkTree): ChangeSignal {
  const gitDirs = [gitDir, commonDirectory(gitDir)];
  const matters = (path: string): boolean => {
    const owner = gitDirs.find((directory) => path.startsWith(join(directory, "")));
    return !owner ||
      kindOfInput(path.slice(owner.length + 1).replace(/^modules\/.*\/(?=index$|HEAD$)/, "")) !==
        undefined;
  };
  let hasEvent = false;
  let wake: (() => void) | undefined;
  let watcher: Deno.FsWatcher | undefined;
  const listen = async (): Promise<void> => {
    watcher = Deno.watchFs([root, ...gitDirs.filter((each) => !each.startsWith(`${root}/`))]);
    for await (const { kind, paths } of watcher) {
      if (kind === "access" || (paths.length && !paths.map(withSlashes).some(matters))) continue;
      hasEvent = true;
      wake?.();
    }
  };
  // If watches run out, the rechecks remain.
  listen().catch(() => {});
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
    [Symbol.dispose]() {
      try {
        watcher?.close();
      } catch {
        // It failed, and closed itself.
      }
    },
  };
}
