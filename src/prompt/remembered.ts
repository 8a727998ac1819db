// One repository's latest answer, and the proof that it still holds.
import { readConfig } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import { RELOCATING_VARIABLES, settingFiles, storesRefsElsewhere } from "../git/status_inputs.ts";
import { gitAtRoot, type WorkTree } from "../git/repository.ts";
import { type OpenedRepository, withSubmodules } from "../git/trust.ts";
import { type Permit, permitFor, type PromptState, readState, wantsScan } from "./state.ts";
import { coverGitDirectory, coverWorkTree } from "./watch/cover.ts";
import { Stamps } from "./watch/stamps.ts";
import { NoProof, type Watcher, WatchSet } from "./watch/watcher.ts";

/** Watches are renewed after this many times the age that an answer may reach. */
const PLAN_AGES = 10;

/** Holds for as long as nothing reshapes the repository. */
interface Plan {
  readonly permit: Permit;
  readonly stamps: Stamps;
  readonly at: number;
}

export class Remembered {
  /** To be shown as stale while git works. */
  latest: PromptState | undefined;
  readonly #watcher: Watcher | null;
  #set = new WatchSet();
  #plan: Plan | undefined;
  #answer: { state: PromptState; at: number } | undefined;
  #failedAt = -Infinity;

  constructor(watcher: Watcher | null) {
    this.#watcher = watcher;
  }

  /** The watcher must have caught up first; so too for the other questions about proof. */
  isPlanned(maxAge: number): boolean {
    const plan = this.#plan;
    return !!plan && !this.#set.isReshaped && isYounger(plan.at, maxAge * PLAN_AGES) &&
      plan.stamps.hold();
  }

  /** Whether a scan that is under way is already known to be out of date. */
  get isOvertaken(): boolean {
    return !!this.#plan && this.#set.isTouched;
  }

  /** Only while `isPlanned`. */
  proven(maxAge: number): PromptState | undefined {
    const answer = this.#answer;
    return answer && !this.#set.isTouched && isYounger(answer.at, maxAge)
      ? answer.state
      : undefined;
  }

  async read(here: Git, repository: WorkTree, maxAge: number): Promise<PromptState> {
    this.#watcher?.catchUp();
    const plan = this.isPlanned(maxAge) ? this.#plan : undefined;
    const remembered = plan && this.proven(maxAge);
    if (remembered) return remembered;
    this.#answer = undefined;
    const git = gitAtRoot(here, repository);
    const permit = plan?.permit ?? await this.#replan(git, repository, maxAge);
    // From here on, any event may be one that the scan has missed.
    this.#watcher?.catchUp();
    this.#set.isTouched = false;
    const at = Date.now();
    const state = this.latest = await readState(git, repository, permit);
    this.#answer = { state, at };
    return state;
  }

  forget(): void {
    this.#plan = undefined;
    this.#watcher?.release(this.#set);
  }

  async #replan(git: Git, repository: WorkTree, maxAge: number): Promise<Permit> {
    const watcher = this.#watcher;
    const mayWatch = watcher && maxAge > 0 && !isYounger(this.#failedAt, maxAge) &&
      RELOCATING_VARIABLES.every((name) => git.variable(name) === undefined);
    const previous = this.#set;
    this.#set = new WatchSet();
    this.#plan = undefined;
    try {
      if (mayWatch) return await this.#watch(watcher, git, repository);
    } catch (error) {
      if (!(error instanceof NoProof)) throw error;
      this.#failedAt = Date.now();
    } finally {
      // Only now, so that the directories in both sets stay watched.
      watcher?.release(previous);
      if (!this.#plan) this.forget();
    }
    return await permitFor({ git, repository, config: await readConfig(git) });
  }

  async #watch(watcher: Watcher, git: Git, repository: WorkTree): Promise<Permit> {
    const at = Date.now();
    const set = this.#set;
    const files = coverGitDirectory(watcher, set, repository.gitDir);
    const top: OpenedRepository = { git, repository, config: await readConfig(git) };
    const family = wantsScan(top) ? await withSubmodules(top) : [];
    const covered = new Set(
      family.flatMap(({ repository }) => [repository.root, repository.gitDir]),
    );
    for (const member of family.length ? family : [top]) {
      const { root, gitDir } = member.repository;
      const settings = settingFiles(member.git, member.config);
      if (!settings || storesRefsElsewhere(member.config)) throw new NoProof();
      files.push(root, gitDir, ...settings);
      // A submodule's index was read before it could be watched.
      if (gitDir !== repository.gitDir) {
        files.push(`${gitDir}/index`, ...coverGitDirectory(watcher, set, gitDir));
      }
      if (family.length) await coverWorkTree(watcher, set, member, covered);
    }
    const permit = await permitFor(top, family);
    this.#plan = { permit, stamps: new Stamps(watcher.linux, [...new Set(files)], at), at };
    return permit;
  }
}

/** By the wall clock, which unlike the steady one runs while the machine sleeps. */
export function isYounger(since: number, maxAge: number): boolean {
  const age = Date.now() - since;
  return age >= 0 && age < maxAge;
}
