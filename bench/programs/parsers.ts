// parsers NAME FILE: prints the milliseconds that one reader takes to make entries of the file.
import { DelimiterStream } from "jsr:@std/streams@1.1.2/delimiter-stream";
import { parsePorcelain, type PorcelainRecord } from "../../mod.ts";
import { parseSaved } from "../../src/porcelain/saved.ts";
import { readV2 } from "../../src/porcelain/v2.ts";

const CHUNK_BYTES = 64 * 1024;

/** Each counts its entries. All three make the same ones. */
const READERS: Record<string, (input: ReadableStream<Uint8Array>) => Promise<number>> = {
  async batches(input): Promise<number> {
    let count = 0;
    for await (const records of parseSaved(input)) count += records.length;
    return count;
  },
  async library(input): Promise<number> {
    let count = 0;
    for await (const _ of parsePorcelain(input)) count++;
    return count;
  },
  async delimiter(input): Promise<number> {
    const decoder = new TextDecoder();
    let count = 0;
    for await (const record of input.pipeThrough(new DelimiterStream(Uint8Array.of(0)))) {
      const entries: PorcelainRecord[] = [];
      if (record.length) readV2(decoder.decode(record), true, entries);
      count += entries.length;
    }
    return count;
  },
};

const [name, file] = Deno.args as [string, string];
const bytes = await Deno.readFile(file);
const chunks = Array.from(
  { length: Math.ceil(bytes.length / CHUNK_BYTES) },
  (_, index) => bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
);
const start = performance.now();
const count = await READERS[name]!(ReadableStream.from(chunks));
console.log(performance.now() - start, count);
