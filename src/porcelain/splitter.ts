import { concatBytes, decodeExact, encodeExact } from "../base/names.ts";
import { malformed } from "./malformed.ts";

export const MAX_RECORD_BYTES = 1024 * 1024;
/** With larger batches, enough survives each garbage collection to make the heap keep growing. */
const MAX_PIECE_BYTES = 16 * 1024;

export type Terminator = "\0" | "\n";

/**
 * Cuts bytes into records, decoding a whole piece at once. `DelimiterStream` of `@std/streams` pays
 * for a promise and a decoding per record, which makes the parser three times slower.
 */
export class Splitter {
  readonly #terminator: Terminator;
  #pending: Uint8Array[] = [];
  #pendingBytes = 0;
  #pendingOffset: number;
  #batch: readonly string[] = [];
  #batchOffset = 0;

  constructor(terminator: Terminator, offset = 0) {
    this.#terminator = terminator;
    this.#pendingOffset = offset;
  }

  /** The records that `chunk` completes, as exact strings, in batches of bounded size. */
  *split(chunk: Uint8Array): Generator<string[]> {
    const byte = this.#terminator.charCodeAt(0);
    for (let start = 0; start < chunk.length; start += MAX_PIECE_BYTES) {
      const piece = chunk.subarray(start, start + MAX_PIECE_BYTES);
      const first = piece.indexOf(byte);
      if (this.#pendingBytes + (first === -1 ? piece.length : first) > MAX_RECORD_BYTES) {
        throw malformed("a record is longer than 1 MiB", this.#pendingOffset);
      }
      const last = first === -1 ? -1 : piece.lastIndexOf(byte);
      if (last !== -1) yield this.#take(piece.subarray(0, first), piece.subarray(first, last));
      if (last + 1 === piece.length) continue;
      // A copy, because the source may reuse its buffer.
      this.#pending.push(new Uint8Array(piece.subarray(last + 1)));
      this.#pendingBytes += piece.length - last - 1;
    }
  }

  /** What follows the last terminator. For `offsetOf`, it is a batch of one. */
  finish(): string {
    return this.#take(new Uint8Array(), new Uint8Array()).join("");
  }

  /** Where a record of the latest batch starts. Only errors need it, so it is worked out late. */
  offsetOf(index: number): number {
    return this.#batch.slice(0, index)
      .reduce((offset, record) => offset + encodeExact(record).length + 1, this.#batchOffset);
  }

  /** `tail` ends the pending record. Each record in `others` follows a terminator. */
  #take(tail: Uint8Array, others: Uint8Array): string[] {
    const first = concatBytes([...this.#pending, tail]);
    const batch = decodeExact(others).split(this.#terminator);
    batch[0] = decodeExact(first);
    this.#batch = batch;
    this.#batchOffset = this.#pendingOffset;
    this.#pendingOffset += first.length + others.length + 1;
    this.#pending = [];
    this.#pendingBytes = 0;
    return batch;
  }
}
