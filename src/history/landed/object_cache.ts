import { decodeExact } from "../../base/names.ts";
import { readBlobs } from "../../git/blobs.ts";
import type { Git } from "../../git/git.ts";
import { readTreeChanges, type TreeChanges } from "../../git/tree_changes.ts";

const MAX_BLOB_BYTES = 16 * 1024 * 1024;
const MAX_TOTAL_BYTES = 256 * 1024 * 1024;

/** The lines that a text has more of, and fewer of, after a change. */
export interface NetLines {
  readonly gained: readonly string[];
  readonly lost: readonly string[];
}

/**
 * Lets a search ask for objects without waiting. What is not loaded yet reads as `undefined` and is
 * noted; `loadMisses` then gets all of that in one process, and the search is run again.
 */
export class ObjectCache {
  /** Grows with each question that could not be answered yet. */
  misses = 0;
  /** Whether a blob was not here, or was too much to read. */
  lacksBlobs = false;
  readonly #git: Git;
  /** `null`: missing, binary or too large. */
  readonly #texts = new Map<string, string | null>();
  readonly #changes = new Map<string, TreeChanges>();
  readonly #netLines = new Map<string, NetLines>();
  readonly #wantedTexts = new Set<string>();
  readonly #wantedChanges = new Map<string, [string, string]>();
  #bytes = 0;

  constructor(git: Git) {
    this.#git = git;
  }

  hasTexts(ids: readonly string[]): boolean {
    for (const id of ids.filter((id) => !this.#texts.has(id))) {
      this.#wantedTexts.add(id);
      this.misses++;
    }
    return ids.every((id) => typeof this.#texts.get(id) === "string");
  }

  /** This and the next two take only blobs for which `hasTexts` holds. */
  text(id: string): string {
    return this.#texts.get(id)!;
  }

  lines(id: string): string[] {
    return this.text(id).split("\n");
  }

  netLines(from: string, to: string): NetLines {
    let net = this.#netLines.get(from + to);
    if (net) return net;
    const { before, after } = differingLines(this.text(from), this.text(to));
    const counts = new Map<string, number>();
    for (const line of before) counts.set(line, (counts.get(line) ?? 0) - 1);
    for (const line of after) counts.set(line, (counts.get(line) ?? 0) + 1);
    net = {
      gained: after.filter((line) => counts.get(line)! > 0),
      lost: before.filter((line) => counts.get(line)! < 0),
    };
    this.#netLines.set(from + to, net);
    return net;
  }

  changes(from: string, to: string): TreeChanges | undefined {
    const changes = this.#changes.get(from + to);
    if (changes) return changes;
    this.#wantedChanges.set(from + to, [from, to]);
    this.misses++;
  }

  async loadMisses(): Promise<void> {
    await Promise.all([this.#loadTexts(), this.#loadChanges()]);
  }

  async #loadTexts(): Promise<void> {
    const ids = [...this.#wantedTexts];
    this.#wantedTexts.clear();
    for (const id of ids) this.#texts.set(id, null);
    let count = 0;
    for await (const { id, bytes } of readBlobs(this.#git, ids, MAX_BLOB_BYTES)) {
      const isText = !bytes.includes(0);
      if (isText && (this.#bytes += bytes.length) > MAX_TOTAL_BYTES) break;
      if (isText) this.#texts.set(id, decodeExact(bytes));
      count++;
    }
    this.lacksBlobs ||= count < ids.length;
  }

  async #loadChanges(): Promise<void> {
    const pairs = [...this.#wantedChanges.values()];
    this.#wantedChanges.clear();
    let index = 0;
    for await (const { changes } of readTreeChanges(this.#git, pairs)) {
      this.#changes.set(pairs[index++]!.join(""), changes);
    }
    if (index < pairs.length) throw new Error("git diff-tree left a commit out");
  }
}

/** Splits only the stretch where the texts differ: in a long file that is a small part. */
function differingLines(a: string, b: string): { before: string[]; after: string[] } {
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a.charCodeAt(head) === b.charCodeAt(head)) head++;
  while (
    head + tail < shorter && a.charCodeAt(a.length - 1 - tail) === b.charCodeAt(b.length - 1 - tail)
  ) tail++;
  const start = head && a.lastIndexOf("\n", head - 1) + 1;
  const lineEnd = a.indexOf("\n", a.length - tail);
  const kept = lineEnd === -1 ? 0 : a.length - lineEnd;
  const middle = (text: string): string[] => text.slice(start, text.length - kept).split("\n");
  return { before: middle(a), after: middle(b) };
}
