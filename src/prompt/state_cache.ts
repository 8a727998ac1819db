// From a shell's directory and variables to what its prompt shows: from memory if that is proven
// to be current, else from git.
import { GitgaugeError, hasCode } from "../base/errors.ts";
import { realPathIfPresent } from "../base/files.ts";
import { ancestry } from "../base/paths.ts";
import { isYounger } from "../base/time.ts";
import { locateRepository } from "../git/commands/locate.ts";
import {
  gitDirectoryOf,
  hasWorkTree,
  type RepositoryLocation,
} from "../git/files/git_directory.ts";
import { headFromFiles } from "../git/files/head.ts";
import { plainRepository } from "../git/files/shortcuts.ts";
import { discoveryFiles } from "../git/files/status_inputs.ts";
import { Repository } from "../git/repository/repository.ts";
import type { Variables } from "../git/run/environment.ts";
import { Git } from "../git/run/git.ts";
import type { ProcessScope } from "../git/run/scope.ts";
import { FileStamps, typeOfPath } from "../watch/linux/file_stamps.ts";
import type { Inotify } from "../watch/linux/inotify.ts";
import type { Libc } from "../watch/linux/libc.ts";
import { readHeadState, toHead } from "./head_state.ts";
import { RepositoryState } from "./repository_state.ts";
import type { PromptState } from "./state.ts";

const MAX_REPOSITORIES = 4;

export interface StateQuery {
  readonly cwd: string;
  readonly variables: Variables;
  /** Equal for the same directory and variables. */
  readonly key: string;
  /** How often to scan everything, for the changes that no event reports. */
  readonly maxAge: number;
  /** How long the answer may take. */
  readonly wait: number;
}

/** Where the last query came from. */
interface Origin {
  readonly key: string;
  readonly git: Git;
  /** Of what git looks at to find the repository, or to find none. */
  readonly stamps?: FileStamps;
  readonly at: number;
  readonly repository?: RepositoryLocation;
  readonly state?: RepositoryState;
}

export class PromptStateCache {
  readonly #inotify: Inotify | null;
  /** The least recently used comes first. */
  readonly #repositories = new Map<string, RepositoryState>();
  #origin: Origin | undefined;

  constructor(inotify: Inotify | null) {
    this.#inotify = inotify;
  }

  /** The answer, if it is proven that nothing has changed. This starts no process. */
  current(query: StateQuery): PromptState | undefined {
    const origin = this.#unchangedOrigin(query);
    if (!origin) return;
    const { repository, state } = origin;
    if (!state) return repository ? undefined : {};
    return mustScanAll(state, query) ? undefined : state.current;
  }

  isWatching(query: StateQuery): boolean {
    return this.#origin?.key === query.key && !!this.#origin.state?.cache.isWatching;
  }

  /** Whether there is work that is better done now than at the next prompt. */
  hasUpkeep(query: StateQuery): boolean {
    const state = this.#origin?.key === query.key ? this.#origin.state : undefined;
    return !!state?.latest && state.cache.isWatching &&
      (state.isOlderThan(query.maxAge) || !state.current);
  }

  /** One call at a time. It throws only when the scope is aborted. */
  async read(scope: ProcessScope, query: StateQuery, isUpkeep = false): Promise<PromptState> {
    let origin: Origin | undefined;
    try {
      origin = this.#unchangedOrigin(query) ?? await this.#locate(scope, query);
      const { repository, state } = origin;
      const git = origin.git.inScope(scope);
      if (!repository) return {};
      if (!state || !hasWorkTree(repository)) {
        return {
          ...await readHeadState(Repository.at(git, { location: repository })),
          place: repository.isBare ? "bare" : "gitdir",
        };
      }
      const scansAll = isUpkeep ? state.isOlderThan(query.maxAge) : mustScanAll(state, query);
      return await state.read(git, repository, scansAll);
    } catch (error) {
      scope.signal.throwIfAborted();
      // The branch is still worth showing when the scan has failed.
      const head = origin?.repository &&
        await readHeadState(
          Repository.at(origin.git.inScope(scope), { location: origin.repository }),
        ).catch(() => undefined);
      scope.signal.throwIfAborted();
      return { ...head, error: error instanceof Error ? error.message : String(error) };
    }
  }

  /** What can be shown while the answer is not in. It starts no process: the machine may be busy. */
  stale(query: StateQuery): PromptState {
    const origin = this.#origin?.key === query.key ? this.#origin : undefined;
    const latest = origin?.state?.latest;
    const gitDir = origin ? origin.repository?.gitDir : nearestGitDirectory(query);
    // After a checkout, even a stale prompt should name the new branch.
    const found = gitDir ? headFromFiles(gitDir) : undefined;
    const head = found && toHead(found);
    if (!head || head.branch === latest?.known?.head.branch) return { ...latest, isStale: true };
    return { known: { head, operation: null }, isStale: true };
  }

  #unchangedOrigin({ key, maxAge }: StateQuery): Origin | undefined {
    const origin = this.#origin;
    if (origin?.key !== key || !origin.stamps?.areUnchanged()) return;
    // A setting can move the work tree, and settings are the tracker's to watch.
    const isVouchedFor = origin.state
      ? origin.state.cache.hasSameSettings()
      : isYounger(origin.at, maxAge);
    return isVouchedFor && maxAge > 0 ? origin : undefined;
  }

  async #locate(
    scope: ProcessScope,
    { cwd, key, variables, maxAge }: StateQuery,
  ): Promise<Origin> {
    if (this.#origin?.key !== key) this.#origin = undefined;
    const at = Date.now();
    // A shell whose directory was removed may know no path at all.
    const directory = cwd && realPathIfPresent(nearestEnterable(cwd));
    const git = new Git(scope, { cwd: directory || "/", variables });
    if (!directory) return this.#origin = { key, git, at };
    const libc = this.#inotify?.libc;
    // The shell's own path is among them, since a symlink on it can be pointed elsewhere.
    const stamps = libc && cwd.isWellFormed()
      ? new FileStamps(libc, [cwd, ...discoveryFiles(git)], at)
      : undefined;
    try {
      if (!cwd.isWellFormed()) refuseUnenterableRepository(cwd, libc);
      const repository = plainRepository(git) ?? await locateRepository(git);
      if (!hasWorkTree(repository)) return this.#origin = { key, git, at, repository };
      const state = this.#stateOf(
        JSON.stringify([repository.root, repository.gitDir, variables, maxAge > 0]),
        maxAge > 0,
      );
      return this.#origin = { key, git, stamps, at, repository, state };
    } catch (error) {
      if (!hasCode(error, "aborted")) this.#origin = undefined;
      // Under safe.bareRepository=explicit, git refuses even to say where it is.
      const isRefusedBare = error instanceof GitgaugeError &&
        !!error.stderr?.includes("cannot use bare");
      if (!isRefusedBare && !hasCode(error, "not-a-repository")) throw error;
      return this.#origin = { key, git, stamps: isRefusedBare ? undefined : stamps, at };
    }
  }

  #stateOf(key: string, isWatched: boolean): RepositoryState {
    const state = this.#repositories.get(key) ??
      new RepositoryState(isWatched ? this.#inotify : null);
    this.#repositories.delete(key);
    this.#repositories.set(key, state);
    for (const [oldest, unused] of [...this.#repositories].slice(0, -MAX_REPOSITORIES)) {
      unused[Symbol.dispose]();
      this.#repositories.delete(oldest);
    }
    return state;
  }
}

/** A guess, for while git has not yet said. */
function nearestGitDirectory({ cwd, variables }: StateQuery): string | null | undefined {
  try {
    return variables.GIT_DIR ? undefined : ancestry(cwd).values().map(gitDirectoryOf).find(Boolean);
  } catch {
    return undefined;
  }
}

/** A scan of everything that would keep the prompt waiting is left for afterwards. */
function mustScanAll(state: RepositoryState, { maxAge, wait }: StateQuery): boolean {
  return state.isOlderThan(maxAge) && state.cache.fullScan.ms < wait / 3;
}

/** Deno cannot enter a directory whose name is not UTF-8, but one above it is in the same repository. */
function nearestEnterable(cwd: string): string {
  return cwd.isWellFormed() ? cwd : ancestry(cwd).find((each) => each.isWellFormed()) ?? "/";
}

function refuseUnenterableRepository(cwd: string, libc: Libc | undefined): void {
  const isRepository = (directory: string): boolean =>
    !!libc && !!typeOfPath(libc, `${directory}/.git`);
  if (ancestry(cwd).some((directory) => !directory.isWellFormed() && isRepository(directory))) {
    throw new GitgaugeError("bad-path", "cannot enter a repository whose path is not UTF-8");
  }
}
