import {
  type CommandTable,
  formatOptions,
  POSITIVE_NUMBER,
  UNTRACKED_OPTION,
  WHOLE_NUMBER,
} from "../../cli/option_table.ts";

export const TABLE: CommandTable = {
  summary: "Find repositories, and what each has not committed or pushed",
  operands: "[DIR...]",
  operandKind: "directories",
  options: [
    ...formatOptions("paths"),
    { name: "null", short: "z", help: "With --format=paths, end each path with NUL" },
    {
      name: "only",
      value: {
        placeholder: "NEEDS",
        implied: "",
        choices: ["uncommitted", "unpushed", "stash", "operation", "behind"],
        isList: true,
      },
      help: "List only those with an error or one of these needs, by default any",
    },
    {
      name: "exclude",
      value: { placeholder: "GLOB" },
      help: "Do not enter directories of that name or path; may be repeated",
    },
    UNTRACKED_OPTION,
    {
      name: "depth",
      value: { placeholder: "N", pattern: WHOLE_NUMBER },
      help: "Look at most N directories down",
    },
    {
      name: "jobs",
      short: "j",
      value: { placeholder: "N", pattern: POSITIVE_NUMBER },
      help: "Read N repositories at a time",
    },
    { name: "follow", short: "L", help: "Follow symlinks" },
    { name: "check", help: "Exit 1 if any needs attention" },
    { name: "quiet", short: "q", help: "With --check, print only errors" },
    { name: "fetch", help: "Fetch every remote of each first" },
  ],
  examples: [
    ["gitgauge scan ~", "is there anything that I have not pushed?"],
    ["gitgauge scan --depth=1 --fetch ~/work", "which are behind?"],
  ],
};
