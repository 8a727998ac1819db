import { type Arguments, commandTable } from "../../cli/command.ts";
import { SHELLS } from "../../cli/option_table.ts";

export const TABLE = commandTable({
  names: ["init"],
  summary: "Print the shell code that keeps a prompt's variables up to date",
  operands: "SHELL",
  operandChoices: SHELLS,
  options: {},
  examples: [
    ['eval "$(gitgauge init bash)"', "in ~/.bashrc; then use ${GITGAUGE_PROMPT} in PS1"],
    ['eval "$(gitgauge init zsh)"', "in ~/.zshrc"],
    ["gitgauge init fish | source", "in ~/.config/fish/config.fish"],
    ["gitgauge init nu | save -f ~/.gitgauge.nu", "once; then source that file in config.nu"],
  ],
});

export type Plan = ReturnType<typeof plan>;

export function plan(args: Arguments<typeof TABLE>) {
  return { shell: args.operands[0] };
}
