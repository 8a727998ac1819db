import { inBackground } from "../../base/async.ts";
import { displayFor, statusScope, viewSettings } from "../../cli/display.ts";
import { diffCommand } from "../../git/commands/status_diffs.ts";
import { Config } from "../../git/config/config.ts";
import type { Repository } from "../../git/repository/repository.ts";
import type { StatusEntry } from "../../porcelain/records.ts";
import { type Chunk, lines } from "../../render/printer.ts";
import { diffLines } from "../../render/status/diff.ts";
import { humanPrinter } from "../../render/status/for_people.ts";
import type { Display } from "../../render/text/style.ts";
import { isSubmoduleEntry } from "../../status/report.ts";
import type { Format } from "./format.ts";
import type { Plan } from "./options.ts";
import { submoduleSummaries } from "./submodule_summary.ts";

export function formatForPeople(plan: Plan, repository: Repository): Format {
  const settings = plan.readsStdin ? new Config([]) : inBackground(viewSettings(repository));
  const entries: StatusEntry[] = [];
  return {
    async printerFor(workTree) {
      const config = await settings;
      const display = displayFor(plan.color, config);
      const column = plan.column ?? config.get("column.status") ?? config.get("column.ui");
      const printer = humanPrinter(display, {
        prefix: config.flag("status.relativepaths") === false ? "" : workTree?.prefix ?? "",
        ...statusScope(plan.reading, config),
        isUpstreamUntracked: () =>
          (!plan.readsStdin && plan.reading.aheadBehind !== false) ||
          repository.diagnostics.has("upstream-untracked"),
        fitsScreen: plan.fitsScreen,
        inColumns: wantsColumns(column, display),
        showsAllSubmodules: plan.showsAllSubmodules,
      });
      return {
        ...printer,
        add(batch) {
          entries.push(...batch.filter(isSubmoduleEntry));
          return printer.add(batch);
        },
      };
    },
    async appendix({ submodules }) {
      const config = await settings;
      const display = displayFor(plan.color, config);
      return [
        ...lines(await submoduleSummaries(repository, { submodules, entries }, config, display)),
        ...plan.verbosity ? await diffs(plan, repository, display) : [],
      ];
    },
  };
}

/** As in git, a layout alone, such as `row`, means always. */
function wantsColumns(setting = "never", { columns }: Display): boolean {
  return !/\b(?:never|plain)\b/.test(setting) && (columns !== null || !/\bauto\b/.test(setting));
}

async function diffs(
  { verbosity, reading }: Plan,
  repository: Repository,
  display: Display,
): Promise<Chunk[]> {
  const sides = (["staged", "unstaged"] as const).slice(0, verbosity);
  const patches = await Promise.all(
    sides.map(async (side) =>
      await repository.git.quiet().text(
        await diffCommand(repository.git, await repository.config(), side, ["--patch"], reading),
      )
    ),
  );
  return lines(
    patches.flatMap((patch, index) =>
      diffLines(index ? "Unstaged diff" : "Staged diff", patch, display)
    ),
  );
}
