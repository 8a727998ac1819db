import { wrapWords } from "../render/text/layout.ts";
import { terminalSize } from "./output.ts";
import { type Command, COMMON_OPTIONS, type Option } from "./option_table.ts";

/** Longer lines are hard to read. */
const COLUMNS = Math.min(120, terminalSize()?.columns ?? 80);
const LABEL_CELLS = Math.min(30, Math.floor(COLUMNS * 0.4));

export const EXIT_CODES: readonly (readonly [string, string])[] = [
  ["0", "Done"],
  ["1", "--check found something"],
  ["2", "Usage error"],
  ["3", "Not in a repository, or no work tree here"],
  ["4", "git failed, a path or an input is bad, or part of a batch failed"],
  ["124", "Timed out"],
];

export function overviewHelp(commands: readonly Command[]): string {
  return [
    "gitgauge: what state is this repository in?\n\nUsage: gitgauge [-C DIR] COMMAND [OPTIONS]",
    section(
      "Commands",
      commands.map(({ names, summary }) => [names.join(", "), summary]),
    ),
    section("Options of every command", COMMON_OPTIONS.map(optionRow)),
    examples(commands.slice(0, 6).map((command) => command.examples[0]!)),
    section("Exit codes", EXIT_CODES),
    "'gitgauge COMMAND --help' gives a command's own options.\n",
  ].join("\n\n");
}

export function commandHelp(command: Command): string {
  const { name, summary, operands, options } = command;
  return [
    `${wrapWords(summary, COLUMNS).join("\n")}\n\nUsage: gitgauge ${name} [OPTIONS]${
      operands ? ` ${operands}` : ""
    }`,
    section("Options", [...options, ...COMMON_OPTIONS].map(optionRow)),
    `${examples(command.examples)}\n`,
  ].join("\n\n");
}

function examples(list: Command["examples"]): string {
  return `Examples:\n${
    list.map(([command, why]) => `  # ${wrapWords(why, COLUMNS - 4).join("\n  # ")}\n  ${command}`)
      .join("\n")
  }`;
}

export function optionRow(
  { name, short, shortOnly, negatable, value, help }: Option,
): [string, string] {
  const assigned = !value
    ? ""
    : value.implied === undefined
    ? `=${value.placeholder}`
    : `[=${value.placeholder}]`;
  const label = shortOnly
    ? `-${short}${assigned.replace("=", " ")}`
    : `${short ? `-${short}, ` : "    "}--${negatable ? "[no-]" : ""}${name}${assigned}`;
  return [label, value?.choices ? `${help}: ${value.choices.join(", ")}` : help];
}

function section(title: string, rows: readonly (readonly [string, string])[]): string {
  const cells = Math.min(LABEL_CELLS, Math.max(...rows.map(([label]) => label.length)));
  const fitting = new RegExp(`\\S.{0,${Math.max(1, COLUMNS - cells - 5)}}(?= |$)|\\S+`, "g");
  const margin = `\n${" ".repeat(cells + 4)}`;
  const lines = rows.map(([label, text]) =>
    `  ${label.padEnd(cells)}${label.length > cells ? margin : "  "}${
      text.match(fitting)!.join(margin)
    }`
  );
  return `${title}:\n${lines.join("\n")}`;
}
