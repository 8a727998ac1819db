// What git says about the paths under a directory, summed up for each name on the way.
import { binarySearch } from "../base/binary_search.ts";
import { exactName, exactPath } from "../base/names.ts";
import type { StatusEntry } from "../porcelain/records.ts";
import type { ListEntry, ListState } from "./report.ts";

export type EntryMark = Pick<ListEntry, "state" | "xy">;

export const UNMARKED: EntryMark = { state: "none", xy: null };
export const IGNORED: EntryMark = { state: "ignored", xy: "!!" };

const STATE_OF = {
  unmerged: "conflicted",
  changed: "changed",
  untracked: "untracked",
  ignored: "ignored",
} as const;

export class StateNode {
  children: Map<string, StateNode> | undefined;
  /** The entry for this very path. */
  own: StatusEntry | undefined;
  isDirectory = false;
  /** git could not read something here. */
  isUnread = false;
  /** Something here was deleted, or moved to another directory. */
  hasDeletion = false;
  conflicted = 0;
  changed = 0;
  untracked = 0;
  ignored = 0;
  tracked = 0;
  #trackedWithEntry = 0;
  #changeCode = "..";
  #conflictCode = "";
  /** Where case is ignored: the children by their names in lower case. */
  readonly #folded: Map<string, StateNode> | undefined;

  constructor(ignoresCase: boolean) {
    this.#folded = ignoresCase ? new Map() : undefined;
  }

  child(name: string): StateNode {
    let child = (this.children ??= new Map()).get(name) ?? this.#folded?.get(folded(name));
    if (child) return child;
    this.children.set(name, child = new StateNode(!!this.#folded));
    this.#folded?.set(folded(name), child);
    return child;
  }

  /** macOS stores decomposed names, which git composes. */
  find(name: string): StateNode | undefined {
    return this.children?.get(name) ?? this.children?.get(name.normalize()) ??
      this.#folded?.get(folded(name));
  }

  count(entry: StatusEntry): void {
    this[STATE_OF[entry.kind]]++;
    if (entry.kind === "unmerged") {
      this.#conflictCode = this.#conflictCode && this.#conflictCode !== entry.xy ? "UU" : entry.xy;
      this.#trackedWithEntry++;
    } else if (entry.kind === "changed") {
      const code = this.#changeCode;
      if (code !== entry.xy) {
        this.#changeCode = merged(code.charAt(0), entry.xy.charAt(0)) +
          merged(code.charAt(1), entry.xy.charAt(1));
      }
      if (entry.staged !== "deleted") this.#trackedWithEntry++;
    }
  }

  get contains(): NonNullable<ListEntry["contains"]> {
    const { conflicted, changed, untracked, ignored } = this;
    const clean = Math.max(0, this.tracked - this.#trackedWithEntry);
    return { conflicted, changed, untracked, ignored, clean };
  }

  mark(type: ListEntry["type"]): EntryMark {
    // A file may stand where a tracked directory was; what lay in that is not its state.
    if (type !== "directory" && this.own) return markOf(this.own);
    if (this.conflicted) return { state: "conflicted", xy: this.#conflictCode };
    if (this.changed) return { state: "changed", xy: this.#changeCode };
    if (this.untracked) return { state: "untracked", xy: "??" };
    if (this.isUnread) return UNMARKED;
    if (this.tracked) return { state: "clean", xy: null };
    return this.ignored ? IGNORED : UNMARKED;
  }
}

function folded(name: string): string {
  return name.normalize().toLowerCase();
}

function markOf(entry: StatusEntry): { state: ListState; xy: string } {
  return { state: STATE_OF[entry.kind], xy: entry.xy };
}

/** Different changes in one column read as "modified". */
function merged(a: string, b: string): string {
  return a === "." || a === b ? b : b === "." ? a : "M";
}

/** Only `depth` levels get nodes; what lies deeper is counted in the last of them. */
export class StateTree {
  readonly root: StateNode;
  readonly #ignoresCase: boolean;
  readonly #prefix: string;
  readonly #depth: number;

  constructor(prefix: string, depth: number, ignoresCase: boolean) {
    this.root = new StateNode(ignoresCase);
    this.#ignoresCase = ignoresCase;
    this.#prefix = prefix;
    this.#depth = depth;
    this.root.isDirectory = true;
  }

  addEntry(entry: StatusEntry): void {
    const path = exactPath(entry);
    const { nodes, isWhole } = this.#nodesTo(path);
    const isDeletion = entry.xy.includes("D");
    for (const node of nodes) {
      node.count(entry);
      node.hasDeletion ||= isDeletion;
    }
    // After `git rm --cached` a path has two entries; the change comes first and matters more.
    if (isWhole) (nodes.at(-1) ?? this.root).own ??= entry;
    if (entry.kind === "changed" && entry.from && entry.xy.includes("R")) {
      this.#addSource(exactName(entry.from, entry.fromBase64), entry.xy, nodes);
    }
  }

  /** Seen from the directory that it left, a renamed file was deleted. */
  #addSource(path: string, xy: string, atTarget: readonly StateNode[]): void {
    const { nodes, isWhole } = this.#nodesTo(path);
    const staged = xy[0] === "R" ? "deleted" : null;
    const deletion: StatusEntry = {
      kind: "changed",
      path,
      xy: staged ? "D." : ".D",
      staged,
      unstaged: staged ? null : "deleted",
      submodule: null,
    };
    const left = nodes.filter((node) => !atTarget.includes(node));
    const stayedInDirectory = isWhole && left.length === 1 && nodes.length === atTarget.length;
    for (const node of left) {
      node.count(deletion);
      node.hasDeletion ||= !stayedInDirectory;
    }
  }

  /** Takes sorted paths, so that a run of them below the last level needs one look-up. */
  async addTracked(
    batches: AsyncIterable<readonly string[]> | (readonly string[])[],
  ): Promise<void> {
    let previous = "";
    for await (const batch of batches) {
      // A conflict comes once for each stage.
      const paths = batch.filter((path, index) => path !== (batch[index - 1] ?? previous));
      previous = batch.at(-1) ?? previous;
      for (let start = 0, end; start < paths.length; start = end) {
        const path = paths[start] ?? "";
        const { nodes, isWhole, end: length } = this.#nodesTo(path);
        end = isWhole || nodes.length === 0
          ? start + 1
          : endOfRun(paths, start, path.slice(0, length));
        for (const node of nodes) node.tracked += end - start;
      }
    }
  }

  /** Without a path, any part may have gone unread. */
  addUnread(path: string | undefined): void {
    const nodes = path === undefined ? [this.root] : this.#nodesTo(path).nodes;
    for (const node of nodes) {
      node.isUnread = true;
      if (path === undefined) node.children?.forEach((child) => nodes.push(child));
    }
  }

  /** From the root down. git may name a directory above the root: that stands for the root. */
  #nodesTo(path: string): { nodes: StateNode[]; isWhole: boolean; end: number } {
    const isInside = path.startsWith(this.#prefix) ||
      (this.#ignoresCase && folded(path.slice(0, this.#prefix.length)) === folded(this.#prefix));
    if (!isInside) {
      const isAbove = path.endsWith("/") && this.#prefix.startsWith(path);
      return { nodes: isAbove ? [this.root] : [], isWhole: isAbove, end: 0 };
    }
    const nodes = [this.root];
    let end = this.#prefix.length;
    while (end < path.length && nodes.length <= this.#depth) {
      const slash = path.indexOf("/", end);
      const node = (nodes.at(-1) ?? this.root).child(
        path.slice(end, slash === -1 ? undefined : slash),
      );
      node.isDirectory ||= slash !== -1;
      nodes.push(node);
      end = slash === -1 ? path.length : slash + 1;
    }
    return { nodes, isWhole: end === path.length, end };
  }
}

/** The index of the first of the sorted paths after `start` that lacks the prefix. */
function endOfRun(paths: readonly string[], start: number, prefix: string): number {
  return binarySearch(start + 1, paths.length, (at) => !!paths[at]?.startsWith(prefix));
}
