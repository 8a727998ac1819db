import { type Printer, Spool } from "../printer.ts";

/** One line, with the list under `key` as the last field. */
export function jsonPrinter(key: string): Printer<object, object> {
  const list = new Spool();
  return {
    add(items) {
      if (items.length) {
        list.add((list.chunks.length ? "," : "") + JSON.stringify(items).slice(1, -1));
      }
    },
    finish: (
      summary,
    ) => [`${JSON.stringify(summary).slice(0, -1)},"${key}":[`, ...list.chunks, "]}\n"],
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
