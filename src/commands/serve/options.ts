import { type CommandTable, POSITIVE_NUMBER, SHELLS } from "../../cli/option_table.ts";

export const TABLE: CommandTable = {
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
      help: "Put each reply in DIR/reply, and remove DIR at the end",
    },
    {
      name: "folder",
      value: { placeholder: "DIR" },
      help: "Remove DIR, with its pipes, at the end",
    },
  ],
  examples: [["gitgauge init bash", "shows how a shell starts it and talks to it"]],
  isResident: true,
};
