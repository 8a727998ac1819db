// parseArgs cannot read git's syntax. It takes `-uno` for three switches, and the path in
// `--ignored src` for a value, and it checks no value. So the words are first checked against the
// table, and rewritten in a form with one reading: long options, `--`, the operands.
import { usageError } from "../base/errors.ts";
import { unknownWordError } from "../base/suggest.ts";
import type { CommandTable } from "./command.ts";
import { allOptions, longForms, type Meaning, type Option, type Value } from "./option_table.ts";

/** An operand that follows an option with an optional value, and may have been meant as that. */
export interface MisplacedValue {
  readonly value: Value;
  readonly word: string;
  /** Such as `-uno`. */
  readonly attachedForm: string;
}

/** An option as it was typed. */
interface Use {
  readonly option: Option;
  readonly spelling: string;
  readonly attached?: string;
}

export function toNormalForm(
  table: CommandTable,
  words: readonly string[],
): { normal: string[]; misplaced: MisplacedValue[] } {
  const rest = [...words];
  const options: string[] = [];
  const operands: string[] = [];
  const misplaced: MisplacedValue[] = [];
  // ls has a -h of its own, which means something only beside -l.
  const isLongListing = words.some((word) => /^-[^-C]*l|^--long$/.test(word));
  for (let word; (word = rest.shift()) !== undefined && word !== "--";) {
    if (word === "-h" && !isLongListing) word = "--help";
    if (word === "-" || !word.startsWith("-")) {
      operands.push(word);
      continue;
    }
    for (const use of word.startsWith("--") ? [longUse(table, word)] : shortUses(table, word)) {
      misplaced.push(...misplacedValue(use, rest[0]));
      options.push(...normalWords(meaningOf(use.option, takeValue(use, rest))));
    }
  }
  return { normal: [...options, "--", ...operands, ...rest], misplaced };
}

function longUse(table: CommandTable, word: string): Use {
  const [, spelling = word, attached] = /^([^=]*)=(.*)$/s.exec(word) ?? [];
  const options = allOptions(table);
  const option = options.find((each) => longForms(each).includes(spelling));
  if (option) return { option, spelling, attached };
  const known = options.flatMap(longForms);
  throw unknownWordError(`unknown option '${spelling}'`, spelling, known, helpAdvice(table));
}

/** In a cluster such as `-sbuno`, the first option that takes a value takes the rest. */
function* shortUses(table: CommandTable, word: string): Generator<Use> {
  const options = allOptions(table);
  for (let at = 1; at < word.length; at++) {
    const spelling = `-${word[at]}`;
    const option = options.find(({ short }) => short === word[at]);
    if (!option) {
      const problem = `unknown option '${spelling}'${word === spelling ? "" : ` in '${word}'`}`;
      // It may be a long option that lacks a dash.
      const known = word.length > 3 ? options.flatMap(longForms) : [];
      throw unknownWordError(problem, `-${word}`, known, helpAdvice(table));
    }
    yield { option, spelling, attached: option.value && word.slice(at + 1) || undefined };
    if (option.value) return;
  }
}

function helpAdvice({ names: [name] }: CommandTable): string {
  return `see 'gitgauge ${name} --help'`;
}

/** A value that is needed, and not attached, is taken from `rest`. */
function takeValue({ option, spelling, attached }: Use, rest: string[]): string | boolean {
  const { name, value } = option;
  if (!value) {
    if (attached !== undefined) throw usageError(`${spelling} takes no value`);
    return spelling !== `--no-${name}`;
  }
  if (attached === undefined && value.implied !== undefined) return value.implied;
  const given = attached ?? rest.shift();
  if (given === undefined) throw usageError(`${spelling} needs a value: ${value.placeholder}`);
  validate(value, spelling, given);
  return given;
}

function validate({ pattern, choices, isList }: Value, spelling: string, given: string): void {
  if (pattern && !pattern.test.test(given)) {
    throw usageError(`${spelling} takes ${pattern.expected}, not '${given}'`);
  }
  if (!choices) return;
  const wrong = (isList ? given.split(",") : [given]).find((each) => !choices.includes(each));
  if (wrong === undefined) return;
  const problem = `unknown value '${wrong}' for ${spelling}`;
  throw unknownWordError(problem, wrong, choices, `use ${choices.join(", ")}`);
}

function meaningOf({ name, means }: Option, given: string | boolean): Meaning {
  return typeof means === "function" ? means(String(given)) : means ?? { [name]: given };
}

function normalWords(meaning: Meaning): string[] {
  return Object.entries(meaning).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (value === false) return `--no-${name}`;
    return value === true || value === "" ? `--${name}` : `--${name}=${value}`;
  });
}

function misplacedValue(
  { option: { value }, spelling, attached }: Use,
  word: string | undefined,
): MisplacedValue[] {
  if (value?.implied === undefined || attached !== undefined) return [];
  if (word === undefined || word.startsWith("-")) return [];
  const { choices, pattern } = value;
  const fits = choices
    ? word.split(",").some((each) => choices.includes(each))
    : pattern?.test.test(word) ?? true;
  const attachedForm = spelling + (spelling.startsWith("--") ? "=" : "") + word;
  return fits ? [{ value, word, attachedForm }] : [];
}
