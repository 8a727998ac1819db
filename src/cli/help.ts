import { wrap, wrapWords } from "../render/text/layout.ts";
import type { CommandTable } from "./command.ts";
import {
  allOptions,
  COMMON_OPTIONS,
  isShortOnly,
  listOptions,
  type Option,
} from "./option_table.ts";

const MAX_LABEL_CELLS = 30;

export const EXIT_CODES: readonly (readonly [string, string])[] = [
  ["0", "Done"],
  ["1", "--check found something"],
  ["2", "Usage error"],
  ["3", "Not in a repository, or no work tree here"],
  ["4", "git failed, a path or an input is bad, or part of a batch failed"],
  ["124", "Timed out"],
];

export function overviewHelp(commands: readonly CommandTable[], columns: number): string {
  const firstExamples = commands.slice(0, 8).flatMap(({ examples }) => examples.slice(0, 1));
  return [
    "gitgauge: what state is this repository in?\n\nUsage: gitgauge [-C DIR] COMMAND [OPTIONS]",
    section("Commands", commands.map(({ names, summary }) => [names.join(", "), summary]), columns),
    section("Options of every command", listOptions(COMMON_OPTIONS).map(optionRow), columns),
    examples(firstExamples, columns),
    section("Exit codes", EXIT_CODES, columns),
    "'gitgauge COMMAND --help' gives a command's own options.\n",
  ].join("\n\n");
}

export function commandHelp(command: CommandTable, columns: number): string {
  const { names: [name], summary, operands } = command;
  return [
    wrapWords(summary, columns).join("\n"),
    `Usage: gitgauge ${name} [OPTIONS]${operands ? ` ${operands}` : ""}`,
    section("Options", allOptions(command).map(optionRow), columns),
    `${examples(command.examples, columns)}\n`,
  ].join("\n\n");
}

function examples(list: CommandTable["examples"], columns: number): string {
  const lines = list.flatMap(([command, why]) => [
    ...wrapWords(why, columns - 4).map((line) => `# ${line}`),
    command,
  ]);
  return ["Examples:", ...lines].join("\n  ");
}

export function optionRow(option: Option): [string, string] {
  const { name, short, negatable, value, help } = option;
  const assigned = !value
    ? ""
    : value.implied === undefined
    ? `=${value.placeholder}`
    : `[=${value.placeholder}]`;
  const label = isShortOnly(option)
    ? `-${short}${assigned.replace("=", " ")}`
    : `${short ? `-${short}, ` : "    "}--${negatable ? "[no-]" : ""}${name}${assigned}`;
  return [label, value?.choices ? `${help}: ${value.choices.join(", ")}` : help];
}

function section(
  title: string,
  rows: readonly (readonly [string, string])[],
  columns: number,
): string {
  const widest = Math.max(...rows.map(([label]) => label.length));
  const cells = Math.min(widest, MAX_LABEL_CELLS, Math.floor(columns * 0.4));
  const margin = `\n${" ".repeat(cells + 4)}`;
  const lines = rows.map(([label, text]) => {
    const meaning = wrap(text.split(" "), columns - cells - 4, "").join(margin);
    return `  ${label.padEnd(cells)}${label.length > cells ? margin : "  "}${meaning}`;
  });
  return `${title}:\n${lines.join("\n")}`;
}
