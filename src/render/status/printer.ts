import type { StatusEntry } from "../../porcelain/records.ts";
import { entriesFromTop, nested } from "../../status/nested.ts";
import type { AnySummary } from "../../status/report.ts";
import type { Printer } from "../printer.ts";

export type StatusPrinter = Printer<StatusEntry, AnySummary>;

/** For formats that have no nesting: the entries of submodules follow, with paths from the top. */
export function flattening(printer: StatusPrinter): StatusPrinter {
  return {
    add: printer.add,
    finish(summary) {
      for (const submodule of nested(summary.submodules)) printer.add(entriesFromTop(submodule));
      return printer.finish(summary);
    },
  };
}
