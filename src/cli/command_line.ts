import { usageError } from "../base/errors.ts";
import { Arguments } from "./arguments.ts";
import { BRANCH_STATUS } from "./options/branch_status.ts";
import { LS_WITH_STATUS } from "./options/ls_with_status.ts";
import { SCAN } from "./options/scan.ts";
import { COMPLETION, INIT, PROMPT, SERVE } from "./options/shell.ts";
import { STATUS } from "./options/status.ts";
import { unknown } from "./suggest.ts";
import { allOptions, type Command, needsValue } from "./table.ts";

export const COMMANDS: readonly Command[] = [
  STATUS,
  BRANCH_STATUS,
  LS_WITH_STATUS,
  SCAN,
  INIT,
  PROMPT,
  SERVE,
  COMPLETION,
];

export interface CommandLine {
  readonly command: Command;
  /** False when `status` is only the default. */
  readonly isNamed: boolean;
  readonly args: Arguments;
}

export function namesOf({ name, alias }: Command): string[] {
  return alias ? [name, alias] : [name];
}

export function parseCommandLine(words: readonly string[]): CommandLine {
  const at = commandPosition(words);
  const name = words[at];
  if (name === undefined) {
    return { command: STATUS, isNamed: false, args: new Arguments(STATUS, words) };
  }
  const rest = words.toSpliced(at, 1);
  if (name === "help") return parseCommandLine([...rest, "--help"]);
  const command = COMMANDS.find((each) => namesOf(each).includes(name));
  if (!command) {
    throw unknown(
      `unknown command '${name}'`,
      name,
      COMMANDS.flatMap(namesOf),
      "see 'gitgauge --help'",
    );
  }
  const args = new Arguments(command, rest);
  if (!args.flag("help") && !args.flag("version")) checkOperands(command, args.operands);
  return { command, isNamed: true, args };
}

/** The first word that is neither an option nor an option's value. */
function commandPosition(words: readonly string[]): number {
  const takingNextWord = COMMANDS.flatMap(allOptions)
    .filter(needsValue)
    .flatMap(({ name, short }) => [`--${name}`, `-${short ?? name}`]);
  for (let at = 0; at < words.length && words[at] !== "--"; at++) {
    if (!words[at]!.startsWith("-")) return at;
    if (takingNextWord.includes(words[at]!)) at++;
  }
  return -1;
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
  throw unknown(`unknown shell '${given[0]}'`, given[0]!, operandChoices, `use ${choices}`);
}
