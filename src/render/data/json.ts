import { encodeExact } from "../../base/names.ts";
import type { Printer } from "../printer.ts";

const COMMA = 0x2c;

/** One line, with the list under `key` as the last field. */
export function jsonPrinter(key: string): Printer<object, object> {
  const list: Uint8Array[] = [];
  return {
    add(items) {
      if (items.length === 0) return;
      // The brackets are cut from the bytes, because cutting the text would copy it.
      const bytes = encodeExact(JSON.stringify(items));
      bytes[0] = COMMA;
      list.push(bytes.subarray(list.length ? 0 : 1, -1));
    },
    finish(summary) {
      return [`${JSON.stringify(summary).slice(0, -1)},"${key}":[`, ...list, "]}\n"];
    },
  };
}

/** For a terminal. JSON leaves the C1 controls alone, and a terminal would obey them. */
export function indentedJsonPrinter(key: string): Printer<object, object> {
  const batches: (readonly object[])[] = [];
  const escape = (control: string): string => `\\u00${control.charCodeAt(0).toString(16)}`;
  return {
    add: (items) => void batches.push(items),
    finish: (summary) => [
      JSON.stringify({ ...summary, [key]: batches.flat() }, null, 2).replace(
        /[\x7f-\x9f]/g,
        escape,
      ),
      "\n",
    ],
  };
}
