/** The part of the history read so far. Commits are numbered as they are first named. */
export class Graph {
  readonly #numbers = new Map<string, number>();
  readonly #parents: number[] = [];
  /** Where each commit's parents begin and end in `#parents`; -1 until it has been read. */
  readonly #begin: number[] = [];
  readonly #end: number[] = [];
  readonly dates: number[] = [];
  read = 0;
  /** git lists the newest commit that it knows, so unread ones that it knows are no newer. */
  lastDate = Infinity;
  datesRunBackwards = false;

  numberOf(id: string): number {
    let number = this.#numbers.get(id);
    if (number === undefined) {
      this.#numbers.set(id, number = this.#begin.length);
      this.#begin.push(-1);
      this.#end.push(-1);
      this.dates.push(0);
    }
    return number;
  }

  isRead(commit: number): boolean {
    return this.#begin[commit] !== -1;
  }

  /** Takes a line of `git rev-list --timestamp --parents`. */
  add(line: string): void {
    const start = line.indexOf(" ") + 1;
    const size = line.length === start + 40 || line[start + 40] === " " ? 40 : 64;
    const commit = this.numberOf(line.slice(start, start + size));
    const date = this.dates[commit] = parseInt(line);
    this.datesRunBackwards ||= date > this.lastDate;
    this.lastDate = date;
    this.#begin[commit] = this.#parents.length;
    for (let at = start + size + 1; at < line.length; at += size + 1) {
      this.#parents.push(this.numberOf(line.slice(at, at + size)));
    }
    this.#end[commit] = this.#parents.length;
    this.read++;
  }

  sorted(): SortedGraph {
    const size = this.#begin.length;
    const children = new Int32Array(size);
    for (const parent of this.#parents) children[parent]!++;
    const order: number[] = [];
    const frontier: number[] = [];
    for (let commit = 0; commit < size; commit++) {
      if (this.#begin[commit] === -1) frontier.push(commit);
      else if (children[commit] === 0) order.push(commit);
    }
    for (const commit of order) {
      for (let at = this.#begin[commit]!; at < this.#end[commit]!; at++) {
        const parent = this.#parents[at]!;
        if (--children[parent]! === 0 && this.#begin[parent] !== -1) order.push(parent);
      }
    }
    return {
      size,
      order: new Int32Array(order),
      frontier,
      begin: new Int32Array(this.#begin),
      end: new Int32Array(this.#end),
      parents: new Int32Array(this.#parents),
    };
  }
}

export interface SortedGraph {
  readonly size: number;
  /** The commits that have been read, children before parents. */
  readonly order: Int32Array;
  /** The commits that have been named but not read. */
  readonly frontier: readonly number[];
  readonly begin: Int32Array;
  readonly end: Int32Array;
  readonly parents: Int32Array;
}
