// parseArgs would read `-uno` as three flags and `007` as a number, so the option table first
// rewrites the arguments in a form with one reading: `--name=value`..., `--`, the operands.
import { parseArgs } from "jsr:@std/cli@1.0.32/parse-args";
import { usageError } from "../base/errors.ts";
import { unknownWordError } from "../base/suggest.ts";
import { allOptions, type Command, longForms, type Option } from "./option_table.ts";

/** An operand that follows an option with an optional value, and may have been meant as that. */
export interface MisplacedValue {
  readonly option: Option;
  readonly word: string;
  /** Such as `-uno`. */
  readonly attachedForm: string;
}

/** Values have been checked against the table. Where an option is repeated, the last one counts. */
export class Arguments {
  readonly operands: readonly string[];
  readonly misplaced: MisplacedValue[] = [];
  readonly #values: Readonly<Record<string, unknown>>;

  constructor(command: Command, words: readonly string[]) {
    const names = allOptions(command).map((option) => option.name);
    const { _, ...values } = parseArgs(normalise(command, words, this.misplaced), {
      string: names,
      collect: names,
    });
    this.operands = _.map(String);
    this.#values = values;
  }

  all(name: string): string[] {
    return (this.#values[name] as string[] | undefined ?? []).map((value) => value.slice(1));
  }

  text<Choice extends string = string>(name: string): Choice | undefined {
    return this.all(name).at(-1) as Choice | undefined;
  }

  flag(name: string): boolean | undefined {
    const value = this.text(name);
    return value === undefined ? undefined : value === "true";
  }

  number(name: string): number | undefined {
    const value = this.text(name);
    return value === undefined ? undefined : Number(value);
  }

  /** Repeating a list adds to it. */
  list<Choice extends string>(name: string): Choice[] | undefined {
    const lists = this.all(name);
    return lists.length
      ? lists.flatMap((list) => list.split(",")).filter(Boolean) as Choice[]
      : undefined;
  }
}

function normalise(
  command: Command,
  words: readonly string[],
  misplaced: MisplacedValue[],
): string[] {
  const options = allOptions(command);
  const rest = [...words].reverse();
  const normal: string[] = [];
  const operands: string[] = [];
  const advice = `see 'gitgauge ${command.name} --help'`;

  const add = (
    option: Option,
    spelling: string,
    attached: string | undefined,
    bare = "true",
  ): void => {
    const { value } = option;
    if (!value && attached !== undefined) throw usageError(`${spelling} takes no value`);
    const next = rest.at(-1);
    if (attached === undefined && next !== undefined && couldBeValue(option, next)) {
      const attachedForm = spelling + (spelling.startsWith("--") ? "=" : "") + next;
      misplaced.push({ option, word: next, attachedForm });
    }
    const given = value ? attached ?? value.implied ?? rest.pop() : bare;
    if (given === undefined) throw usageError(`${spelling} needs a value: ${value?.placeholder}`);
    if (attached !== undefined || value?.implied === undefined) validate(option, spelling, given);
    for (const [name, meant] of Object.entries(option.means?.(given) ?? { [option.name]: given })) {
      // The colon keeps an empty value from being read as a missing one.
      normal.push(`--${name}=:${meant}`);
    }
  };

  const addLong = (word: string): void => {
    const [, spelling = "", attached] = /^([^=]*)(?:=(.*))?$/s.exec(word)!;
    const option = options.find((each) => longForms(each).includes(spelling));
    if (!option) {
      throw unknownWordError(
        `unknown option '${spelling}'`,
        spelling,
        options.flatMap(longForms),
        advice,
      );
    }
    add(option, spelling, attached, `${spelling === `--${option.name}`}`);
  };

  const addCluster = (word: string): void => {
    for (let at = 1; at < word.length; at++) {
      const option = options.find((each) => each.short === word[at]);
      if (!option) {
        const problem = `unknown option '-${word[at]}'${word.length > 2 ? ` in '${word}'` : ""}`;
        throw unknownWordError(
          problem,
          `-${word}`,
          word.length > 3 ? options.flatMap(longForms) : [],
          advice,
        );
      }
      add(option, `-${word[at]}`, option.value && word.slice(at + 1) || undefined);
      if (option.value) return;
    }
  };

  for (let word; (word = rest.pop()) !== undefined;) {
    if (word === "--") return [...normal, "--", ...operands, ...rest.reverse()];
    // ls has a -h of its own, which means something only beside -l.
    if (word === "-h" && !words.some((other) => /^-[^-C]*l|^--long$/.test(other))) {
      addLong("--help");
    } else if (word.startsWith("--")) addLong(word);
    else if (word.startsWith("-") && word !== "-") addCluster(word);
    else operands.push(word);
  }
  return [...normal, "--", ...operands];
}

function couldBeValue({ value }: Option, word: string): boolean {
  if (value?.implied === undefined || word.startsWith("-")) return false;
  if (!value.choices) return value.pattern?.test.test(word) ?? true;
  return word.split(",").some((each) => value.choices!.includes(each));
}

function validate({ value }: Option, spelling: string, given: string): void {
  const { pattern, choices, isList } = value ?? {};
  if (pattern && !pattern.test.test(given)) {
    throw usageError(`${spelling} takes ${pattern.expected}, not '${given}'`);
  }
  const wrong = choices &&
    (isList ? given.split(",") : [given]).find((each) => !choices.includes(each));
  if (wrong === undefined) return;
  throw unknownWordError(
    `unknown value '${wrong}' for ${spelling}`,
    wrong,
    choices!,
    `use ${choices!.join(", ")}`,
  );
}
