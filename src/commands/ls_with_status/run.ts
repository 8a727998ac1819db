import { inBackground } from "../../base/async.ts";
import { realPath } from "../../base/files.ts";
import type { Git } from "../../git/git.ts";
import { flatListing, listGroups } from "../../listing/listing.ts";
import { listingLines } from "../../render/listing.ts";
import { lines, printAll } from "../../render/printer.ts";
import type { Arguments } from "../../cli/arguments.ts";
import { dataPrinter } from "../../cli/data_formats.ts";
import { displayFor, viewSettings } from "../../cli/display.ts";
import { expandGlobs } from "../../cli/expand_globs.ts";
import type { Outcome } from "../../cli/outcome.ts";

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const operands = expandGlobs(args.operands, git.cwd);
  const tree = args.number("tree");
  const data = await dataPrinter(args.text("format"), "listing", "entries");
  const settings = data ? undefined : inBackground(viewSettings(git.withoutWarnings()));
  const listing = await listGroups(git, operands, {
    all: args.flag("all"),
    almostAll: args.text("all") === "almost",
    long: args.flag("long"),
    directory: args.flag("directory"),
    recursive: args.flag("recursive") || tree !== undefined,
    depth: tree,
    sort: args.text("sort"),
    reverse: args.flag("reverse"),
    deleted: args.flag("deleted"),
    ignored: args.flag("ignored"),
    changed: args.flag("changed"),
    untracked: args.text("untracked-files"),
    skipCleanCounts: !data,
  });
  const { groups, errors, warnings } = listing;
  if (data) {
    const stdout = printAll(data, flatListing(listing).entries, { errors, warnings });
    return { stdout, notes: warnings, errors };
  }
  const layout = {
    long: !!args.flag("long"),
    onePerLine: !!args.flag("one-per-line"),
    tree: tree !== undefined,
    directory: realPath(git.cwd),
    humanSizes: !!args.flag("human-readable"),
    titles: operands.length > 1 || !!args.flag("recursive"),
  };
  return {
    stdout: lines(listingLines(groups, layout, displayFor(args, await settings))),
    notes: warnings,
    errors,
  };
}
