import type { StatusEntry } from "../../porcelain/records.ts";
import { entriesFromTop, flattenSubmodules } from "../../status/flatten_submodules.ts";
import type { AnySummary } from "../../status/report.ts";
import type { Printer } from "../printer.ts";

export type StatusPrinter = Printer<StatusEntry, AnySummary>;

/** For formats that have no nesting: the entries of submodules follow, with paths from the top. */
export function withSubmoduleEntries(printer: StatusPrinter): StatusPrinter {
  return {
    add: printer.add,
    finish(summary) {
      for (const submodule of flattenSubmodules(summary.submodules)) {
        printer.add(entriesFromTop(submodule));
      }
      return printer.finish(summary);
    },
  };
}
