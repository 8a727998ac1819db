import type { Git } from "../../git/git.ts";
import { lines, printAll } from "../../render/printer.ts";
import { scanLines } from "../../render/scan.ts";
import { pathRecord } from "../../render/status/paths.ts";
import { inBackground } from "../../base/async.ts";
import { usageError } from "../../base/errors.ts";
import type { Need, ScanOptions } from "../../scan/report.ts";
import { scanDirectories } from "../../scan/scan.ts";
import type { Arguments } from "../../cli/arguments.ts";
import { dataPrinter } from "../../cli/data_formats.ts";
import { displayFor, viewSettings } from "../../cli/display.ts";
import { printToStderr } from "../../cli/output.ts";
import { expandGlobs } from "../../cli/expand_globs.ts";
import type { Outcome } from "../../cli/outcome.ts";

const CLEAR_LINE = "\r\x1b[K";
const REDRAW_MS = 80;

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const format = args.text("format") ?? "human";
  if (args.flag("null") && format !== "paths") throw usageError("-z needs --format=paths");
  const settings = format === "human"
    ? inBackground(viewSettings(git.withoutWarnings()))
    : undefined;
  const isQuiet = args.flag("check") && args.flag("quiet");
  await using progress = Deno.stderr.isTerminal() && !isQuiet
    ? progressLine(git.scope.signal)
    : null;
  const report = await scanDirectories(git, expandGlobs(args.operands, git.cwd), {
    depth: args.number("depth"),
    jobs: args.number("jobs"),
    fetch: args.flag("fetch"),
    only: args.all("only").includes("") || args.list<Need>("only"),
    exclude: args.all("exclude"),
    untracked: args.text("untracked-files"),
    follow: args.flag("follow"),
    onProgress: progress?.show,
  });
  const { repositories, ...summary } = report;
  const data = await dataPrinter(format, "scan", "repositories");
  const stdout = data
    ? printAll(data, repositories, summary)
    : format === "paths"
    ? repositories.map(({ path }) => pathRecord(path, !!args.flag("null")))
    : lines(scanLines(report, !!args.list("only"), displayFor(args, await settings, "ui")));
  return {
    stdout: isQuiet ? [] : stdout,
    notes: report.warnings,
    errors: [
      ...report.errors,
      ...repositories.flatMap(({ path, error }) => error ? `${path}: ${error}` : []),
    ],
    found: args.flag("check") && repositories.some((row) => row.needs.length > 0),
  };
}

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
