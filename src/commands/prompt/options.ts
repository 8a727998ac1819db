import { type Arguments, commandTable } from "../../cli/command.ts";
import { SHELLS } from "../../cli/option_table.ts";

export const TABLE = commandTable({
  names: ["prompt"],
  summary: "Print the prompt segment once",
  options: {
    shell: {
      value: { placeholder: "SHELL", choices: [...SHELLS, "tmux"] },
      help: "Escape and colour the segment for this reader",
    },
    variables: { help: "Print every variable instead, as NAME=VALUE lines" },
  },
  examples: [["gitgauge prompt --shell=tmux --color", "for a tmux status line"]],
});

export type Plan = ReturnType<typeof plan>;

export function plan(args: Arguments<typeof TABLE>) {
  return {
    syntax: args.shell ?? "plain",
    printsVariables: !!args.variables,
    color: args.color,
  } as const;
}
