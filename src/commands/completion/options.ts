import { type CommandTable, SHELLS } from "../../cli/option_table.ts";

export const TABLE: CommandTable = {
  summary: "Print completions for a shell",
  operands: "SHELL",
  operandChoices: SHELLS,
  options: [],
  examples: [
    ['eval "$(gitgauge completion bash)"', "in ~/.bashrc"],
    ['eval "$(gitgauge completion zsh)"', "in ~/.zshrc, after compinit"],
    ["gitgauge completion fish | source", "in ~/.config/fish/config.fish"],
  ],
};
