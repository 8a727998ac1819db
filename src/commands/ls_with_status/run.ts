import { inBackground } from "../../base/async.ts";
import { realPath } from "../../base/files.ts";
import { dataPrinter } from "../../cli/data_formats.ts";
import { displayFor, viewSettings } from "../../cli/display.ts";
import { expandGlobs } from "../../cli/expand_globs.ts";
import type { Outcome } from "../../cli/outcome.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { flatListing, listGroups } from "../../listing/listing.ts";
import { listingLines } from "../../render/listing.ts";
import { lines, printAll } from "../../render/printer.ts";
import type { Plan } from "./options.ts";

export async function run(plan: Plan, repository: Repository): Promise<Outcome> {
  const paths = expandGlobs(plan.paths, repository.git.cwd);
  if (plan.format !== "human") {
    const { entries, errors, warnings } = flatListing(
      await listGroups(repository, paths, plan.listing),
    );
    const printer = dataPrinter(plan.format, "listing", "entries");
    return { stdout: printAll(printer, entries, { errors, warnings }), notes: warnings, errors };
  }
  const settings = inBackground(viewSettings(repository));
  const options = { ...plan.listing, skipCleanCounts: true };
  const { groups, errors, warnings } = await listGroups(repository, paths, options);
  const layout = {
    ...plan.layout,
    titles: plan.layout.titles || paths.length > 1,
    directory: realPath(repository.git.cwd),
  };
  const display = displayFor(plan.color, await settings);
  return { stdout: lines(listingLines(groups, layout, display)), notes: warnings, errors };
}
