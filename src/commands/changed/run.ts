import { exactPath } from "../../base/names.ts";
import { relativeTo } from "../../base/paths.ts";
import { readChanged } from "../../changed/changed.ts";
import type { ChangedReport } from "../../changed/report.ts";
import { dataPrinter, isDataFormat } from "../../cli/data_formats.ts";
import { displayFor, viewSettings } from "../../cli/display.ts";
import type { Outcome } from "../../cli/outcome.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { changedLines } from "../../render/changed.ts";
import { type Chunk, lines, printAll, slices } from "../../render/printer.ts";
import { pathRecord } from "../../render/status/paths.ts";
import type { Plan } from "./options.ts";

export async function run(plan: Plan, repository: Repository): Promise<Outcome> {
  const report = await readChanged(repository, plan.reading);
  return {
    stdout: plan.isQuiet ? [] : await render(report, plan, repository),
    notes: report.warnings,
    found: plan.check && report.entries.length > 0,
  };
}

async function render(
  report: ChangedReport,
  { format, nulEnded, color }: Plan,
  repository: Repository,
): Promise<Chunk[]> {
  const { entries, ...summary } = report;
  if (isDataFormat(format)) {
    return printAll(dataPrinter(format, "changed", "entries"), entries, summary);
  }
  const { prefix } = await repository.location();
  switch (format) {
    case "count":
      return [`${entries.length}\n`];
    case "paths":
      return Array.from(
        slices(entries),
        (slice) =>
          slice.map((entry) => pathRecord(relativeTo(prefix, exactPath(entry)), nulEnded)).join(""),
      );
    case "human": {
      const display = displayFor(color, await viewSettings(repository), "diff");
      return lines(changedLines(report, prefix, display));
    }
  }
}
