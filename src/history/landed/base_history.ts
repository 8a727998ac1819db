import type { Graph } from "../graph.ts";

/** Where a branch leaves the base. */
export interface Fork {
  /** The commits that the base lacks, parents before children. */
  readonly own: readonly number[];
  /** The commits of the base that those build on, newest first. */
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

  orderOf(commit: number): number {
    return this.#order[commit]!;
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
    const byOrder = (a: number, b: number): number => this.orderOf(a) - this.orderOf(b);
    return { own: [...own].sort(byOrder), points: [...points].sort(byOrder).reverse() };
  }

  /** The commits with one parent that came after the earliest of these forks, oldest first. */
  commitsSince(forks: readonly Fork[]): number[] {
    const earliest = forks.map(({ points }) => points.at(-1)!)
      .reduce((a, b) => this.orderOf(a) <= this.orderOf(b) ? a : b);
    const isEarlier = this.#graph.reachableFrom([earliest]);
    return Array.from(
      this.#oldestFirst.filter((commit) =>
        this.contains(commit) && !isEarlier[commit] && this.#graph.parentCount(commit) === 1
      ),
    );
  }

  isAncestor(commit: number, { points }: Fork): boolean {
    const seen = new Set(points);
    for (const each of seen) {
      if (this.orderOf(each) <= this.orderOf(commit)) continue;
      for (const parent of this.#graph.parentsOf(each)) seen.add(parent);
    }
    return seen.has(commit);
  }
}
