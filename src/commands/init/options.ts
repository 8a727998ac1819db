import { type CommandTable, SHELLS } from "../../cli/option_table.ts";

export const TABLE: CommandTable = {
  summary: "Print the shell code that keeps a prompt's variables up to date",
  operands: "SHELL",
  operandChoices: SHELLS,
  options: [],
  examples: [
    ['eval "$(gitgauge init bash)"', "in ~/.bashrc; then use ${GITGAUGE_PROMPT} in PS1"],
    ['eval "$(gitgauge init zsh)"', "in ~/.zshrc"],
    ["gitgauge init fish | source", "in ~/.config/fish/config.fish"],
    ["gitgauge init nu | save -f ~/.gitgauge.nu", "once; then source that file in config.nu"],
  ],
};
