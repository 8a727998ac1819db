// Finds the command among the words, and reads the rest by that command's table.
import { usageError } from "../base/errors.ts";
import type { Git } from "../git/git.ts";
import { Arguments } from "./arguments.ts";
import { allOptions, type Command, type CommandTable, needsValue } from "./option_table.ts";
import type { Outcome } from "./outcome.ts";
import { unknownWordError } from "../base/suggest.ts";

/** `commands` is for those that describe the others. */
export type Run = (
  args: Arguments,
  git: Git,
  commands: readonly CommandEntry[],
) => Promise<Outcome>;

export interface CommandEntry {
  /** Its name, then any alias. */
  readonly names: readonly [string, ...string[]];
  readonly loadTable: () => Promise<{ TABLE: CommandTable }>;
  readonly loadRun: () => Promise<{ run: Run }>;
}

export interface CommandLine {
  readonly entry: CommandEntry;
  readonly command: Command;
  /** False when the command is only the default. */
  readonly isNamed: boolean;
  readonly args: Arguments;
}

export async function loadCommand({ names, loadTable }: CommandEntry): Promise<Command> {
  return { name: names[0], names, ...(await loadTable()).TABLE };
}

export async function parseCommandLine(
  entries: readonly CommandEntry[],
  words: readonly string[],
): Promise<CommandLine> {
  const at = await commandPosition(entries, words);
  const name = words[at];
  const rest = name === undefined ? words : words.toSpliced(at, 1);
  if (name === "help") return await parseCommandLine(entries, [...rest, "--help"]);
  const entry = name === undefined ? entries[0] : entries.find(({ names }) => names.includes(name));
  if (!entry) {
    const known = entries.flatMap(({ names }) => names);
    throw unknownWordError(`unknown command '${name}'`, name!, known, "see 'gitgauge --help'");
  }
  const command = await loadCommand(entry);
  const options = rest.slice(0, rest.includes("--") ? rest.indexOf("--") : undefined);
  const meant = entries.find(({ names }) => options.includes(`--${names[0]}`))?.names[0];
  if (meant) throw usageError(`unknown option '--${meant}'; did you mean 'gitgauge ${meant}'?`);
  const args = new Arguments(command, rest);
  if (!args.flag("help") && !args.flag("version")) checkOperands(command, args.operands);
  return { entry, command, isNamed: name !== undefined, args };
}

/** The first word that is neither an option nor an option's value. */
async function commandPosition(
  entries: readonly CommandEntry[],
  words: readonly string[],
): Promise<number> {
  for (let at = 0; at < words.length && words[at] !== "--"; at++) {
    if (!words[at]!.startsWith("-")) return at;
    if (at + 1 < words.length && await takesNextWord(entries, words[at]!)) at++;
  }
  return -1;
}

async function takesNextWord(entries: readonly CommandEntry[], word: string): Promise<boolean> {
  if (word === "-C" || word.includes("=")) return word === "-C";
  const commands = await Promise.all(entries.map(loadCommand));
  return commands.flatMap(allOptions).filter(needsValue)
    .some(({ name, short }) => word === `--${name}` || word === `-${short ?? name}`);
}

function checkOperands(
  { name, operands, operandChoices }: Command,
  given: readonly string[],
): void {
  if (!operands && given.length) {
    throw usageError(`${name} takes no operand, but got '${given[0]}'`);
  }
  if (!operandChoices) return;
  const choices = operandChoices.join(", ");
  if (given.length !== 1) throw usageError(`${name} takes one of ${choices}`);
  if (operandChoices.includes(given[0]!)) return;
  throw unknownWordError(
    `unknown shell '${given[0]}'`,
    given[0]!,
    operandChoices,
    `use ${choices}`,
  );
}
