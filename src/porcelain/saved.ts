import { detectReader } from "./detect.ts";
import { asUtf8, type ByteSource, peek } from "./encoding.ts";
import { parseBatches } from "./parser.ts";
import type { PorcelainRecord } from "./records.ts";
import { MAX_RECORD_BYTES } from "./splitter.ts";

/** A NUL-ended name may hold a line end, so only the lack of a NUL this far in means lines. */
const LOOKAHEAD_BYTES = 64 * 1024;

/** Parses `git status` output of unknown version, line ends and encoding. */
export async function* parseSaved(source: ByteSource): AsyncGenerator<PorcelainRecord[]> {
  const { chunks: utf8, offset } = await asUtf8(source);
  let sawLineEnd = false;
  const { start, chunks } = await peek(utf8, (latest, total) => {
    sawLineEnd ||= latest.includes(0x0a);
    return latest.includes(0) || total > (sawLineEnd ? LOOKAHEAD_BYTES : MAX_RECORD_BYTES);
  });
  const terminator = start.includes(0) ? "\0" : "\n";
  yield* parseBatches(chunks, { terminator, readerFor: detectReader, offset });
}
