import {
  type CommandTable,
  formatOptions,
  POSITIVE_NUMBER,
  UNTRACKED_OPTION,
} from "../../cli/option_table.ts";

export const TABLE: CommandTable = {
  summary: "The names that ls shows, each with its status",
  operands: "[--] [PATH...]",
  options: [
    ...formatOptions(),
    { name: "all", short: "a", help: "Include names that start with a dot" },
    {
      name: "almost-all",
      short: "A",
      means: () => ({ all: "almost" }),
      help: "The same, without . and ..",
    },
    { name: "long", short: "l", help: "Show mode, owner, size, time and link target" },
    { name: "human-readable", short: "h", help: "With -l, sizes such as 1.5K" },
    { name: "one-per-line", short: "1", help: "No columns" },
    { name: "directory", short: "d", help: "List a directory itself, not what is in it" },
    { name: "recursive", short: "R", help: "List subdirectories too" },
    {
      name: "tree",
      value: { placeholder: "DEPTH", implied: "Infinity", pattern: POSITIVE_NUMBER },
      help: "Show a tree",
    },
    {
      name: "sort",
      value: { placeholder: "KEY", choices: ["name", "time", "size"] },
      help: "The order",
    },
    {
      name: "t",
      short: "t",
      shortOnly: true,
      means: () => ({ sort: "time" }),
      help: "Newest first",
    },
    {
      name: "S",
      short: "S",
      shortOnly: true,
      means: () => ({ sort: "size" }),
      help: "Largest first",
    },
    { name: "reverse", short: "r", help: "Reverse the order" },
    { name: "deleted", help: "Add tracked names that are gone from the disk" },
    { name: "ignored", negatable: true, help: "Show ignored entries (the default), or hide them" },
    UNTRACKED_OPTION,
    { name: "changed", help: "Show only what needs attention" },
  ],
  examples: [
    ["gitgauge ls -lh src", "as ls -lh, with git's codes"],
    ["gitgauge ls --tree --changed --deleted", "where the changes are"],
    ["gitgauge ls ~/projects", "each repository's branch and state"],
  ],
};
