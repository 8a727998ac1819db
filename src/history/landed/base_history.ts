import type { Graph } from "../graph.ts";

/** Where a branch leaves the base. */
export interface Fork {
  readonly tip: number;
  /** The newest of `points`. */
  readonly start: number;
  /** The commits that the base lacks, parents before children. */
  readonly own: readonly number[];
  /** The commits of the base that those build on. */
  readonly points: readonly number[];
}

/** The part of a commit graph that the base contains. */
export class BaseHistory {
  readonly #graph: Graph;
  readonly #isInBase: Uint8Array;
  /** Higher for a commit than for its parents; 0 for one that was not read. */
  readonly #order: Int32Array;
  readonly #oldestFirst: Int32Array;

  constructor(graph: Graph, tips: readonly number[]) {
    this.#graph = graph;
    this.#isInBase = graph.reachableFrom(tips);
    this.#oldestFirst = graph.sorted().order.toReversed();
    this.#order = new Int32Array(graph.size);
    this.#oldestFirst.forEach((commit, index) => this.#order[commit] = index + 1);
  }

  contains(commit: number): boolean {
    return this.#isInBase[commit] === 1;
  }

  #orderOf(commit: number): number {
    return this.#order[commit] ?? 0;
  }

  /** Nothing where the history is unrelated, or is cut off before it meets the base. */
  forkOf(tip: number): Fork | undefined {
    const own = new Set([tip]);
    const points = new Set<number>();
    for (const commit of own) {
      const parents = this.#graph.parentsOf(commit);
      if (parents.length === 0) return;
      for (const parent of parents) (this.contains(parent) ? points : own).add(parent);
    }
    const byOrder = (a: number, b: number): number => this.#orderOf(a) - this.#orderOf(b);
    const start = [...points].reduce((a, b) => byOrder(a, b) > 0 ? a : b);
    return { tip, start, own: [...own].sort(byOrder), points: [...points] };
  }

  /** 1 for each commit that the branch builds on. Those cannot be where it landed. */
  ancestorsOf({ points }: Fork): Uint8Array {
    return this.#graph.reachableFrom(points);
  }

  /** 1 for the newest commit that the branch builds on, and for each that follows it. */
  descendantsOf({ start }: Fork): Uint8Array {
    const isReached = new Uint8Array(this.#graph.size);
    isReached[start] = 1;
    for (const commit of this.#oldestFirst) {
      if (this.#graph.parentsOf(commit).some((parent) => isReached[parent])) isReached[commit] = 1;
    }
    return isReached;
  }

  /** Its commits that have one parent, by date, but never before an ancestor. */
  timeline(): number[] {
    const graph = this.#graph;
    const commits = Array.from(this.#oldestFirst.filter((commit) => this.contains(commit)));
    const dates = new Float64Array(graph.size);
    const dateOf = (commit: number): number => dates[commit] ?? 0;
    for (const commit of commits) {
      dates[commit] = Math.max(graph.dateOf(commit), ...graph.parentsOf(commit).map(dateOf));
    }
    return commits.filter((commit) => graph.parentCount(commit) === 1)
      .sort((a, b) => dateOf(a) - dateOf(b));
  }
}
