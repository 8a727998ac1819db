// From a shell's directory and variables to an answer: from memory if proven, else from git.
import { hasCode } from "../base/errors.ts";
import { realPathIfPresent } from "../base/files.ts";
import type { Variables } from "../git/environment.ts";
import { Git } from "../git/git.ts";
import { discoveryFiles } from "../git/status_inputs.ts";
import { locateWorkTree, type WorkTree } from "../git/repository.ts";
import type { Scope } from "../git/process/scope.ts";
import { isYounger, Remembered } from "./remembered.ts";
import { failedState, type PromptState, readHead } from "./state.ts";
import { Stamps } from "./watch/stamps.ts";
import type { Watcher } from "./watch/watcher.ts";

const MAX_REPOSITORIES = 4;

export interface Question {
  readonly cwd: string;
  readonly variables: Variables;
  /** Equal for the same directory and variables. */
  readonly key: string;
  /** How long an answer may be remembered, for the changes that no event reports. */
  readonly maxAge: number;
}

/** Where the last question was asked. */
interface Place {
  readonly key: string;
  /** Of what git looked at to find the repository, or to find none. */
  readonly stamps: Stamps | undefined;
  readonly at: number;
  readonly found?: { readonly repository: WorkTree; readonly remembered: Remembered };
}

export class Memory {
  readonly #watcher: Watcher | null;
  /** The least recently used comes first. */
  readonly #repositories = new Map<string, Remembered>();
  #place: Place | undefined;

  constructor(watcher: Watcher | null) {
    this.#watcher = watcher;
  }

  /** The answer, if it is proven that nothing has changed. This starts no process. */
  proven(question: Question): PromptState | undefined {
    const place = this.#provenPlace(question);
    return place && (place.found ? place.found.remembered.proven(question.maxAge) : {});
  }

  isOvertaken(): boolean {
    this.#watcher?.catchUp();
    return this.#place?.found?.remembered.isOvertaken ?? false;
  }

  /** One call at a time. It throws only when the scope is aborted. */
  async ask(scope: Scope, question: Question): Promise<PromptState> {
    const git = new Git(scope, question);
    let found: Place["found"];
    try {
      ({ found } = this.#provenPlace(question) ?? await this.#locateRepository(git, question));
      return await found?.remembered.read(git, found.repository, question.maxAge) ?? {};
    } catch (error) {
      scope.signal.throwIfAborted();
      if (found) found.remembered.latest = undefined;
      return await failedState(git, found?.repository, error);
    }
  }

  /** What can be shown while the answer is not in. */
  stale(question: Question): PromptState {
    const found = this.#place?.key === question.key ? this.#place.found : undefined;
    return { ...found?.remembered.latest, isStale: true };
  }

  /** After a checkout, even a stale prompt should name the new branch. */
  async refreshHead(scope: Scope, question: Question): Promise<void> {
    const found = this.#place?.key === question.key ? this.#place.found : undefined;
    if (!found) return;
    const before = found.remembered.latest;
    const { known, tag } = await readHead(new Git(scope, question), found.repository);
    if (found.remembered.latest !== before) return;
    const isSameBranch = before?.known?.head.branch === known.head.branch;
    found.remembered.latest = isSameBranch
      ? { ...before, known: { ...before.known, ...known }, tag }
      : { known, tag };
  }

  #provenPlace({ key, maxAge }: Question): Place | undefined {
    const place = this.#place;
    if (place?.key !== key || !isYounger(place.at, maxAge) || !place.stamps?.hold()) return;
    this.#watcher?.catchUp();
    return !place.found || place.found.remembered.isPlanned(maxAge) ? place : undefined;
  }

  async #locateRepository(asked: Git, { key, variables }: Question): Promise<Place> {
    if (this.#place?.key !== key) this.#place = undefined;
    const at = Date.now();
    // A shell whose directory was removed may know no path at all.
    const cwd = asked.cwd && asked.cwd.isWellFormed() ? realPathIfPresent(asked.cwd) : asked.cwd;
    if (!cwd) return this.#place = { key, stamps: undefined, at };
    const git = asked.with({ cwd });
    const linux = this.#watcher?.linux;
    // The shell's own path is among them, since a symlink on it can be pointed elsewhere.
    const stamps = linux && new Stamps(linux, [asked.cwd, ...discoveryFiles(git)], at);
    try {
      const repository = await locateWorkTree(git);
      const remembered = this.#remembered(
        JSON.stringify([repository.root, repository.gitDir, variables]),
      );
      return this.#place = { key, stamps, at, found: { repository, remembered } };
    } catch (error) {
      if (!hasCode(error, "aborted")) this.#place = undefined;
      if (!hasCode(error, "not-a-repository", "no-work-tree")) throw error;
      // A setting can give a bare repository a work tree, and its settings are not stamped.
      return this.#place = { key, stamps: hasCode(error, "no-work-tree") ? undefined : stamps, at };
    }
  }

  #remembered(key: string): Remembered {
    const remembered = this.#repositories.get(key) ?? new Remembered(this.#watcher);
    this.#repositories.delete(key);
    this.#repositories.set(key, remembered);
    for (const [oldest, unused] of [...this.#repositories].slice(0, -MAX_REPOSITORIES)) {
      unused.forget();
      this.#repositories.delete(oldest);
    }
    return remembered;
  }
}
