import { indentedJsonPrinter, jsonPrinter } from "../render/data/json.ts";
import { ndjsonPrinter } from "../render/data/ndjson.ts";
import { xmlPrinter } from "../render/data/xml.ts";
import type { Printer } from "../render/printer.ts";
import { DATA_FORMATS } from "./option_table.ts";

export type DataFormat = typeof DATA_FORMATS[number];

export function isDataFormat(format: string): format is DataFormat {
  return DATA_FORMATS.some((each) => each === format);
}

/** `root` and `key` name the document and its list. */
export function dataPrinter(
  format: DataFormat,
  root: string,
  key: string,
): Printer<object, object> {
  switch (format) {
    case "json":
      return Deno.stdout.isTerminal() ? indentedJsonPrinter(key) : jsonPrinter(key);
    case "ndjson":
      return ndjsonPrinter();
    case "xml":
      return xmlPrinter(root, key);
  }
}
