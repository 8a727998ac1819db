// The one thing in a reftable that no git command prints: which transaction last wrote each ref.
import { readBytesIfPresent, readTextIfPresent } from "../../base/files.ts";
import { concatBytes, decodeExact } from "../../base/names.ts";

const [DELETION, SYMBOLIC] = [0, 3];
const REF_BLOCK = "r".charCodeAt(0);

/** By ref, its update index, which is 1 for the first transaction. Nothing if that is unreadable. */
export function readUpdateIndexes(commonDir: string): Map<string, number> | undefined {
  const tables = readTextIfPresent(`${commonDir}/reftable/tables.list`)?.match(/.+/g);
  if (!tables) return;
  const indexes = new Map<string, number>();
  try {
    for (const name of tables) {
      const table = readBytesIfPresent(`${commonDir}/reftable/${name}`);
      if (!table) return; // git has just merged it with others.
      for (const { ref, index, type } of refRecords(table)) {
        if (type === DELETION) indexes.delete(ref);
        else indexes.set(ref, index);
      }
    }
  } catch (error) {
    if (error instanceof RangeError) return;
    throw error;
  }
  return indexes;
}

/** Throws a `RangeError` at a table that is damaged, or of an unknown version. */
function* refRecords(table: Uint8Array): Generator<{ ref: string; index: number; type: number }> {
  const view = new DataView(table.buffer, table.byteOffset, table.length);
  const version = view.getUint8(4);
  if (version !== 1 && version !== 2) throw new RangeError("unknown version of reftable");
  const idBytes = version === 2 && decodeExact(table.subarray(24, 28)) === "s256" ? 32 : 20;
  const firstIndex = Number(view.getBigUint64(8));
  let at = version === 1 ? 24 : 28;
  const varint = (): number => {
    let value = -1;
    for (let byte = 0x80; byte & 0x80; value = (value + 1) * 0x80 + (byte & 0x7f)) {
      byte = view.getUint8(at++);
    }
    return value;
  };
  // The length of the first block includes the file's header.
  for (let start = 0; table[at] === REF_BLOCK; start = at) {
    const end = start + (view.getUint32(at) & 0xffffff);
    const recordsEnd = end - 2 - 3 * view.getUint16(end - 2);
    let name: Uint8Array = new Uint8Array();
    for (at += 4; at < recordsEnd;) {
      const [shared, lengthAndType] = [varint(), varint()];
      const [length, type] = [Math.floor(lengthAndType / 8), lengthAndType % 8];
      name = concatBytes([name.subarray(0, shared), table.subarray(at, at += length)]);
      yield { ref: decodeExact(name), index: firstIndex + varint(), type };
      const valueBytes = type === SYMBOLIC ? varint() : type * idBytes;
      at += valueBytes;
    }
    if (at !== recordsEnd) throw new RangeError("damaged reftable");
    for (at = end; table[at] === 0;) at++;
  }
}
