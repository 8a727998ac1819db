import { type Arguments, commandTable } from "../../cli/command.ts";
import { POSITIVE_NUMBER, SHELLS } from "../../cli/option_table.ts";

export const TABLE = commandTable({
  names: ["serve"],
  summary: "The resident process behind init",
  options: {
    shell: {
      value: { placeholder: "SHELL", choices: SHELLS },
      help: "Escape and colour the segment for this shell",
    },
    pid: {
      value: { placeholder: "PID", pattern: POSITIVE_NUMBER },
      help: "Stop when this process has ended",
    },
    mailbox: {
      value: { placeholder: "DIR" },
      help: "Put each reply in DIR/reply, and remove DIR at the end",
    },
    folder: {
      value: { placeholder: "DIR" },
      help: "Remove DIR, with its pipes, at the end",
    },
  },
  examples: [["gitgauge init bash", "shows how a shell starts it and talks to it"]],
  isResident: true,
});

export type Plan = ReturnType<typeof plan>;

export function plan(args: Arguments<typeof TABLE>) {
  return {
    syntax: args.shell ?? "plain",
    // Its output is never a terminal, so the shell has to ask for colour.
    allowsColour: args.color === "always",
    pid: args.pid,
    mailbox: args.mailbox,
    folder: args.mailbox ?? args.folder,
  } as const;
}
