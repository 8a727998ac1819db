import { PASSING_FILES, SHAPING_FILES } from "../../git/status_inputs.ts";
import type { Linux, WatchEvent } from "./linux.ts";

/** The user's editors need watches too, and the kernel's allowance is shared. */
const MAX_WATCHES = 30_000;

/** Thrown where a directory cannot be watched. */
export class NoProof extends Error {}

export type Area = "work-tree" | "git-directory";

/** The watched directories of one repository, and what has happened in them. */
export class WatchSet {
  areas = new Map<number, Area>();
  /** The answer may have changed. */
  isTouched = false;
  /** So may what has to be watched, or whether the repository is safe to scan. */
  isReshaped = false;

  note({ watch, name, isDirectory }: WatchEvent): void {
    const area = this.areas.get(watch);
    if (watch !== -1 && area === undefined) return;
    if (area === "git-directory" && !isDirectory && PASSING_FILES.test(name)) return;
    this.isTouched = true;
    this.isReshaped ||= name === "" || isDirectory ||
      (area === "work-tree" ? /^\.git/.test(name) : SHAPING_FILES.test(name));
  }
}

/** One queue for all repositories. Nothing reads it between prompts, so idling costs nothing. */
export class Watcher {
  readonly linux: Linux;
  readonly #sets = new Set<WatchSet>();

  constructor(linux: Linux) {
    this.linux = linux;
  }

  catchUp(): void {
    for (const event of this.linux.pendingEvents()) for (const set of this.#sets) set.note(event);
  }

  /** Watches first and lists second, so that nothing appears unseen in between. */
  add(set: WatchSet, directory: string, area: Area): { directories: string[]; links: string[] } {
    this.#sets.add(set);
    const watch = set.areas.size < MAX_WATCHES ? this.linux.watch(directory) : null;
    if (watch !== null) set.areas.set(watch, area);
    const listing = watch === null ? null : this.linux.list(directory);
    if (!listing) throw new NoProof();
    return listing;
  }

  release(set: WatchSet): void {
    this.#sets.delete(set);
    const others = [...this.#sets];
    for (const watch of set.areas.keys()) {
      if (!others.some(({ areas }) => areas.has(watch))) this.linux.unwatch(watch);
    }
    set.areas.clear();
  }
}
