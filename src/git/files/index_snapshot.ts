// The index file, read for its paths and its submodules, and never to judge a change. `git ls-files`
// would cost as much as a partial status. See gitformat-index(5).
import { decodeExact, encodeExact } from "../../base/names.ts";

const [HEADER_BYTES, STAT_BYTES, MODE_OFFSET] = [12, 40, 24];
const [EXTENDED_FLAG, SLASH] = [0x40, 0x2f];

/** Entries are kept in the layout of versions 2 and 3, where each is padded to 8 bytes. */
export class IndexSnapshot {
  readonly #bytes: Uint8Array<ArrayBuffer>;
  readonly #words: Int32Array;
  /** Where each entry starts, and then where the last one ends. */
  readonly #starts: Uint32Array;
  readonly #flagsOffset: number;

  private constructor(bytes: Uint8Array<ArrayBuffer>, starts: Uint32Array, idBytes: number) {
    this.#bytes = bytes;
    this.#words = new Int32Array(bytes.buffer, 0, bytes.length >> 2);
    this.#starts = starts;
    this.#flagsOffset = STAT_BYTES + idBytes;
  }

  /**
   * `null` if it is split, sparse, damaged or of a later version. `spare` is a snapshot that is no longer
   * needed: new megabytes for each reading would pile up between garbage collections.
   */
  static read(path: string, idBytes: number, spare?: IndexSnapshot | null): IndexSnapshot | null {
    let bytes: Uint8Array<ArrayBuffer>;
    try {
      bytes = readInto(path, spare ? spare.#bytes.buffer : undefined);
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) return null;
      return new IndexSnapshot(new Uint8Array(), Uint32Array.of(0), idBytes);
    }
    if (bytes.length < HEADER_BYTES + idBytes) return null;
    const view = new DataView(bytes.buffer);
    const [version, count] = [view.getUint32(4), view.getUint32(8)];
    if (view.getUint32(0) !== 0x44495243 || version < 2 || version > 4 || count > bytes.length) {
      return null;
    }
    const flagsOffset = STAT_BYTES + idBytes;
    const parsed = (version === 4 ? expandEntries : findEntries)(bytes, count, flagsOffset);
    if (!parsed || parsed.end + idBytes > bytes.length) return null;
    for (let at = parsed.end; at + 8 + idBytes <= bytes.length; at += 8 + view.getUint32(at + 4)) {
      // An extension in lower case changes what the entries mean.
      if (bytes[at]! > 0x5a) return null;
    }
    return new IndexSnapshot(parsed.entries, parsed.starts, idBytes);
  }

  get size(): number {
    return this.#starts.length - 1;
  }

  has(path: string): boolean {
    const name = encodeExact(`${path}\0`);
    const entry = this.#firstNotBefore(name);
    return entry < this.size && this.#compare(entry, name) === 0;
  }

  countUnder(directory: string): number {
    // "0" is the character after "/".
    return this.#firstNotBefore(encodeExact(`${directory}0`)) -
      this.#firstNotBefore(encodeExact(`${directory}/`));
  }

  gitlinks(): string[] {
    const paths = new Set<string>();
    for (let entry = 0; entry < this.size; entry++) {
      if (this.#bytes[this.#starts[entry]! + MODE_OFFSET + 2]! >> 4 === 0xe) {
        paths.add(this.#path(entry));
      }
    }
    return [...paths];
  }

  /** Every directory that holds an entry, parents first. */
  directories(): Set<string> {
    const bytes = this.#bytes;
    const directories = new Set<string>();
    let [known, knownLength] = [0, 0];
    for (let entry = 0; entry < this.size; entry++) {
      const name = this.#nameStart(entry);
      let [shared, length] = [0, 0];
      while (shared < knownLength && bytes[name + shared] === bytes[known + shared]) shared++;
      for (let at = name + shared; bytes[at] !== 0; at++) {
        if (bytes[at] !== SLASH) continue;
        length = at - name + 1;
        directories.add(decodeExact(bytes.subarray(name, at)));
      }
      if (length || shared < knownLength) [known, knownLength] = [name, length];
    }
    return directories;
  }

  /** The paths whose entries differ in any byte; `null` if there are more than `limit`. */
  differences(other: IndexSnapshot, limit: number): string[] | null {
    const paths: string[] = [];
    for (let ours = 0, theirs = 0; ours < this.size || theirs < other.size;) {
      const hasBoth = ours < this.size && theirs < other.size;
      if (hasBoth && this.#isSameEntry(ours, other, theirs)) {
        ours++, theirs++;
        continue;
      }
      const order = hasBoth
        ? this.#compare(ours, other.#name(theirs, 1))
        : ours < this.size
        ? -1
        : 1;
      if (paths.push(order <= 0 ? this.#path(ours) : other.#path(theirs)) > limit) return null;
      if (order <= 0) ours++;
      if (order >= 0) theirs++;
    }
    return paths;
  }

  #isSameEntry(entry: number, other: IndexSnapshot, theirs: number): boolean {
    const [ourWords, theirWords] = [this.#words, other.#words];
    const end = this.#starts[entry + 1]! >> 2;
    let at = this.#starts[entry]! >> 2;
    for (let there = other.#starts[theirs]! >> 2; at < end && ourWords[at] === theirWords[there];) {
      at++, there++;
    }
    return at === end;
  }

  #nameStart(entry: number): number {
    return nameStart(this.#bytes, this.#starts[entry]!, this.#flagsOffset);
  }

  #name(entry: number, extra = 0): Uint8Array {
    const start = this.#nameStart(entry);
    return this.#bytes.subarray(start, this.#bytes.indexOf(0, start) + extra);
  }

  #path(entry: number): string {
    return decodeExact(this.#name(entry));
  }

  /** 0 if the entry's name, with its final NUL, starts with these bytes. */
  #compare(entry: number, name: Uint8Array): number {
    const start = this.#nameStart(entry);
    for (let at = 0; at < name.length; at++) {
      const difference = this.#bytes[start + at]! - name[at]!;
      if (difference !== 0) return difference;
    }
    return 0;
  }

  #firstNotBefore(name: Uint8Array): number {
    let [low, high] = [0, this.size];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#compare(middle, name) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function readInto(path: string, spare: ArrayBuffer | undefined): Uint8Array<ArrayBuffer> {
  // Opening a named pipe would block.
  if (!Deno.statSync(path).isFile) throw new Deno.errors.InvalidData("not a file");
  using file = Deno.openSync(path);
  const { size } = file.statSync();
  const buffer = spare && spare.byteLength >= size ? spare : new ArrayBuffer(size + (size >> 3));
  const bytes = new Uint8Array(buffer, 0, size);
  let done = 0;
  for (let count; done < size && (count = file.readSync(bytes.subarray(done)));) done += count;
  return bytes.subarray(0, done);
}

function nameStart(bytes: Uint8Array, entry: number, flagsOffset: number): number {
  return entry + flagsOffset + (bytes[entry + flagsOffset]! & EXTENDED_FLAG ? 4 : 2);
}

interface ParsedEntries {
  readonly entries: Uint8Array<ArrayBuffer>;
  readonly starts: Uint32Array;
  /** Where the extensions start in the file. */
  readonly end: number;
}

function findEntries(
  bytes: Uint8Array<ArrayBuffer>,
  count: number,
  flagsOffset: number,
): ParsedEntries | null {
  const starts = new Uint32Array(count + 1);
  let at = starts[0] = HEADER_BYTES;
  for (let entry = 0; entry < count; entry++) {
    const name = nameStart(bytes, at, flagsOffset);
    const length = (bytes[at + flagsOffset]! & 0xf) << 8 | bytes[at + flagsOffset + 1]!;
    const nameEnd = length < 0xfff ? name + length : bytes.indexOf(0, name);
    if (bytes[nameEnd] !== 0) return null;
    at = starts[entry + 1] = at + ((nameEnd - at + 8) & ~7);
  }
  return { entries: bytes, starts, end: at };
}

/** In version 4, a name is how much to cut from the one before, and what to append. */
function expandEntries(
  bytes: Uint8Array,
  count: number,
  flagsOffset: number,
): ParsedEntries | null {
  const starts = new Uint32Array(count + 1);
  let entries = new Uint8Array(bytes.length * 2);
  let [at, previous, previousLength] = [HEADER_BYTES, 0, 0];
  for (let entry = 0; entry < count; entry++) {
    const fixed = nameStart(bytes, at, flagsOffset) - at;
    let suffix = at + fixed;
    let cut = bytes[suffix]! & 0x7f;
    while (bytes[suffix++]! & 0x80) cut = (cut + 1) * 128 + (bytes[suffix]! & 0x7f);
    const [kept, end, start] = [previousLength - cut, bytes.indexOf(0, suffix), starts[entry]!];
    if (kept < 0 || end === -1) return null;
    previousLength = kept + end - suffix;
    const next = starts[entry + 1] = start + ((fixed + previousLength + 8) & ~7);
    if (next > entries.length) entries = new Uint8Array(entries.buffer.transfer(next * 2));
    for (let byte = 0; byte < fixed; byte++) entries[start + byte] = bytes[at + byte]!;
    entries.copyWithin(start + fixed, previous, previous + kept);
    for (let byte = suffix; byte < end; byte++) {
      entries[start + fixed + kept + byte - suffix] = bytes[byte]!;
    }
    [at, previous] = [end + 1, start + fixed];
  }
  return { entries, starts, end: at };
}
