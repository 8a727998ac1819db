import { usageError } from "../../base/errors.ts";
import { type Arguments, commandTable } from "../../cli/command.ts";
import { SHELLS } from "../../cli/option_table.ts";

export const TABLE = commandTable({
  names: ["init"],
  summary: "Print the shell code that keeps a prompt's variables up to date",
  operands: "SHELL",
  operandChoices: SHELLS,
  options: {
    loader: { help: "Print code to save, which spares each new bash or zsh a run of gitgauge" },
  },
  examples: [
    ['eval "$(gitgauge init bash)"', "in ~/.bashrc; then use ${GITGAUGE_PROMPT} in PS1"],
    ['eval "$(gitgauge init zsh)"', "in ~/.zshrc"],
    ["gitgauge init bash --loader >~/.gitgauge.bash", "once; then source that file instead"],
    ["gitgauge init fish | source", "in ~/.config/fish/config.fish"],
    ["gitgauge init nu | save -f ~/.gitgauge.nu", "once; then source that file in config.nu"],
  ],
});

export type Plan = ReturnType<typeof plan>;

export function plan(args: Arguments<typeof TABLE>) {
  const [shell] = args.operands;
  if (!args.loader) return { kind: "script", shell } as const;
  if (shell !== "bash" && shell !== "zsh") throw usageError("--loader is for bash and zsh");
  return { kind: "loader", shell } as const;
}
