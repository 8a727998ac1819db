import { type CommandTable, formatOptions } from "../../cli/option_table.ts";
import { KINDS, READING_OPTIONS } from "../../cli/status_options.ts";

export const TABLE: CommandTable = {
  summary: "The state of the work tree (the default command)",
  operands: "[--] [PATHSPEC...]",
  operandKind: "changed",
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
      name: "long",
      means: () => ({ format: "human", long: "true" }),
      help: "The view for people, with every entry",
    },
    { name: "verbose", short: "v", help: "Add the staged diff; twice, the unstaged one too" },
    {
      name: "column",
      value: { placeholder: "WHEN", implied: "always", choices: ["always", "auto", "never"] },
      help: "Show untracked names in columns",
    },
    { name: "no-column", means: () => ({ column: "never" }), help: "Show one name a line" },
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
    ...READING_OPTIONS,
    {
      name: "check",
      value: {
        placeholder: "CONDITIONS",
        implied: "",
        choices: [...KINDS, "unpushed", "behind", "stash", "operation", "pull-blocked", "markers"],
        isList: true,
      },
      help: "Exit 1 if a condition holds (by default: anything is uncommitted)",
    },
    { name: "quiet", short: "q", help: "With --check, give no reasons" },
    { name: "stdin", help: "Read saved git status output instead of running git" },
    { name: "existing", help: "With --format=paths, leave out what is not on disk" },
    {
      name: "shell",
      value: { placeholder: "SHELL", choices: ["sh", "bash", "zsh", "fish", "nu"] },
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
