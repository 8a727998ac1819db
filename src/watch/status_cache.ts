// One repository's status, kept current at a cost that follows the size of each change.
import { lstatIfPresent, readTextIfPresent } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { isYounger } from "../base/time.ts";
import { listConfig } from "../git/commands/config.ts";
import { gitAtRoot } from "../git/commands/locate.ts";
import type { Config } from "../git/config/config.ts";
import { commonDirectory, type WorkTree } from "../git/files/git_directory.ts";
import { Repository } from "../git/repository/repository.ts";
import type { OpenedWorkTree } from "../git/repository/trust.ts";
import { DEFAULT_PATHSPEC_RULES } from "../git/run/environment.ts";
import type { Git } from "../git/run/git.ts";
import type { ProcessScope } from "../git/run/scope.ts";
import type { StatusEntry } from "../porcelain/records.ts";
import { parsePathspec, pathspecText } from "../status/pathspec.ts";
import type { ReadOptions } from "../status/read.ts";
import type { StatusReport } from "../status/report.ts";
import { readStatus, type StatusOptions } from "../status/status.ts";
import { type Changes, ChangeTracker, everything } from "./change_tracker.ts";
import type { Inotify } from "./linux/inotify.ts";
import { readPartialStatus } from "./partial_status.ts";
import { differingPaths } from "./pathspec_selection.ts";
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
const VERIFY_MS = 5000;
/** Verifying takes at most this share of the time. */
const VERIFY_SHARE = 1 / 5;

type Watching =
  | { readonly kind: "not-begun" }
  | { readonly kind: "failed"; readonly at: number }
  | { readonly kind: "tracking"; readonly tracker: ChangeTracker };

interface KeptStatus extends CachedStatus {
  readonly hasAllEntries: boolean;
}

export class StatusCache implements Disposable {
  /** When the last scan of everything began, and how long it took. */
  fullScan: { readonly at: number; readonly ms: number } | undefined;
  readonly #inotify: Inotify | null;
  readonly #options: CacheOptions;
  #watching: Watching = { kind: "not-begun" };
  #last: KeptStatus | undefined;
  #isVerifying = false;
  #replacements = "";

  constructor(inotify: Inotify | null, options: CacheOptions) {
    this.#inotify = inotify;
    this.#options = options;
  }

  get #tracker(): ChangeTracker | undefined {
    return this.#watching.kind === "tracking" ? this.#watching.tracker : undefined;
  }

  #validTracker(): ChangeTracker | undefined {
    return this.#tracker?.isValid() ? this.#tracker : undefined;
  }

  get isWatching(): boolean {
    return this.#watching.kind === "tracking";
  }

  /** Between reads: whether it is proven that nothing has changed. This starts no process. */
  isCurrent(): boolean {
    const tracker = this.#last && this.#validTracker();
    return !!tracker && isEmpty(tracker.changes) && tracker.isSettled;
  }

  /** The same for as long as no tag, remote-tracking branch or setting has changed. */
  otherRefsVersion(): object | undefined {
    return this.#validTracker()?.otherRefsVersion;
  }

  /** The configuration, if it is known to be current. */
  knownConfig(): Config | undefined {
    return this.#validTracker()?.top.config;
  }

  /** One call at a time. `scansAll` also finds the changes that no event reports. */
  async read(here: Git, location: WorkTree, scansAll: boolean): Promise<CachedStatus> {
    const git = gitAtRoot(here, location);
    try {
      const tracked = await this.#takeChanges(git, location);
      if (tracked) return await this.#catchUp(git, location, ...tracked, scansAll);
    } catch (error) {
      if (!(error instanceof CannotWatch)) throw error;
      this[Symbol.dispose]();
      this.#watching = { kind: "failed", at: Date.now() };
    }
    const top = { git, location, config: await listConfig(git) };
    return this.#last = await this.#scanAll(top, await this.#safeConfig(top));
  }

  needsVerifying(maxAge: number): boolean {
    if (!this.isWatching || !this.fullScan || this.#isVerifying) return false;
    const { at, ms } = this.fullScan;
    return !isYounger(at, Math.min(maxAge, Math.max(VERIFY_MS, ms / VERIFY_SHARE)));
  }

  /**
   * Scans everything, for the changes that no event reports. What differs is only noted for the next
   * read to ask about, so reads can go on meanwhile.
   */
  async verify(scope: ProcessScope): Promise<void> {
    const [tracker, settings] = [this.#validTracker(), this.#last?.settings];
    // A new index may have brought a submodule, whose settings have not been looked at.
    if (!tracker || !settings || tracker.changes.inputs.has("index")) return;
    // One thread, so that the others are free for a prompt.
    const git = tracker.top.git.inScope(scope).with({ config: ["core.preloadIndex=false"] });
    this.#isVerifying = true;
    const found = await this.#scanAll({ ...tracker.top, git }, { settings }).catch(() => undefined);
    this.#isVerifying = false;
    tracker.putBack(differences(this.#last, found));
  }

  async #takeChanges(git: Git, location: WorkTree): Promise<[ChangeTracker, Changes] | undefined> {
    const watching = this.#watching;
    if (watching.kind === "failed" && isYounger(watching.at, RETRY_WATCHING_MS)) return;
    if (watching.kind === "tracking") {
      const changes = watching.tracker.takeChanges();
      if (changes) return [watching.tracker, changes];
    }
    if (!this.#inotify) return;
    // It is closed last, so that the directories in both stay watched.
    using _previous = this.#tracker;
    this.#watching = { kind: "not-begun" };
    this.#last = undefined;
    const { status, wantsScan } = this.#options;
    const tracker = await ChangeTracker.open(this.#inotify, git, location, {
      watchesIgnored: !!status.ignored || !!status.needs?.includes("ignored"),
      watchesWorkTree: wantsScan,
    });
    this.#watching = { kind: "tracking", tracker };
    return [tracker, tracker.takeChanges() ?? everything()];
  }

  async #catchUp(
    git: Git,
    location: WorkTree,
    tracker: ChangeTracker,
    changes: Changes,
    scansAll: boolean,
  ): Promise<CachedStatus> {
    const top = { ...tracker.top, git, location };
    try {
      const safeConfig = await this.#safeConfig(top, tracker.family(git.scope));
      // In a large tree, listing every directory would hold up the scan, so it waits for the next call.
      const isFull = scansAll || changes.paths.has("");
      const { index } = tracker;
      const isDeferred = index ? isFull && index.size > LARGE_INDEX : !isEmpty(changes);
      const { added = [], empty = [] } = isDeferred ? {} : await tracker.settle(git.scope);
      added.forEach((path) => changes.paths.add(path));
      const [patched, replacements] = await Promise.all([
        isFull ? undefined : this.#patch(top, safeConfig, tracker, changes, empty),
        isFull || changes.inputs.has("other-refs") ? packedReplacements(top) : this.#replacements,
      ]);
      const status = replacements === this.#replacements && patched ||
        await this.#scanAll(top, safeConfig);
      this.#replacements = replacements;
      // git may have read another index than the tracker did, which no later comparison would show.
      if (tracker.isValid() && tracker.changes.inputs.has("index")) tracker.putBack(everything());
      return this.#last = status;
    } catch (error) {
      // The scan may have been cut short before the watches were complete.
      if (!isEmpty(changes) || !git.scope.signal.aborted) changes.paths.add("");
      tracker.putBack(changes);
      throw error;
    }
  }

  async #safeConfig(top: OpenedWorkTree, family?: OpenedWorkTree[]): Promise<SafeStatusConfig> {
    return this.#options.wantsScan(top) ? await this.#options.safeConfigFor(top, family) : {};
  }

  /** The last status with the changes in it, if that can be had without a scan of everything. */
  async #patch(
    top: OpenedWorkTree,
    { settings }: SafeStatusConfig,
    tracker: ChangeTracker,
    changes: Changes,
    empty: readonly string[],
  ): Promise<KeptStatus | undefined> {
    const [last, options] = [this.#last, this.#options.status];
    if (isEmpty(changes)) return last;
    const { pathspecs, ignored, needs, recurseSubmodules, lines } = options;
    const needsAll = pathspecs?.length || ignored || needs?.includes("ignored") ||
      recurseSubmodules || lines;
    const { index } = tracker;
    if (needsAll || !settings || !index || !last?.report || !last.hasAllEntries) return;
    const context = { ...top, git: top.git.with({ config: settings }), options, tracker, index };
    const report = await readPartialStatus(context, last.report, changes, empty);
    return report && { settings, report, hasAllEntries: true };
  }

  async #scanAll(
    { git, location, config }: OpenedWorkTree,
    safeConfig: SafeStatusConfig,
  ): Promise<KeptStatus> {
    const at = Date.now();
    const batches: StatusEntry[][] = [];
    let count = 0;
    const keep = (entries: StatusEntry[]): void => {
      if ((count += entries.length) <= this.#options.maxEntries) batches.push(entries);
    };
    const [here, pathspecs] = placeOfPathspecs(git, location, this.#options.status.pathspecs);
    const summary = safeConfig.settings &&
      await readStatus(
        Repository.at(here.with({ config: safeConfig.settings }), { location, config }),
        { ...this.#options.status, pathspecs },
        keep,
      );
    git.scope.signal.throwIfAborted();
    const hasAllEntries = count <= this.#options.maxEntries;
    this.fullScan = { at, ms: Date.now() - at };
    const report = summary && { ...summary, entries: hasAllEntries ? batches.flat() : [] };
    return { ...safeConfig, report, hasAllEntries };
  }

  [Symbol.dispose](): void {
    this.#tracker?.[Symbol.dispose]();
    this.#watching = { kind: "not-begun" };
  }
}

/** Pathspecs are from the user's directory, and keep their meaning while a checkout has removed it. */
function placeOfPathspecs(
  git: Git,
  workTree: WorkTree,
  pathspecs: readonly string[] = [],
): [Git, readonly string[]] {
  if (pathspecs.length === 0) return [git, pathspecs];
  const cwd = join(workTree.root, workTree.prefix);
  if (lstatIfPresent(cwd)?.isDirectory) return [git.with({ cwd }), pathspecs];
  return [
    git.with({ variables: DEFAULT_PATHSPEC_RULES }),
    pathspecs.map((text) => pathspecText(parsePathspec(git.with({ cwd }), workTree, text))),
  ];
}

function isEmpty({ paths, inputs }: Changes): boolean {
  return paths.size === 0 && inputs.size === 0;
}

/** What to ask git about, for the one status to become the other. */
function differences(known?: KeptStatus, found?: KeptStatus): Changes {
  if (!known?.report || !found?.report) return everything();
  const [ours, theirs] = [known.report, found.report];
  const differIn = (...fields: (keyof StatusReport)[]): boolean =>
    fields.some((field) => JSON.stringify(ours[field]) !== JSON.stringify(theirs[field]));
  const hasAllEntries = known.hasAllEntries && found.hasAllEntries;
  if (differIn("warnings") || (!hasAllEntries && differIn("counts", "changes"))) {
    return everything();
  }
  return {
    paths: differingPaths(ours.entries, theirs.entries),
    inputs: new Set(differIn("head", "upstream", "stash", "operation") ? ["other-refs"] : []),
  };
}

/** `git replace` can change what HEAD holds. No event tells those refs from others that share a file. */
async function packedReplacements({ git, config, location }: OpenedWorkTree): Promise<string> {
  if (config.get("extensions.refstorage") === "reftable") {
    return await git.quiet().text(["for-each-ref", "refs/replace"]);
  }
  const packed = readTextIfPresent(`${commonDirectory(location.gitDir)}/packed-refs`) ?? "";
  return packed.includes(" refs/replace/") ? `${packed.match(/^\w+ refs\/replace\/.*/gm)}` : "";
}
