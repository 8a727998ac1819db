// The commands that serve a shell.
import { type Command, POSITIVE_NUMBER } from "../table.ts";

const SHELLS = ["bash", "zsh", "fish"];

export const INIT: Command = {
  name: "init",
  summary: "Print the shell code that keeps a prompt's variables up to date",
  operands: "SHELL",
  operandChoices: SHELLS,
  options: [],
  examples: [
    ['eval "$(gitgauge init bash)"', "in ~/.bashrc; then use ${GITGAUGE_PROMPT} in PS1"],
    ['eval "$(gitgauge init zsh)"', "in ~/.zshrc"],
    ["gitgauge init fish | source", "in ~/.config/fish/config.fish"],
  ],
  load: () => import("../commands/init.ts"),
};

export const PROMPT: Command = {
  name: "prompt",
  summary: "Print the prompt segment once",
  options: [{
    name: "shell",
    value: { placeholder: "SHELL", choices: [...SHELLS, "tmux"] },
    help: "Escape and colour the segment for this reader",
  }],
  examples: [["gitgauge prompt --shell=tmux --color", "for a tmux status line"]],
  load: () => import("../commands/prompt.ts"),
};

export const SERVE: Command = {
  name: "serve",
  summary: "The resident process behind init",
  options: [
    {
      name: "shell",
      value: { placeholder: "SHELL", choices: SHELLS },
      help: "Escape and colour the segment for this shell",
    },
    {
      name: "pid",
      value: { placeholder: "PID", pattern: POSITIVE_NUMBER },
      help: "Stop when this process has ended",
    },
    {
      name: "mailbox",
      value: { placeholder: "DIR" },
      help: "For fish: put each reply in DIR/reply, and remove DIR at the end",
    },
  ],
  examples: [["gitgauge init bash", "shows how a shell starts it and talks to it"]],
  isResident: true,
  load: () => import("../commands/serve.ts"),
};

export const COMPLETION: Command = {
  name: "completion",
  summary: "Print completions for a shell",
  operands: "SHELL",
  operandChoices: SHELLS,
  options: [],
  examples: [
    ['eval "$(gitgauge completion bash)"', "in ~/.bashrc"],
    ['eval "$(gitgauge completion zsh)"', "in ~/.zshrc, after compinit"],
    ["gitgauge completion fish | source", "in ~/.config/fish/config.fish"],
  ],
  load: () => import("../commands/completion.ts"),
};
