import { type CommandTable, formatOptions } from "../../cli/option_table.ts";

const KINDS = ["staged", "unstaged", "untracked", "conflicted"];

export const TABLE: CommandTable = {
  summary: "The state of the work tree (the default command)",
  operands: "[--] [PATHSPEC...]",
  options: [
    ...formatOptions(
      "short",
      "porcelain-v1",
      "porcelain-v2",
      "paths",
      "count",
      "env",
      "fly",
      "zsh-git-prompt",
    ),
    {
      name: "short",
      short: "s",
      means: () => ({ format: "short" }),
      help: "As git status --short",
    },
    {
      name: "porcelain",
      value: { placeholder: "VERSION", implied: "v1", choices: ["v1", "v2", "1", "2"] },
      means: (version) => ({ format: `porcelain-v${version.at(-1)}` }),
      help: "As git status --porcelain",
    },
    {
      name: "branch",
      short: "b",
      negatable: true,
      help: "Add the branch to --short or --porcelain",
    },
    { name: "show-stash", negatable: true, help: "Add the stash count to --porcelain=v2" },
    { name: "null", short: "z", help: "End records with NUL; alone, means --porcelain" },
    {
      name: "untracked-files",
      short: "u",
      value: { placeholder: "MODE", implied: "all", choices: ["no", "normal", "all"] },
      help: "Which untracked files to show",
    },
    {
      name: "ignored",
      value: {
        placeholder: "MODE",
        implied: "traditional",
        choices: ["traditional", "matching", "no"],
      },
      help: "Show ignored files too",
    },
    {
      name: "ignore-submodules",
      value: {
        placeholder: "WHEN",
        implied: "all",
        choices: ["none", "untracked", "dirty", "all"],
      },
      help: "Overlook changes in submodules",
    },
    { name: "renames", negatable: true, help: "Detect renames" },
    {
      name: "find-renames",
      short: "M",
      value: {
        placeholder: "N",
        implied: "50%",
        pattern: { test: /^\d*\.?\d+%?$/, expected: "a similarity such as 75%" },
      },
      help: "Detect renames at least N similar",
    },
    { name: "ahead-behind", negatable: true, help: "Count commits against the upstream" },
    {
      name: "only",
      value: { placeholder: "KINDS", choices: [...KINDS, "ignored"], isList: true },
      help: "Keep only these entries",
    },
    {
      name: "check",
      value: {
        placeholder: "CONDITIONS",
        implied: "",
        choices: [...KINDS, "unpushed", "behind", "stash", "operation"],
        isList: true,
      },
      help: "Exit 1 and say why if any holds, by default any of the first four",
    },
    { name: "quiet", short: "q", help: "With --check, give no reasons" },
    { name: "recurse-submodules", help: "Give each submodule its own status" },
    { name: "stdin", help: "Read saved git status output instead of running git" },
    { name: "fetch", help: "Fetch first" },
    { name: "existing", help: "With --format=paths, leave out what is not on disk" },
    {
      name: "shell",
      value: { placeholder: "SHELL", choices: ["sh", "bash", "zsh", "fish"] },
      help: "The syntax of --format=env and fly, by default that of $SHELL",
    },
  ],
  examples: [
    ["gitgauge status --check", "fail if anything is uncommitted"],
    ["gitgauge status --check=unpushed,behind --fetch", "fail unless in step"],
    ["gitgauge status --only=staged --format=paths -z", "for xargs -0"],
    ["git status --porcelain -b | gitgauge --stdin --json", "parse saved output"],
  ],
};
