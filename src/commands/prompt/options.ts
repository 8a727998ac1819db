import { type CommandTable, SHELLS } from "../../cli/option_table.ts";

export const TABLE: CommandTable = {
  summary: "Print the prompt segment once",
  options: [{
    name: "shell",
    value: { placeholder: "SHELL", choices: [...SHELLS, "tmux"] },
    help: "Escape and colour the segment for this reader",
  }, { name: "variables", help: "Print every variable instead, as NAME=VALUE lines" }],
  examples: [["gitgauge prompt --shell=tmux --color", "for a tmux status line"]],
};
