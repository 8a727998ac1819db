// One repository's status, kept current at a cost that follows the size of each change.
import { isYounger } from "../base/time.ts";
import { listConfig } from "../git/commands/config.ts";
import { gitAtRoot } from "../git/commands/locate.ts";
import type { Config } from "../git/config/config.ts";
import type { WorkTree } from "../git/files/git_directory.ts";
import { Repository } from "../git/repository/repository.ts";
import type { OpenedWorkTree } from "../git/repository/trust.ts";
import type { Git } from "../git/run/git.ts";
import type { StatusEntry } from "../porcelain/records.ts";
import type { ReadOptions } from "../status/read.ts";
import type { StatusReport } from "../status/report.ts";
import { readStatus, type StatusOptions } from "../status/status.ts";
import { type Changes, ChangeTracker } from "./change_tracker.ts";
import type { Inotify } from "./linux/inotify.ts";
import { readPartialStatus } from "./partial_status.ts";
import { CannotWatch } from "./watched_directories.ts";

/** The settings for `git -c` with which to scan. Without them there is to be no scan. */
export interface SafeStatusConfig {
  readonly settings?: readonly string[];
  /** Why not. Absent if the user has turned the scan off. */
  readonly refusal?: string;
}

export interface CacheOptions {
  readonly status: StatusOptions & ReadOptions;
  /** A status with more entries is kept without them, and is always scanned in full. */
  readonly maxEntries: number;
  readonly wantsScan: (top: OpenedWorkTree) => boolean;
  /** `family` is the repository and its submodules, if they are known. */
  readonly safeConfigFor: (
    top: OpenedWorkTree,
    family?: readonly OpenedWorkTree[],
  ) => Promise<SafeStatusConfig>;
}

export interface CachedStatus extends SafeStatusConfig {
  readonly report?: StatusReport;
}

const LARGE_INDEX = 20_000;
const RETRY_WATCHING_MS = 30_000;

export class StatusCache implements Disposable {
  /** When the last scan of everything began, and how long it took. */
  fullScan = { at: -Infinity, ms: 0 };
  readonly #inotify: Inotify | null;
  readonly #options: CacheOptions;
  #tracker: ChangeTracker | undefined;
  #watchingFailedAt = -Infinity;
  #last: (CachedStatus & { readonly hasAllEntries: boolean }) | undefined;
  /** Whether changes have been taken from the tracker that `#last` does not have yet. */
  #isCatchingUp = false;

  constructor(inotify: Inotify | null, options: CacheOptions) {
    this.#inotify = inotify;
    this.#options = options;
  }

  get isWatching(): boolean {
    return this.#tracker !== undefined;
  }

  /** Whether it is proven that nothing has changed since the last answer. This starts no process. */
  isCurrent(): boolean {
    return !!this.#last && !this.#isCatchingUp && !!this.#tracker?.isValid() &&
      isEmpty(this.#tracker.changes) && this.#tracker.isSettled;
  }

  hasSameSettings(): boolean {
    return this.#tracker?.isValid() ?? false;
  }

  /** Equal for as long as no tag, remote-tracking branch or setting has changed. */
  otherRefsVersion(): readonly [object, number] | undefined {
    return this.#tracker?.isValid() ? [this.#tracker, this.#tracker.otherRefsVersion] : undefined;
  }

  /** The configuration, if it is known to be current. */
  knownConfig(): Config | undefined {
    return this.#tracker?.isValid() ? this.#tracker.config : undefined;
  }

  /** One call at a time. `scansAll` also finds the changes that no event reports. */
  async read(git: Git, location: WorkTree, scansAll: boolean): Promise<CachedStatus> {
    try {
      const changes = await this.#takeChanges(gitAtRoot(git, location), location);
      if (changes) return await this.#catchUp(git, location, changes, scansAll);
    } catch (error) {
      if (!(error instanceof CannotWatch)) throw error;
      this.#watchingFailedAt = Date.now();
    }
    this[Symbol.dispose]();
    const top = { git: gitAtRoot(git, location), location, config: await listConfig(git) };
    const safeConfig = this.#options.wantsScan(top) ? await this.#options.safeConfigFor(top) : {};
    return await this.#scanAll(git, top, safeConfig);
  }

  async #takeChanges(git: Git, repository: WorkTree): Promise<Changes | null> {
    const changes = this.#tracker?.takeChanges();
    if (changes) return changes;
    if (!this.#inotify || isYounger(this.#watchingFailedAt, RETRY_WATCHING_MS)) return null;
    const { status, wantsScan } = this.#options;
    const watchesIgnored = !!status.ignored || !!status.needs?.includes("ignored");
    this.#last = undefined;
    const previous = this.#tracker;
    this.#tracker = undefined;
    try {
      const options = { watchesIgnored, watchesWorkTree: wantsScan };
      this.#tracker = await ChangeTracker.open(
        this.#inotify,
        git,
        repository,
        options,
      );
    } finally {
      // Only now, so that the directories in both stay watched.
      previous?.[Symbol.dispose]();
    }
    return this.#tracker.takeChanges() ?? { paths: new Set([""]), inputs: new Set() };
  }

  async #catchUp(
    git: Git,
    repository: WorkTree,
    changes: Changes,
    scansAll: boolean,
  ): Promise<CachedStatus> {
    const tracker = this.#tracker!;
    const family = tracker.family(git.scope);
    const top = family[0]!;
    this.#isCatchingUp = !isEmpty(changes);
    try {
      const { wantsScan, safeConfigFor, status } = this.#options;
      const safeConfig = wantsScan(top) ? await safeConfigFor(top, family) : {};
      const { settings } = safeConfig;
      const last = this.#last;
      // In a large tree, listing every directory would hold up the scan, so it waits for the next call.
      const isFull = scansAll || changes.paths.has("");
      const isDeferred = isFull && (tracker.index?.size ?? 0) > LARGE_INDEX;
      const { added = [], empty = [] } = isDeferred ? {} : await tracker.settle(git.scope);
      added.forEach((path) => changes.paths.add(path));
      const context = {
        git: gitAtRoot(git, repository).with({ config: settings }),
        repository,
        config: top.config,
        options: status,
        tracker,
      };
      const report = !isFull && settings && last?.report && last.hasAllEntries &&
        this.#allowsPartial() &&
        await readPartialStatus(context, last.report, changes, empty);
      if (report) this.#last = { settings, report, hasAllEntries: true };
      else if (isFull || !isEmpty(changes)) await this.#scanAll(git, top, safeConfig);
      // git may have read another index than the tracker did, which no later comparison would show.
      if (tracker.isValid() && tracker.changes.inputs.has("index")) {
        tracker.putBack({ paths: new Set([""]), inputs: new Set() });
      }
      return this.#last!;
    } catch (error) {
      // The scan may have been cut short before the watches were complete.
      tracker.putBack(
        isEmpty(changes) && git.scope.signal.aborted
          ? changes
          : { ...changes, paths: new Set([""]) },
      );
      throw error;
    } finally {
      this.#isCatchingUp = false;
    }
  }

  #allowsPartial(): boolean {
    const { pathspecs, ignored, needs, recurseSubmodules, lines } = this.#options.status;
    return !(pathspecs?.length || ignored || needs?.includes("ignored") || recurseSubmodules ||
      lines);
  }

  async #scanAll(
    git: Git,
    { location, config }: OpenedWorkTree,
    safeConfig: SafeStatusConfig,
  ): Promise<CachedStatus> {
    const at = Date.now();
    const batches: StatusEntry[][] = [];
    let count = 0;
    const keep = (entries: StatusEntry[]): void => {
      if ((count += entries.length) <= this.#options.maxEntries) batches.push(entries);
    };
    const summary = safeConfig.settings &&
      await readStatus(
        Repository.at(git.with({ config: safeConfig.settings }), { location, config }),
        this.#options.status,
        keep,
      );
    git.scope.signal.throwIfAborted();
    const hasAllEntries = count <= this.#options.maxEntries;
    this.fullScan = { at, ms: Date.now() - at };
    const report = summary && { ...summary, entries: hasAllEntries ? batches.flat() : [] };
    this.#last = { ...safeConfig, report, hasAllEntries };
    return this.#last;
  }

  [Symbol.dispose](): void {
    this.#tracker?.[Symbol.dispose]();
    this.#tracker = undefined;
  }
}

function isEmpty({ paths, inputs }: Changes): boolean {
  return paths.size === 0 && inputs.size === 0;
}
