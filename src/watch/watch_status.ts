import { GitgaugeError, hasCode } from "../base/errors.ts";
import { lstatIfPresent } from "../base/files.ts";
import { isYounger, sleep } from "../base/time.ts";
import { commonDirectory, type WorkTree } from "../git/files/git_directory.ts";
import type { Repository } from "../git/repository/repository.ts";
import { withoutMonitorProgram } from "../git/repository/trust.ts";
import type { Git } from "../git/run/git.ts";
import { isOfKind, type StatusReport } from "../status/report.ts";
import { fetchIfAsked, type StatusOptions } from "../status/status.ts";
import { type ChangeSignal, inotifySignal, watchFsSignal } from "./change_signal.ts";
import { Inotify } from "./linux/inotify.ts";
import { Libc } from "./linux/libc.ts";
import { StatusCache } from "./status_cache.ts";

/** Options of {@linkcode watchStatus}. `fetch` fetches once, and `timeout` ends the whole watch. */
export interface WatchOptions extends StatusOptions {
  /** Called when git fails after the first report. The watch goes on. */
  readonly onError?: (error: GitgaugeError) => void;
}

/** A burst is read once it has paused for this long, or at the latest after the longer time. */
const [PAUSE_MS, BURST_MS] = [40, 600];
const RETRY_MS = 1000;
/** Rechecks take at most this share of the time. */
const RECHECK_SHARE = 1 / 20;

/** Each status is read only when it is asked for, so a slow consumer gets the newest. */
export async function* watchReports(
  start: Repository,
  options: WatchOptions,
): AsyncGenerator<StatusReport> {
  const [git, location] = [start.git.quiet(), await start.workTree()];
  await fetchIfAsked(start, options);
  const { only, onError } = options;
  using libc = Libc.open();
  using inotify = libc && new Inotify(libc);
  using cache = new StatusCache(inotify, {
    // The cache needs every entry, so `only` is applied below. Submodules' entries are filtered as read.
    status: {
      ...options,
      fetch: false,
      needs: only,
      only: options.recurseSubmodules ? only : undefined,
    },
    maxEntries: Infinity,
    wantsScan: () => true,
    safeConfigFor: async (top) => ({ settings: await withoutMonitorProgram(top) }),
  });
  let fallback: ChangeSignal | undefined;
  try {
    let last: string | undefined;
    for (let [scansAll, lastError] = [false, ""];;) {
      if (!inotify) fallback ??= watchFsSignal(location);
      fallback?.hasChanged();
      let report: StatusReport | undefined;
      try {
        report = await read(git, location, cache, scansAll);
        lastError = "";
      } catch (error) {
        if (last === undefined || !hasCode(error, "git-failed", "bad-path", "malformed-input")) {
          throw error;
        }
        const failure = error as GitgaugeError;
        // Deno starts no process once its own directory is deleted, so waiting would not help.
        if (failure.code === "bad-path" && failure.message === lastError) throw repositoryIsGone();
        if (failure.message !== lastError) onError?.(failure);
        lastError = failure.message;
        await sleep(RETRY_MS, git.scope.signal);
        continue;
      }
      const signal = inotify && cache.isWatching
        ? inotifySignal(inotify, cache)
        : fallback ??= watchFsSignal(location);
      if (only) {
        report = {
          ...report,
          entries: report.entries.filter((entry) => only.some((kind) => isOfKind(entry, kind))),
        };
      }
      const text = JSON.stringify(report);
      if (text !== last) yield structuredClone(report);
      last = text;
      scansAll = await untilDue(signal, cache, git.scope.signal);
    }
  } finally {
    fallback?.[Symbol.dispose]();
  }
}

async function read(
  git: Git,
  watched: WorkTree,
  cache: StatusCache,
  scansAll: boolean,
): Promise<StatusReport> {
  git.scope.signal.throwIfAborted();
  // Otherwise git would go on to answer for a repository further up.
  if (!lstatIfPresent(`${watched.gitDir}/HEAD`) || !lstatIfPresent(watched.root)) {
    throw repositoryIsGone();
  }
  const location = {
    ...watched,
    shallow: !!lstatIfPresent(`${commonDirectory(watched.gitDir)}/shallow`),
  };
  const { report } = await cache.read(git, location, scansAll);
  if (!report) throw new Error("a watch always scans");
  return report;
}

function repositoryIsGone(): GitgaugeError {
  return new GitgaugeError("not-a-repository", "the repository is gone");
}

/** Returns whether it is a recheck that is due, rather than a change. */
async function untilDue(
  changes: ChangeSignal,
  cache: StatusCache,
  stop: AbortSignal,
): Promise<boolean> {
  const { at = 0, ms = 0 } = cache.fullScan ?? {};
  const recheckMs = Math.max(changes.recheckMs, ms / RECHECK_SHARE);
  const isRecheckDue = (): boolean => !isYounger(at, recheckMs);
  while (!changes.hasChanged()) {
    if (isRecheckDue()) return true;
    // The settings outside the repository are not watched, so they are looked at now and then.
    await eventWithin(changes, Math.min(recheckMs, 2000), stop);
    if (!isRecheckDue()) await sleep(PAUSE_MS / 4, stop);
  }
  for (const start = performance.now(); performance.now() - start < BURST_MS;) {
    await sleep(PAUSE_MS, stop);
    if (!await eventWithin(changes, 1, stop)) break;
    changes.hasChanged();
  }
  return isRecheckDue();
}

async function eventWithin(changes: ChangeSignal, ms: number, stop: AbortSignal): Promise<boolean> {
  const ended = new AbortController();
  const timer = sleep(ms, ended.signal).then(() => ended.abort());
  const end = (): void => ended.abort();
  stop.addEventListener("abort", end);
  if (!stop.aborted) await changes.untilEvent(ended.signal);
  const hadEvent = !ended.signal.aborted;
  stop.removeEventListener("abort", end);
  ended.abort();
  await timer;
  stop.throwIfAborted();
  return hadEvent;
}
