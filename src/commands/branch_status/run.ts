import { TextLineStream } from "jsr:@std/streams@1.1.2/text-line-stream";
import { ignoringErrors } from "../../base/errors.ts";
import { exactName } from "../../base/names.ts";
import { readBranches } from "../../branches/branches.ts";
import { PARTIAL_SEARCH } from "../../branches/compare.ts";
import type { BranchReport } from "../../branches/report.ts";
import { dataPrinter, isDataFormat } from "../../cli/data_formats.ts";
import { displayFor, viewSettings } from "../../cli/display.ts";
import { standardInput } from "../../cli/input.ts";
import type { Outcome } from "../../cli/outcome.ts";
import { damagedRefs } from "../../git/complaints.ts";
import { fetchAll } from "../../git/fetch/fetch.ts";
import type { Git } from "../../git/git.ts";
import { readOperation } from "../../git/operation.ts";
import { locateRepository } from "../../git/repository.ts";
import { branchTable, classicLines } from "../../render/branches.ts";
import { type Chunk, lines, printAll } from "../../render/printer.ts";
import { checkBranches } from "./check.ts";
import type { Plan } from "./options.ts";

export async function run(plan: Plan, git: Git): Promise<Outcome> {
  const { patterns, isQuiet } = plan;
  const failures = plan.fetch ? await fetchAll(git, await locateRepository(git)) : [];
  const report = await readBranches(git, {
    ...plan.branches,
    // The empty pattern matches nothing, so that empty input does not mean every branch.
    patterns: plan.readsStdin ? ["", ...patterns, ...await patternsFromStdin()] : patterns,
    baseIfFound: plan.format === "human" && !isQuiet,
  });
  const check: Outcome = plan.check
    ? await checkBranches(git, report, isQuiet)
    : { notes: report.warnings };
  return {
    ...check,
    stdout: isQuiet ? [] : await render(report, plan, git),
    notes: check.notes?.filter((line) => line !== PARTIAL_SEARCH),
    errors: [
      ...failures.map(({ message }) => message),
      ...damagedRefs(report.warnings),
      ...check.errors ?? [],
    ],
  };
}

async function render(
  report: BranchReport,
  { format, nulEnded, color }: Plan,
  git: Git,
): Promise<Chunk[]> {
  const { branches, ...summary } = report;
  if (isDataFormat(format)) {
    return printAll(dataPrinter(format, "branch-status", "branches"), branches, summary);
  }
  switch (format) {
    case "names": {
      const end = nulEnded ? "\0" : "\n";
      return [branches.map(({ name, nameBase64 }) => exactName(name, nameBase64) + end).join("")];
    }
    case "classic":
      return lines(classicLines(report));
    case "human": {
      // A rebase or a bisection detaches HEAD, but its branch is still the user's current one.
      const operation = branches.some(({ current }) => current) ? null : await ignoringErrors(
        ["permission-denied"],
        readOperation(git, (await locateRepository(git)).gitDir),
      );
      const display = displayFor(color, await viewSettings(git), "branch");
      return lines(branchTable(report, operation ?? null, display));
    }
  }
}

/** Also takes the output of `git branch`, with its marks. */
function patternsFromStdin(): Promise<string[]> {
  const input = ReadableStream.from(standardInput())
    .pipeThrough(new TextDecoderStream())
    .pipeThrough(new TextLineStream());
  return Array.fromAsync(input, (line) => line.replace(/^[*+] /, "").trim());
}
