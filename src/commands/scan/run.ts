import { inBackground } from "../../base/async.ts";
import { dataPrinter, isDataFormat } from "../../cli/data_formats.ts";
import { displayFor, viewSettings } from "../../cli/display.ts";
import { expandGlobs } from "../../cli/expand_globs.ts";
import type { Outcome } from "../../cli/outcome.ts";
import { printToStderr } from "../../cli/output.ts";
import type { Config } from "../../git/config/config.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { type Chunk, lines, printAll } from "../../render/printer.ts";
import { scanLines } from "../../render/scan.ts";
import { pathRecord } from "../../render/status/paths.ts";
import type { ScanOptions, ScanReport } from "../../scan/report.ts";
import { scanDirectories } from "../../scan/scan.ts";
import type { Plan } from "./options.ts";

const CLEAR_LINE = "\r\x1b[K";
const REDRAW_MS = 80;

export async function run(plan: Plan, repository: Repository): Promise<Outcome> {
  const settings = plan.format === "human" ? inBackground(viewSettings(repository)) : undefined;
  await using progress = Deno.stderr.isTerminal() && !plan.isQuiet
    ? progressLine(repository.git.scope.signal)
    : null;
  const report = await scanDirectories(
    repository.git,
    expandGlobs(plan.directories, repository.git.cwd),
    {
      ...plan.scanning,
      onProgress: progress?.show,
    },
  );
  const { repositories } = report;
  const config = await settings;
  return {
    stdout: plan.isQuiet ? [] : render(report, plan, config),
    notes: report.warnings,
    errors: [
      ...report.errors,
      ...repositories.flatMap(({ path, error }) => error ? `${path}: ${error}` : []),
    ],
    found: plan.check && repositories.some((row) => row.needs.length > 0),
  };
}

function render(report: ScanReport, plan: Plan, config: Config | undefined): Chunk[] {
  const { format } = plan;
  const { repositories, ...summary } = report;
  if (isDataFormat(format)) {
    return printAll(dataPrinter(format, "scan", "repositories"), repositories, summary);
  }
  switch (format) {
    case "paths":
      return repositories.map(({ path }) => pathRecord(path, plan.nulEnded));
    case "human":
      return lines(scanLines(report, !!plan.scanning.only, displayFor(plan.color, config, "ui")));
  }
}

/** The spinner of `@std/cli` is not stable yet, and draws by a timer of its own. */
function progressLine(stopped: AbortSignal): AsyncDisposable & { show: ScanOptions["onProgress"] } {
  let written = Promise.resolve();
  let drawnAt = -Infinity;
  const draw = (text: string): Promise<void> =>
    written = written.then(() => printToStderr(CLEAR_LINE + text));
  return {
    show({ found, done }) {
      if (performance.now() - drawnAt < REDRAW_MS || stopped.aborted) return;
      drawnAt = performance.now();
      draw(`Scanning: ${done} of ${found} repositories read`);
    },
    [Symbol.asyncDispose]: () => draw(""),
  };
}
