import { inBackground } from "../../base/async.ts";
import { displayFor, statusScope, viewSettings } from "../../cli/display.ts";
import { Config } from "../../git/config.ts";
import { diffCommand } from "../../git/diff.ts";
import type { Git } from "../../git/git.ts";
import { type Chunk, lines } from "../../render/printer.ts";
import { diffLines } from "../../render/status/diff.ts";
import { humanPrinter } from "../../render/status/for_people.ts";
import type { Display } from "../../render/text/style.ts";
import type { Format } from "./format.ts";
import type { Plan } from "./options.ts";

export function formatForPeople(plan: Plan, git: Git): Format {
  const settings = plan.readsStdin ? new Config([]) : inBackground(viewSettings(git));
  return {
    async printerFor(repository) {
      const config = await settings;
      const display = displayFor(plan.color, config);
      const column = plan.column ?? config.get("column.status") ?? config.get("column.ui");
      return humanPrinter(display, {
        prefix: config.flag("status.relativepaths") === false ? "" : repository?.prefix ?? "",
        ...statusScope(plan.reading, config),
        fitsScreen: plan.fitsScreen,
        inColumns: wantsColumns(column, display),
      });
    },
    appendix: async () =>
      plan.verbosity ? await diffs(plan, git, displayFor(plan.color, await settings)) : [],
  };
}

/** As in git, a layout alone, such as `row`, means always. */
function wantsColumns(setting = "never", { columns }: Display): boolean {
  return !/\b(?:never|plain)\b/.test(setting) && (columns !== null || !/\bauto\b/.test(setting));
}

async function diffs({ verbosity, reading }: Plan, git: Git, display: Display): Promise<Chunk[]> {
  const sides = (["staged", "unstaged"] as const).slice(0, verbosity);
  const patches = await Promise.all(
    sides.map(async (side) =>
      await git.withoutWarnings().text(
        await diffCommand(git, side, ["--patch"], reading),
      )
    ),
  );
  return lines(
    patches.flatMap((patch, index) =>
      diffLines(index ? "Unstaged diff" : "Staged diff", patch, display)
    ),
  );
}
