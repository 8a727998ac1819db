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
  type WorkTree,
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

/** Where the last query came from. `stamps` are of what git looks at to find that out. */
type Origin =
  & { readonly key: string; readonly git: Git; readonly stamps?: FileStamps }
  & (
    | { readonly kind: "outside"; readonly at: number }
    | { readonly kind: "git-directory"; readonly location: RepositoryLocation }
    | { readonly kind: "work-tree"; readonly location: WorkTree; readonly state: RepositoryState }
  );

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
    if (origin?.kind === "outside") return {};
    if (origin?.kind === "work-tree" && !mustScanAll(origin.state, query)) {
      return origin.state.current;
    }
  }

  isWatching(query: StateQuery): boolean {
    return !!this.#stateFor(query)?.cache.isWatching;
  }

  /** Whether it is time to look for the changes that no event reports. */
  needsVerifying(query: StateQuery): boolean {
    return !!this.#stateFor(query)?.cache.needsVerifying(query.maxAge);
  }

  /** It may run beside `read`. */
  async verify(scope: ProcessScope, query: StateQuery): Promise<void> {
    await this.#stateFor(query)?.cache.verify(scope);
  }

  /** One call at a time. It throws only when the scope is aborted. */
  async read(scope: ProcessScope, query: StateQuery): Promise<PromptState> {
    let origin: Origin | undefined;
    try {
      origin = this.#unchangedOrigin(query) ?? await this.#locate(scope, query);
      if (origin.kind === "outside") return {};
      if (origin.kind === "git-directory") {
        return {
          ...await headAt(origin, scope),
          place: origin.location.isBare ? "bare" : "gitdir",
        };
      }
      const { git, location, state } = origin;
      return await state.read(git.inScope(scope), location, mustScanAll(state, query));
    } catch (error) {
      scope.signal.throwIfAborted();
      // The branch is still worth showing when the scan has failed.
      const head = origin && await headAt(origin, scope).catch(() => undefined);
      scope.signal.throwIfAborted();
      return { ...head, error: error instanceof Error ? error.message : String(error) };
    }
  }

  /** What can be shown while the answer is not in. It starts no process: the machine may be busy. */
  stale(query: StateQuery): PromptState {
    const origin = this.#origin?.key === query.key ? this.#origin : undefined;
    if (origin?.kind === "outside") return { isStale: true };
    const latest = this.#stateFor(query)?.latest;
    const gitDir = origin ? origin.location.gitDir : nearestGitDirectory(query);
    // After a checkout, even a stale prompt should name the new branch.
    const found = gitDir ? headFromFiles(gitDir) : undefined;
    const head = found && toHead(found);
    if (!head || head.branch === latest?.known?.head.branch) return { ...latest, isStale: true };
    return { known: { head, operation: null }, isStale: true };
  }

  #stateFor({ key }: StateQuery): RepositoryState | undefined {
    const origin = this.#origin;
    return origin?.key === key && origin.kind === "work-tree" ? origin.state : undefined;
  }

  #unchangedOrigin({ key, maxAge }: StateQuery): Origin | undefined {
    const origin = this.#origin;
    if (origin?.key !== key || !origin.stamps?.areUnchanged()) return;
    // A setting can move the work tree, and settings are the tracker's to watch.
    const isVouchedFor = origin.kind === "work-tree"
      ? origin.state.cache.knownConfig() !== undefined
      : origin.kind === "outside" && isYounger(origin.at, maxAge);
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
    if (!directory) return this.#origin = { kind: "outside", key, git, at };
    const libc = this.#inotify?.libc;
    // The shell's own path is among them, since a symlink on it can be pointed elsewhere.
    const stamps = libc && cwd.isWellFormed()
      ? new FileStamps(libc, [cwd, ...discoveryFiles(git)], at)
      : undefined;
    try {
      if (!cwd.isWellFormed()) refuseUnenterableRepository(cwd, libc);
      const location = plainRepository(git) ?? await locateRepository(git);
      if (!hasWorkTree(location)) {
        return this.#origin = { kind: "git-directory", key, git, location };
      }
      const state = this.#stateOf(
        JSON.stringify([location.root, location.gitDir, variables, maxAge > 0]),
        maxAge > 0,
      );
      return this.#origin = { kind: "work-tree", key, git, stamps, location, state };
    } catch (error) {
      if (!hasCode(error, "aborted")) this.#origin = undefined;
      // Under safe.bareRepository=explicit, git refuses even to say where it is.
      const isRefusedBare = error instanceof GitgaugeError &&
        !!error.stderr?.includes("cannot use bare");
      if (!isRefusedBare && !hasCode(error, "not-a-repository")) throw error;
      return this.#origin = {
        kind: "outside",
        key,
        git,
        stamps: isRefusedBare ? undefined : stamps,
        at,
      };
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

async function headAt(origin: Origin, scope: ProcessScope): Promise<PromptState> {
  if (origin.kind === "outside") return {};
  return await readHeadState(
    Repository.at(origin.git.inScope(scope), { location: origin.location }),
  );
}

/** A guess, for while git has not yet said. */
function nearestGitDirectory({ cwd, variables }: StateQuery): string | null | undefined {
  try {
    return variables.GIT_DIR ? undefined : ancestry(cwd).values().map(gitDirectoryOf).find(Boolean);
  } catch {
    return undefined;
  }
}

/** A scan of everything that would keep the prompt waiting is left to `verify`. */
function mustScanAll(
  { cache: { fullScan } }: RepositoryState,
  { maxAge, wait }: StateQuery,
): boolean {
  return !fullScan || (!isYounger(fullScan.at, maxAge) && fullScan.ms < wait / 3);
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
