import { inBackground } from "../../base/async.ts";
import { hasPermission } from "../../base/permissions.ts";
import { type DataFormat, dataPrinter } from "../../cli/data_formats.ts";
import type { Outcome } from "../../cli/outcome.ts";
import { ClosedPipe, print, printToStderr } from "../../cli/output.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { jsonPrinter } from "../../render/data/json.ts";
import { printAll } from "../../render/printer.ts";
import { printable } from "../../render/text/style.ts";
import { allWarnings, submoduleErrors } from "../../status/flatten_submodules.ts";
import { watchReports } from "../../watch/watch_status.ts";
import { type LiveView, openLiveView } from "./live_view.ts";
import type { Plan } from "./options.ts";
import { untilReaderLeaves } from "./reader.ts";

export async function run(plan: Plan, repository: Repository): Promise<Outcome> {
  await using view = plan.format === "human"
    ? await openLiveView(plan, repository)
    : dataView(plan.format);
  const warn = (line: string): Promise<void> => printToStderr(`${printable(line)}\n`);
  const reports = watchReports(repository, {
    ...plan.reading,
    onError: ({ message }) => void warn(`gitgauge: ${message}`),
  });
  const follow = async (): Promise<never> => {
    let said: string[] = [];
    for await (const report of reports) {
      leaveDirectory();
      await view.show(report);
      const notes = [...allWarnings(report), ...submoduleErrors(report)];
      for (const line of notes.filter((line) => !said.includes(line))) await warn(line);
      said = notes;
    }
    throw new ClosedPipe();
  };
  const readerLeft = untilReaderLeaves(repository.git.scope.signal);
  await Promise.race([inBackground(follow()), readerLeft, view.quit ?? readerLeft]);
  return {};
}

/** Deno starts no process once its own directory is removed, as a checkout may do. */
function leaveDirectory(): void {
  if (hasPermission("read")) Deno.chdir("/");
}

/** In both kinds of JSON, a whole report is one line. */
function dataView(format: DataFormat): LiveView {
  return {
    show({ entries, ...summary }) {
      const printer = format === "json" || format === "ndjson"
        ? jsonPrinter("entries")
        : dataPrinter(format, "status", "entries");
      return print(printAll(printer, entries, summary));
    },
    [Symbol.asyncDispose]: () => Promise.resolve(),
  };
}
