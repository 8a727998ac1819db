// The manual page, from the option tables.
import type { CommandTable } from "../src/cli/command.ts";
import { EXIT_CODES, optionRow } from "../src/cli/help.ts";
import { COMMON_OPTIONS, listOptions } from "../src/cli/option_table.ts";
import { VERSION } from "../src/cli/version.ts";
import { COMMANDS } from "../src/commands/commands.ts";

const DESCRIPTION = "gitgauge shows what has changed, which branches are safe to delete, and " +
  "what has not been pushed. Without a command, it runs status.";

/** For `git gauge --help`, git runs `man git-gauge`. */
export const MAN_PAGES: readonly string[] = ["gitgauge.1", "git-gauge.1"];

function escaped(text: string): string {
  return `\\&${
    text.trim().replaceAll("\\", "\\e").replaceAll("-", "\\-").replaceAll("'", "\\(aq")
  }`;
}

function definitions(rows: readonly (readonly [string, string])[]): string[] {
  return rows.flatMap(([term, meaning]) => [".TP", `\\fB${escaped(term)}\\fR`, escaped(meaning)]);
}

function commandSection(
  { names, operands = "", summary, options, examples }: CommandTable,
): string[] {
  return [
    ".SS",
    escaped(`${names.join(", ")} ${operands}`),
    escaped(`${summary}.`),
    ...definitions(listOptions(options).map(optionRow)),
    ...examples.flatMap(([line, why]) => [".PP", ".EX", escaped(`# ${why}`), escaped(line), ".EE"]),
  ];
}

function manPage(): string {
  return [
    `.TH GITGAUGE 1 "" "gitgauge ${VERSION}"`,
    ...[".SH NAME", "gitgauge, git\\-gauge \\- say what state a git repository is in"],
    ...[".SH SYNOPSIS", escaped("gitgauge [-C DIR] COMMAND [OPTIONS]")],
    ...[".br", escaped("git gauge COMMAND [OPTIONS]")],
    ...[".SH DESCRIPTION", escaped(DESCRIPTION)],
    ...[".SH COMMANDS", ...COMMANDS.flatMap(commandSection)],
    ...[".SH OPTIONS OF EVERY COMMAND", ...definitions(listOptions(COMMON_OPTIONS).map(optionRow))],
    ...[".SH EXIT STATUS", ...definitions(EXIT_CODES)],
    ...[".SH SEE ALSO", escaped("git-status(1), and the docs folder of the release archive."), ""],
  ].join("\n");
}

export async function writeManPages(folder: string): Promise<void> {
  await Deno.mkdir(folder, { recursive: true });
  for (const name of MAN_PAGES) await Deno.writeTextFile(`${folder}/${name}`, manPage());
}
