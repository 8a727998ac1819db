import { readBranches } from "../../branches/branches.ts";
import type { BranchReport } from "../../branches/report.ts";
import { isUnmetRequest } from "../../branches/select.ts";
import type { Git } from "../../git/git.ts";
import { brokenBranches } from "../../git/messages.ts";
import { branchTable, classicLines, unpushedLines } from "../../render/branches.ts";
import { type Chunk, lines, printAll } from "../../render/printer.ts";
import type { Arguments } from "../arguments.ts";
import { dataPrinter } from "../data_formats.ts";
import { displayFor } from "../output.ts";
import type { Outcome } from "../table.ts";

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const format = args.text("format") ?? "human";
  const base = args.text("base");
  const report = await readBranches(git, {
    // The empty pattern matches nothing, so that empty input does not mean every branch.
    patterns: args.flag("stdin")
      ? ["", ...args.operands, ...await patternsFromStdin()]
      : args.operands,
    remotes: args.flag("remotes"),
    all: args.flag("all"),
    tags: args.flag("tags"),
    current: args.flag("current"),
    base: base === "" || base,
    baseIfFound: format === "human",
    push: args.flag("push"),
    merged: args.flag("merged"),
    sort: args.text("sort"),
    fetch: args.flag("fetch"),
  });
  const reasons = args.flag("check") ? unpushedLines(report) : [];
  const found = reasons.length > 0;
  // A mistyped name must not pass the check.
  const unmet = args.flag("check") && !found ? report.warnings.filter(isUnmetRequest) : [];
  const warnings = report.warnings.filter((line) => !unmet.includes(line));
  const errors = [
    ...brokenBranches(warnings),
    ...unmet.map((line) => line.replace("warning", "cannot check")),
  ];
  if (args.flag("check") && args.flag("quiet")) return { notes: warnings, errors, found };
  const stdout = await render(format, report, args);
  return { stdout, notes: [...warnings, ...reasons], errors, found };
}

async function render(format: string, report: BranchReport, args: Arguments): Promise<Chunk[]> {
  const { branches, ...summary } = report;
  const data = await dataPrinter(format, "branch-status", "branches");
  if (data) return printAll(data, branches, summary);
  return lines(format === "classic" ? classicLines(report) : branchTable(report, displayFor(args)));
}

/** Also takes the output of `git branch`, with its marks. */
async function patternsFromStdin(): Promise<string[]> {
  const { TextLineStream } = await import("jsr:@std/streams@1.1.2/text-line-stream");
  const input = Deno.stdin.readable.pipeThrough(new TextDecoderStream()).pipeThrough(
    new TextLineStream(),
  );
  return (await Array.fromAsync(input)).map((line) => line.replace(/^[*+] /, "").trim());
}
