import { type Arguments, commandTable } from "../../cli/command.ts";
import { formatOptions } from "../../cli/option_table.ts";
import { READING_OPTIONS, statusOptions } from "../../cli/status_options.ts";

export const TABLE = commandTable({
  names: ["watch"],
  summary: "The status, again each time that it changes",
  operands: "[--] [PATHSPEC...]",
  operandKind: "changed",
  options: {
    ...formatOptions(),
    long: { means: { format: "human", long: true }, help: "The view for people, with every entry" },
    ...READING_OPTIONS,
  },
  examples: [
    ["gitgauge watch", "in a pane beside your editor"],
    ["gitgauge watch --json", "a whole report a line, for a status bar"],
  ],
  isEndless: true,
});

export type Plan = ReturnType<typeof plan>;

export function plan(args: Arguments<typeof TABLE>) {
  return {
    format: args.format ?? "human",
    reading: statusOptions(args, args.operands),
    showsAllSubmodules: !!args.long,
    fitsScreen: !(args.long || args.only || args.ignored),
    color: args.color,
  } as const;
}
