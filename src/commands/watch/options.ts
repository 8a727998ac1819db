import { type CommandTable, formatOptions } from "../../cli/option_table.ts";
import { READING_OPTIONS } from "../../cli/status_options.ts";

export const TABLE: CommandTable = {
  summary: "The status, again each time that it changes",
  operands: "[--] [PATHSPEC...]",
  operandKind: "changed",
  options: [...formatOptions(), ...READING_OPTIONS],
  examples: [
    ["gitgauge watch", "in a pane beside your editor"],
    ["gitgauge watch --json", "a whole report a line, for a status bar"],
  ],
};
