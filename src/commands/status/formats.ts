import { exactPath } from "../../base/names.ts";
import { join } from "../../base/paths.ts";
import { lstatIfPresent } from "../../base/files.ts";
import { Config, readConfig } from "../../git/config.ts";
import type { Git } from "../../git/git.ts";
import type { WorkTree } from "../../git/repository.ts";
import { STASH_HEADER_SINCE } from "../../git/status.ts";
import type { StatusEntry } from "../../porcelain/records.ts";
import { withSubmoduleEntries } from "../../render/status/printer.ts";
import type { Arguments } from "../../cli/arguments.ts";
import { dataPrinter } from "../../cli/data_formats.ts";
import type { Format } from "./format.ts";
import { displayFor } from "../../cli/display.ts";

export async function chooseFormat(name: string, args: Arguments, git: Git): Promise<Format> {
  const data = await dataPrinter(name, "status", "entries");
  if (data) return { printerFor: () => data };
  if (name === "human") return await (await import("./for_people.ts")).formatForPeople(args, git);
  const { defaults, printerFor } =
    await (name === "paths" || name === "count"
      ? pathsOrCount(name, args)
      : asGit(name, args, git));
  return {
    defaults: { ...defaults, skipDetails: true },
    printerFor: async (repository) => withSubmoduleEntries(await printerFor(repository)),
  };
}

async function pathsOrCount(name: string, args: Arguments): Promise<Format> {
  const { countPrinter, pathsPrinter } = await import("../../render/status/paths.ts");
  return {
    defaults: { aheadBehind: false },
    printerFor: (repository) =>
      name === "count" ? countPrinter() : pathsPrinter({
        prefix: repository?.prefix ?? "",
        nulEnded: !!args.flag("null"),
        keep: (entry) => !args.flag("existing") || isOnDisk(entry, repository),
      }),
  };
}

/** Saved output names no root, and Deno cannot ask about every name: the code then decides. */
function isOnDisk(entry: StatusEntry, repository: WorkTree | null): boolean {
  const path = repository && join(repository.root, exactPath(entry));
  if (path?.isWellFormed()) return lstatIfPresent(path) !== null;
  return entry.kind === "unmerged" ? entry.xy !== "DD" : !entry.xy.includes("D");
}

/** Each of git's formats heeds its own part of the configuration. */
async function asGit(name: string, args: Arguments, git: Git): Promise<Format> {
  const { shortPrinter, v1Printer, v2Printer } = await import("../../render/status/porcelain.ts");
  const config = args.flag("stdin") ? new Config([]) : await readConfig(git);
  const nulEnded = !!args.flag("null");
  const forPeople = name === "short" && !nulEnded;
  const branch = args.flag("branch") ?? (forPeople && config.flag("status.branch")) ?? false;
  const isRelative = name !== "porcelain-v1" && config.flag("status.relativepaths") !== false;
  const showStash = !!(args.flag("show-stash") ?? config.flag("status.showstash")) &&
    (!!args.flag("stdin") || name !== "porcelain-v2" || await git.version() >= STASH_HEADER_SINCE);
  return {
    defaults: {
      asGitPrints: true,
      aheadBehind: branch && !(forPeople && config.flag("status.aheadbehind") === false),
    },
    printerFor(repository) {
      const options = {
        nulEnded,
        branch,
        quotePath: config.flag("core.quotepath") ?? true,
        prefix: isRelative ? repository?.prefix ?? "" : "",
        showStash,
      };
      if (name === "short") return shortPrinter(options, displayFor(args).paint);
      return name === "porcelain-v1" ? v1Printer(options) : v2Printer(options);
    },
  };
}
