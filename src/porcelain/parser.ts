import { COLOUR_CODES, type RecordReader } from "./record_reader.ts";
import { withRenameSource } from "./entry_names.ts";
import { BadRecord, malformed } from "./malformed.ts";
import type { ChangedEntry, PorcelainRecord } from "./records.ts";
import { Splitter, type Terminator } from "./splitter.ts";

export interface RecordFormat {
  readonly terminator: Terminator;
  /** Chooses the porcelain version from the first record. */
  readonly readerFor: (firstRecord: string) => RecordReader;
  /** Bytes of the input that come before the first chunk. */
  readonly offset?: number;
}

/** The streaming parser. It yields batches, so that a promise is not paid for every record. */
export async function* parseBatches(
  chunks: AsyncIterable<Uint8Array>,
  format: RecordFormat,
): AsyncGenerator<PorcelainRecord[]> {
  const parser = new Parser(format);
  for await (const chunk of chunks) {
    for (const texts of parser.splitter.split(chunk)) yield parser.parse(texts);
  }
  yield parser.finish();
}

class Parser {
  readonly splitter: Splitter;
  readonly #format: RecordFormat;
  #reader: RecordReader | undefined;
  #awaitingSource: ChangedEntry | void = undefined;

  constructor(format: RecordFormat) {
    this.#format = format;
    this.splitter = new Splitter(format.terminator, format.offset);
  }

  parse(texts: readonly string[]): PorcelainRecord[] {
    const records: PorcelainRecord[] = [];
    const nulEnded = this.#format.terminator === "\0";
    let index = 0;
    try {
      for (const text of texts) {
        if (nulEnded) this.#readField(text, records);
        else this.#readLine(text, records);
        index++;
      }
    } catch (error) {
      if (!(error instanceof BadRecord)) throw error;
      throw malformed(error.message, this.splitter.offsetOf(index));
    }
    return records;
  }

  finish(): PorcelainRecord[] {
    const rest = this.splitter.finish();
    if (this.#format.terminator === "\n") return this.parse([rest]);
    // PowerShell and `echo` add a line end after the last NUL.
    if (!this.#awaitingSource && /^[\r\n]*$/.test(rest)) return [];
    const what = this.#awaitingSource
      ? "before the source of a rename"
      : "in the middle of a record";
    throw malformed(`the input is truncated ${what}`, this.splitter.offsetOf(0));
  }

  #readField(text: string, records: PorcelainRecord[]): void {
    if (this.#awaitingSource) {
      records.push(withRenameSource(this.#awaitingSource, text));
      this.#awaitingSource = undefined;
    } else {
      this.#reader ??= this.#format.readerFor(text);
      this.#awaitingSource = this.#reader(text, true, records);
    }
  }

  /** On a line git quotes every control character, so a bare one is not part of a name. */
  #readLine(text: string, records: PorcelainRecord[]): void {
    for (const line of text.replace(COLOUR_CODES, "").split("\r")) {
      if (line.trim() === "") continue;
      if (/[\0-\x08\x0b-\x1f]/.test(line)) throw new BadRecord("a line has a control character");
      this.#reader ??= this.#format.readerFor(line);
      this.#reader(line, false, records);
    }
  }
}
