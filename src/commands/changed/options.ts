import { usageError } from "../../base/errors.ts";
import type { ChangedOptions } from "../../changed/report.ts";
import { type Arguments, commandTable } from "../../cli/command.ts";
import { formatOptions } from "../../cli/option_table.ts";

export const TABLE = commandTable({
  names: ["changed"],
  summary: "The files that this branch changes, since it left the base",
  operands: "[--] [PATHSPEC...]",
  options: {
    ...formatOptions("paths", "count"),
    null: { short: "z", help: "With --format=paths, end each path with NUL" },
    base: {
      value: {
        placeholder: "REF",
        kind: "refs",
        pattern: { test: /./, expected: "a branch, tag or commit" },
      },
      help: "By default the pull request's target, else the default branch",
    },
    committed: { help: "Compare with HEAD, not the work tree" },
    only: {
      value: {
        placeholder: "CHANGES",
        choices: ["added", "modified", "deleted", "renamed"],
        isList: true,
      },
      help: "Keep these kinds of change",
    },
    existing: { help: "Keep the files that exist now" },
    lines: { help: "Add the lines added and deleted" },
    check: { help: "Exit 1 if anything has changed" },
    quiet: { short: "q", help: "With --check, print no list" },
    fetch: { help: "Fetch the base, and deepen a shallow clone as far as needed" },
  },
  examples: [
    ["gitgauge changed --lines", "what a pull request would hold"],
    ["gitgauge changed --existing --format=paths -z -- '*.ts'", "for a linter"],
    ["gitgauge changed --fetch --check -q -- docs", "in CI: did docs change?"],
  ],
});

export type Plan = ReturnType<typeof plan>;

export function plan(args: Arguments<typeof TABLE>) {
  const format = args.format ?? "human";
  if (args.null && format !== "paths") throw usageError("-z needs --format=paths");
  const reading: ChangedOptions = {
    base: args.base,
    committed: args.committed,
    pathspecs: args.operands,
    only: args.only,
    existing: args.existing,
    lines: args.lines,
    fetch: args.fetch,
  };
  return {
    format,
    reading,
    check: !!args.check,
    isQuiet: !!(args.check && args.quiet),
    color: args.color,
    nulEnded: !!args.null,
  } as const;
}
