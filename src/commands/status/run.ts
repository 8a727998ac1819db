import { usageError } from "../../base/errors.ts";
import type { Git } from "../../git/git.ts";
import type { StatusPrinter } from "../../render/status/printer.ts";
import { allWarnings, submoduleErrors } from "../../status/flatten_submodules.ts";
import type { OnEntries } from "../../status/read.ts";
import { hasChanges } from "../../status/report.ts";
import { readStatus, type StatusOptions, type StatusReader } from "../../status/status.ts";
import type { Arguments } from "../../cli/arguments.ts";
import { statusOptions } from "../../cli/status_options.ts";
import { standardInput } from "../../cli/input.ts";
import { print } from "../../cli/output.ts";
import type { Outcome } from "../../cli/outcome.ts";

const PROMPT_FORMATS = ["env", "fly", "zsh-git-prompt"];
const DATA_FORMATS = ["json", "ndjson", "xml"];
const OPTIONS_FOR_GIT = [
  "untracked-files",
  "ignored",
  "ignore-submodules",
  "renames",
  "find-renames",
  "recurse-submodules",
  "fetch",
  "lines",
];

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const format = args.text("format") ?? (args.flag("null") ? "porcelain-v1" : "human");
  if (args.flag("existing") && format !== "paths") {
    throw usageError("--existing needs --format=paths");
  }
  const options = statusOptions(args);
  const read = args.flag("stdin") ? await savedReader(args, options) : gitReader(git, options);
  if (args.list("check")) {
    return await (await import("./check.ts")).runCheck(args, options, read);
  }
  if (PROMPT_FORMATS.includes(format)) {
    return await (await import("./prompt_formats.ts")).runForPrompt(format, args, git, read);
  }
  const { chooseFormat } = await import("./formats.ts");
  const { defaults, printerFor, appendix } = await chooseFormat(format, args, git);
  let printer: StatusPrinter | undefined;
  const onEntries: OnEntries = async (entries, repository) => {
    const chunk = (printer ??= await printerFor(repository)).add(entries);
    if (chunk) await print([chunk]);
  };
  const summary = await read(onEntries, defaults);
  // These formats have no field for it, and to print no entry would be to say "clean".
  const isUnsaid = !summary.complete && !hasChanges(summary.counts) &&
    !DATA_FORMATS.includes(format);
  const errors = submoduleErrors(summary);
  if (isUnsaid && errors.length === 0) errors.push("git could not read all of the work tree");
  return {
    stdout: (printer ?? await printerFor(null)).finish(summary).concat(await appendix?.() ?? []),
    notes: allWarnings(summary),
    errors,
  };
}

function gitReader(git: Git, options: StatusOptions): StatusReader {
  return (onEntries, defaults) => readStatus(git, { ...defaults, ...options }, onEntries);
}

async function savedReader(args: Arguments, { only }: StatusOptions): Promise<StatusReader> {
  const forGit = OPTIONS_FOR_GIT.find((name) => args.text(name) !== undefined);
  if (forGit) throw usageError(`--${forGit} is for git, and --stdin does not run git`);
  if (args.operands.length) throw usageError("--stdin takes no pathspec; give it to git instead");
  const { readSavedStatus } = await import("../../status/saved.ts");
  return (onEntries) => readSavedStatus(standardInput(), only, onEntries);
}
