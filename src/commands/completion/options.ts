import { type Arguments, commandTable } from "../../cli/command.ts";
import { SHELLS } from "../../cli/option_table.ts";

export const TABLE = commandTable({
  names: ["completion"],
  summary: "Print completions for a shell",
  operands: "SHELL",
  operandChoices: SHELLS,
  options: {
    list: {
      value: { placeholder: "KIND", choices: ["refs", "branches", "changed"] },
      help: "For the scripts: print the names to offer",
    },
  },
  examples: [
    ['eval "$(gitgauge completion bash)"', "in ~/.bashrc"],
    ['eval "$(gitgauge completion zsh)"', "in ~/.zshrc, after compinit"],
    ["gitgauge completion fish | source", "in ~/.config/fish/config.fish"],
  ],
});

export type Plan = ReturnType<typeof plan>;

export function plan(args: Arguments<typeof TABLE>) {
  return { shell: args.operands[0], namesToList: args.list };
}
