import { ignoringErrors, usageError } from "../../base/errors.ts";
import { exactName } from "../../base/names.ts";
import { readBranches } from "../../branches/branches.ts";
import { PARTIAL_SEARCH } from "../../branches/compare.ts";
import type { BranchReport } from "../../branches/report.ts";
import { damagedRefs } from "../../git/complaints.ts";
import type { Git } from "../../git/git.ts";
import { readOperation } from "../../git/operation.ts";
import { locateRepository } from "../../git/repository.ts";
import { branchTable, classicLines } from "../../render/branches.ts";
import { type Chunk, lines, printAll } from "../../render/printer.ts";
import type { Arguments } from "../../cli/arguments.ts";
import { dataPrinter } from "../../cli/data_formats.ts";
import { displayFor, viewSettings } from "../../cli/display.ts";
import { standardInput } from "../../cli/input.ts";
import type { Outcome } from "../../cli/outcome.ts";

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const format = args.text("format") ?? "human";
  if (args.flag("null") && format !== "names") throw usageError("-z needs --format=names");
  const failures = args.flag("fetch")
    ? await (await import("../../git/fetch/fetch.ts")).fetchAll(git, await locateRepository(git))
    : [];
  const base = args.text("base");
  const isSilent = args.flag("check") && args.flag("quiet");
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
    baseIfFound: format === "human" && !isSilent,
    push: args.flag("push"),
    merged: args.flag("merged"),
    sort: args.text("sort"),
    contains: args.text("contains"),
    gone: args.flag("gone"),
    ahead: args.flag("ahead"),
    behind: args.flag("behind"),
    landed: args.flag("landed"),
    deletable: args.flag("deletable"),
  });
  const check: Outcome = args.flag("check")
    ? await (await import("./check.ts")).checkBranches(git, report, !!isSilent)
    : { notes: report.warnings };
  return {
    ...check,
    stdout: isSilent ? [] : await render(format, report, args, git),
    notes: check.notes?.filter((line) => line !== PARTIAL_SEARCH),
    errors: [
      ...failures.map(({ message }) => message),
      ...damagedRefs(report.warnings),
      ...check.errors ?? [],
    ],
  };
}

async function render(
  format: string,
  report: BranchReport,
  args: Arguments,
  git: Git,
): Promise<Chunk[]> {
  const { branches, ...summary } = report;
  const data = await dataPrinter(format, "branch-status", "branches");
  if (data) return printAll(data, branches, summary);
  if (format === "names") {
    const end = args.flag("null") ? "\0" : "\n";
    return [branches.map(({ name, nameBase64 }) => exactName(name, nameBase64) + end).join("")];
  }
  if (format === "classic") return lines(classicLines(report));
  // A rebase or a bisection detaches HEAD, but its branch is still the user's current one.
  const operation = branches.some(({ current }) => current) ? null : await ignoringErrors(
    ["permission-denied"],
    readOperation(git, (await locateRepository(git)).gitDir),
  );
  return lines(
    branchTable(report, operation ?? null, displayFor(args, await viewSettings(git), "branch")),
  );
}

/** Also takes the output of `git branch`, with its marks. */
async function patternsFromStdin(): Promise<string[]> {
  const { TextLineStream } = await import("jsr:@std/streams@1.1.2/text-line-stream");
  const input = ReadableStream.from(standardInput()).pipeThrough(new TextDecoderStream())
    .pipeThrough(
      new TextLineStream(),
    );
  return (await Array.fromAsync(input)).map((line) => line.replace(/^[*+] /, "").trim());
}
