import { type Command, formatOptions } from "../table.ts";

export const BRANCH_STATUS: Command = {
  name: "branch-status",
  summary: "Every branch against its upstream, its push target and a base",
  operands: "[PATTERN...]",
  options: [
    ...formatOptions("classic"),
    { name: "remotes", short: "r", help: "Remote-tracking branches instead" },
    { name: "all", short: "a", help: "Local and remote-tracking branches" },
    { name: "tags", help: "Tags instead; with -a or -r, as well" },
    { name: "current", help: "Only the current branch" },
    { name: "stdin", help: "Read patterns from standard input, one a line" },
    {
      name: "base",
      value: {
        placeholder: "REF",
        implied: "",
        pattern: { test: /./, expected: "a branch, tag or commit" },
      },
      help: "Also compare with REF, by default the default branch",
    },
    { name: "push", help: "Also compare with where git push would send each" },
    { name: "merged", negatable: true, help: "Keep those that the base contains, or does not" },
    {
      name: "sort",
      value: { placeholder: "KEY", choices: ["name", "date", "ahead", "behind"] },
      help: "The order",
    },
    { name: "check", help: "Exit 1 if a listed branch has commits on no remote" },
    { name: "quiet", short: "q", help: "With --check, print nothing" },
    { name: "fetch", help: "Fetch every remote first" },
  ],
  examples: [
    ["gitgauge branch-status --fetch --sort=date", "the latest work first"],
    ["gitgauge branch-status --merged", "what can be deleted"],
    ["gitgauge branch-status --base=v2.0 'fix-*' --json", "against a tag"],
  ],
  load: () => import("../commands/branch_status.ts"),
};
