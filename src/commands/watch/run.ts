import { inBackground } from "../../base/async.ts";
import type { Arguments } from "../../cli/arguments.ts";
import type { Outcome } from "../../cli/outcome.ts";
import { ClosedPipe, print, printToStderr } from "../../cli/output.ts";
import { statusOptions } from "../../cli/status_options.ts";
import type { Git } from "../../git/git.ts";
import { printAll } from "../../render/printer.ts";
import { printable } from "../../render/text/style.ts";
import { allWarnings, submoduleErrors } from "../../status/flatten_submodules.ts";
import type { StatusReport } from "../../status/report.ts";
import { watchReports } from "../../watch/watch_status.ts";
import { untilReaderLeaves } from "./reader.ts";

type Show = (report: StatusReport) => Promise<void>;

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const format = args.text("format") ?? "human";
  await using view = format === "human"
    ? await (await import("./live_view.ts")).openLiveView(args, git)
    : null;
  const show = view?.show ?? await dataWriter(format);
  const warn = (line: string): Promise<void> => printToStderr(`${printable(line)}\n`);
  const reports = watchReports(git, {
    ...statusOptions(args),
    onError: ({ message }) => void warn(`gitgauge: ${message}`),
  });
  const follow = async (): Promise<never> => {
    let said: string[] = [];
    for await (const report of reports) {
      await show(report);
      const notes = [...allWarnings(report), ...submoduleErrors(report)];
      for (const line of notes.filter((line) => !said.includes(line))) await warn(line);
      said = notes;
    }
    throw new ClosedPipe();
  };
  await Promise.race([inBackground(follow()), untilReaderLeaves(git.scope.signal)]);
  return {};
}

async function dataWriter(format: string): Promise<Show> {
  const { xmlPrinter } = await import("../../render/data/xml.ts");
  const { jsonPrinter } = await import("../../render/data/json.ts");
  return ({ entries, ...summary }) => {
    const printer = format === "xml" ? xmlPrinter("status", "entries") : jsonPrinter("entries");
    return print(printAll(printer, entries, summary));
  };
}
