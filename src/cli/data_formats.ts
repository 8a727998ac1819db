import type { Printer } from "../render/printer.ts";

/** The formats that every command has. `root` and `key` name the document and its list. */
export async function dataPrinter(
  format: string | undefined,
  root: string,
  key: string,
): Promise<Printer<object, object> | undefined> {
  switch (format) {
    case "json": {
      const { indentedJsonPrinter, jsonPrinter } = await import("../render/data/json.ts");
      return Deno.stdout.isTerminal() ? indentedJsonPrinter(key) : jsonPrinter(key);
    }
    case "ndjson":
      return (await import("../render/data/ndjson.ts")).ndjsonPrinter();
    case "xml":
      return (await import("../render/data/xml.ts")).xmlPrinter(root, key);
  }
}
