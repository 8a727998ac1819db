// Finds the command among the words, and reads the rest by that command's table.
import { usageError } from "../base/errors.ts";
import { unknownWordError } from "../base/suggest.ts";
import { parseArguments } from "./arguments.ts";
import type { Command, CommandTable, CommonArguments } from "./command.ts";
import type { MisplacedValue } from "./normal_form.ts";
import { allOptions, needsValue } from "./option_table.ts";

/** The first is the default. */
export type Commands = readonly [Command, ...Command[]];

export interface CommandLine {
  readonly command: Command;
  /** False when the command is only the default. */
  readonly isNamed: boolean;
  readonly args: CommonArguments;
  readonly misplaced: readonly MisplacedValue[];
}

export function parseCommandLine(commands: Commands, words: readonly string[]): CommandLine {
  const at = commandPosition(commands, words);
  const name = words[at];
  const rest = name === undefined ? words : words.toSpliced(at, 1);
  if (name === "help") return parseCommandLine(commands, [...rest, "--help"]);
  const command = name === undefined ? commands[0] : commandNamed(commands, name);
  const options = rest.slice(0, rest.includes("--") ? rest.indexOf("--") : undefined);
  const own = allOptions(command).map((option) => option.name);
  const meant = commands.map(({ names: [first] }) => first).find((each) =>
    options.includes(`--${each}`) && !own.includes(each)
  );
  if (meant) throw usageError(`unknown option '--${meant}'; did you mean 'gitgauge ${meant}'?`);
  const { args, misplaced } = parseArguments(command, rest);
  if (!args.help && !args.version) checkOperands(command, args.operands);
  return { command, isNamed: name !== undefined, args, misplaced };
}

function commandNamed(commands: Commands, name: string): Command {
  const command = commands.find(({ names }) => names.includes(name));
  if (command) return command;
  const known = commands.flatMap(({ names }) => names);
  throw unknownWordError(`unknown command '${name}'`, name, known, "see 'gitgauge --help'");
}

/** The first word that is neither an option nor an option's value, or -1. */
function commandPosition(commands: Commands, words: readonly string[]): number {
  let isValue = false;
  for (const [at, word] of words.entries()) {
    if (isValue) isValue = false;
    else if (word === "--") break;
    else if (!word.startsWith("-")) return at;
    else isValue = takesNextWord(commands, word, words[at + 1] ?? "");
  }
  return -1;
}

/** `--base` needs a value in `changed`, but `--base branch-status` is the other command's. */
function takesNextWord(commands: Commands, word: string, next: string): boolean {
  const optionsOf = (some: readonly Command[]) =>
    some.flatMap(allOptions).filter(({ name, short }) =>
      word === `--${name}` || word === `-${short ?? name}`
    );
  const ofNext = optionsOf(commands.filter(({ names }) => names.includes(next)));
  return (ofNext.length ? ofNext : optionsOf(commands)).some(needsValue);
}

function checkOperands(
  { names: [name], operands, operandChoices }: CommandTable,
  [first, ...others]: readonly string[],
): void {
  if (!operands && first !== undefined) {
    throw usageError(`${name} takes no operand, but got '${first}'`);
  }
  if (!operandChoices) return;
  const choices = operandChoices.join(", ");
  if (first === undefined || others.length) throw usageError(`${name} takes one of ${choices}`);
  if (operandChoices.includes(first)) return;
  throw unknownWordError(`unknown shell '${first}'`, first, operandChoices, `use ${choices}`);
}
