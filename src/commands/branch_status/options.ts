import { type CommandTable, formatOptions, type Value } from "../../cli/option_table.ts";

const OPTIONAL_REF: Value = {
  placeholder: "REF",
  kind: "refs",
  implied: "",
  pattern: { test: /./, expected: "a branch, tag or commit" },
};

export const TABLE: CommandTable = {
  summary: "Every branch against its upstream, its push target and a base",
  operands: "[PATTERN...]",
  operandKind: "branches",
  options: [
    ...formatOptions("classic", "names"),
    { name: "null", short: "z", help: "With --format=names, end each name with NUL" },
    { name: "remotes", short: "r", help: "Remote-tracking branches instead" },
    { name: "all", short: "a", help: "Local and remote-tracking branches" },
    { name: "tags", help: "Tags instead; with -a or -r, as well" },
    { name: "current", help: "Only the current branch" },
    { name: "stdin", help: "Read patterns from standard input, one a line" },
    {
      name: "base",
      value: OPTIONAL_REF,
      help: "Also compare with REF, by default the default branch",
    },
    { name: "push", help: "Also compare with where git push would send each" },
    { name: "landed", help: "Say which have been merged, rebased or squashed into the base" },
    { name: "deletable", help: "Keep those that have landed and that nobody is using" },
    {
      name: "merged",
      value: OPTIONAL_REF,
      means: (base) => ({ merged: "true", ...base && { base } }),
      help: "Keep those that the base contains",
    },
    {
      name: "no-merged",
      value: OPTIONAL_REF,
      means: (base) => ({ merged: "false", ...base && { base } }),
      help: "Keep those that the base does not contain",
    },
    {
      name: "contains",
      value: { placeholder: "REF", kind: "refs" },
      help: "Keep those that contain REF",
    },
    { name: "gone", help: "Keep those whose upstream is gone" },
    {
      name: "ahead",
      help: "Keep those ahead of the base if one is asked for, else of the upstream",
    },
    { name: "behind", help: "The same for those behind" },
    {
      name: "sort",
      value: { placeholder: "KEY", choices: ["name", "date", "ahead", "behind"] },
      help: "The order",
    },
    { name: "check", help: "Exit 1 if a listed branch has work on no remote" },
    { name: "quiet", short: "q", help: "With --check, print nothing" },
    { name: "fetch", help: "Fetch every remote first" },
  ],
  examples: [
    ["gitgauge branch-status --fetch --sort=date", "the latest work first"],
    ["gitgauge branch-status --deletable", "what can be deleted"],
    ["gitgauge branch-status --base=v2.0 'fix-*' --json", "against a tag"],
  ],
};
