import { inBackground } from "../../base/async.ts";
import { usageError } from "../../base/errors.ts";
import type { Arguments } from "../../cli/arguments.ts";
import { displayFor, statusScope, viewSettings } from "../../cli/display.ts";
import { statusOptions } from "../../cli/status_options.ts";
import { Config } from "../../git/config.ts";
import type { Git } from "../../git/git.ts";
import { type Chunk, lines } from "../../render/printer.ts";
import { humanPrinter } from "../../render/status/for_people.ts";
import type { Display } from "../../render/text/style.ts";
import type { Format } from "./format.ts";

export function formatForPeople(args: Arguments, git: Git): Format {
  const verbosity = args.all("verbose").length;
  if (verbosity && args.flag("stdin")) {
    throw usageError("-v is for git, and --stdin does not run git");
  }
  const settings = args.flag("stdin") ? new Config([]) : inBackground(viewSettings(git));
  // One who names the entries to see wants them all.
  const wantsAll = verbosity > 0 ||
    ["long", "only", "ignored", "column"].some((name) => args.text(name));
  return {
    async printerFor(repository) {
      const config = await settings;
      const display = displayFor(args, config);
      return humanPrinter(display, {
        prefix: config.flag("status.relativepaths") === false ? "" : repository?.prefix ?? "",
        ...statusScope(args, config),
        fitsScreen: !wantsAll,
        inColumns: wantsColumns(
          args.text("column") ?? config.get("column.status") ?? config.get("column.ui"),
          display,
        ),
      });
    },
    appendix: async () =>
      verbosity ? await diffs(args, git, verbosity, displayFor(args, await settings)) : [],
  };
}

/** As in git, a layout alone, such as `row`, means always. */
function wantsColumns(setting = "never", { columns }: Display): boolean {
  return !/\b(?:never|plain)\b/.test(setting) && (columns !== null || !/\bauto\b/.test(setting));
}

async function diffs(
  args: Arguments,
  git: Git,
  verbosity: number,
  display: Display,
): Promise<Chunk[]> {
  const [{ diffCommand }, { diffLines }] = await Promise.all([
    import("../../git/diff.ts"),
    import("../../render/status/diff.ts"),
  ]);
  const sides = (["staged", "unstaged"] as const).slice(0, verbosity);
  const patches = await Promise.all(
    sides.map(async (side) =>
      await git.withoutWarnings().text(
        await diffCommand(git, side, ["--patch"], statusOptions(args)),
      )
    ),
  );
  return lines(
    patches.flatMap((patch, index) =>
      diffLines(index ? "Unstaged diff" : "Staged diff", patch, display)
    ),
  );
}
