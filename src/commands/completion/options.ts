import { type CommandTable, SHELLS } from "../../cli/option_table.ts";

export const TABLE: CommandTable = {
  summary: "Print completions for a shell",
  operands: "SHELL",
  operandChoices: SHELLS,
  options: [{
    name: "list",
    value: { placeholder: "KIND", choices: ["refs", "branches", "changed"] },
    help: "For the scripts: print the names to offer",
  }],
  examples: [
    ['eval "$(gitgauge completion bash)"', "in ~/.bashrc"],
    ['eval "$(gitgauge completion zsh)"', "in ~/.zshrc, after compinit"],
    ["gitgauge completion fish | source", "in ~/.config/fish/config.fish"],
  ],
};
