// Undoes what editors and PowerShell do to saved text.
import { usageError } from "../base/errors.ts";
import { concatBytes, encodeExact } from "../base/names.ts";
import { malformed } from "./malformed.ts";

/** Bytes, whole or in chunks, or the whole text. */
export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array> | Uint8Array | string;

export interface PeekedInput {
  readonly start: Uint8Array;
  /** The whole input, `start` included. */
  readonly chunks: AsyncGenerator<Uint8Array>;
}

/** Reads until `isEnough` says so or the input ends, and loses nothing. */
export async function peek(
  source: AsyncGenerator<Uint8Array>,
  isEnough: (latest: Uint8Array, total: number) => boolean,
): Promise<PeekedInput> {
  const seen: Uint8Array[] = [];
  for (let total = 0;;) {
    const { done, value } = await source.next();
    if (done) break;
    seen.push(new Uint8Array(value));
    if (isEnough(value, total += value.length)) break;
  }
  const start = concatBytes(seen);
  return { start, chunks: prepend(start, source) };
}

async function* prepend(
  start: Uint8Array,
  rest: AsyncGenerator<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  try {
    yield start;
    yield* rest;
  } finally {
    await rest.return(undefined);
  }
}

async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  const bytes = typeof source === "string" ? encodeExact(source) : source;
  for await (const chunk of bytes instanceof Uint8Array ? [bytes] : bytes) {
    // Unchecked, anything else would read as no bytes, and so as a clean tree.
    if (!(chunk instanceof Uint8Array)) throw usageError("each chunk must be a Uint8Array");
    yield chunk;
  }
}

/** The input as UTF-8 without a byte-order mark, and how many bytes of mark were dropped. */
export async function asUtf8(
  source: ByteSource,
): Promise<{ chunks: AsyncGenerator<Uint8Array>; offset: number }> {
  const input = chunksOf(source);
  const { start, chunks } = await peek(input, (_, total) => total >= 4);
  const [a, b, c, d] = start;
  if (a === 0xef && b === 0xbb && c === 0xbf) {
    return { chunks: prepend(start.subarray(3), input), offset: 3 };
  }
  // No record is one character long, so an early zero byte means UTF-16 without a mark.
  const littleEndian = (a === 0xff && b === 0xfe) || (!!a && b === 0 && !!c && d === 0);
  const bigEndian = (a === 0xfe && b === 0xff) || (a === 0 && !!b && c === 0 && !!d);
  if (!littleEndian && !bigEndian) return { chunks, offset: 0 };
  return { chunks: fromUtf16(chunks, littleEndian ? "utf-16le" : "utf-16be"), offset: 0 };
}

async function* fromUtf16(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  let offset = 0;
  const recode = (chunk: Uint8Array, stream: boolean): Uint8Array => {
    try {
      return new TextEncoder().encode(decoder.decode(chunk, { stream }));
    } catch {
      throw malformed("the input starts as UTF-16, but is truncated or not valid UTF-16", offset);
    }
  };
  for await (const chunk of chunks) {
    yield recode(chunk, true);
    offset += chunk.length;
  }
  yield recode(new Uint8Array(), false);
}
