import type { Printer } from "../printer.ts";

/** The entries of a listing have a `type` of their own, and keep it. */
export function ndjsonPrinter(): Printer<object, object> {
  const line = (item: object): string =>
    "type" in item
      ? `${JSON.stringify(item)}\n`
      : `{"type":"entry",${JSON.stringify(item).slice(1)}\n`;
  return {
    add: (items) => items.map(line).join(""),
    finish: (summary) => [line({ type: "summary", ...summary })],
  };
}
