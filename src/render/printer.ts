import { encodeExact } from "../base/names.ts";

/** Output: an exact string, or its bytes. */
export type Chunk = string | Uint8Array;

/** Takes items as they arrive, and the rest of a report at the end. */
export interface Printer<Item, Summary> {
  /** Returns what may be written at once. Most formats wait, so that a failure prints nothing. */
  add(items: readonly Item[]): Chunk | void;
  finish(summary: Summary): Chunk[];
}

/** Text that waits to be written, kept as bytes: those do not count against V8's heap limit. */
export class ByteQueue {
  readonly chunks: Uint8Array[] = [];

  add(text: string): void {
    if (text !== "") this.chunks.push(encodeExact(text));
  }
}

const SLICE = 2000;

/** Bounds the length of any one string. */
export function* slices<T>(items: readonly T[]): Generator<readonly T[]> {
  for (let start = 0; start < items.length; start += SLICE) yield items.slice(start, start + SLICE);
}

export function printAll<Item, Summary>(
  printer: Printer<Item, Summary>,
  items: readonly Item[],
  summary: Summary,
): Chunk[] {
  return [
    ...Array.from(slices(items), (slice) => printer.add(slice) ?? ""),
    ...printer.finish(summary),
  ];
}

export function lines(texts: readonly string[]): Chunk[] {
  return Array.from(slices(texts), (slice) => `${slice.join("\n")}\n`);
}
