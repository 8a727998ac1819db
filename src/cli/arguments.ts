import { parseArgs } from "jsr:@std/cli@1.0.32/parse-args";
import type { Arguments, CommandTable } from "./command.ts";
import { type MisplacedValue, toNormalForm } from "./normal_form.ts";
import { allOptions, type Option } from "./option_table.ts";

/** Where an option is repeated, the last one counts, unless the table says otherwise. */
export function parseArguments<Table extends CommandTable>(
  table: Table,
  words: readonly string[],
): { args: Arguments<Table>; misplaced: readonly MisplacedValue[] } {
  const options = allOptions(table);
  const namesOf = (test: (option: Option) => unknown): string[] =>
    options.filter(test).map(({ name }) => name);
  const switches = namesOf(({ value, means }) => !value || means);
  const { normal, misplaced } = toNormalForm(table, words);
  const parsed: Record<string, unknown> = parseArgs(normal, {
    boolean: switches,
    negatable: switches,
    string: namesOf(({ value, means }) => value && !means),
    collect: namesOf(({ value, isCounted }) => isCounted || value?.isList || value?.isRepeatable),
    // An option that is absent leaves the choice to git's configuration, which `false` would not.
    default: Object.fromEntries(options.map(({ name }) => [name, undefined])),
  });
  const values = options.filter(({ name }) => parsed[name] !== undefined)
    .map((option) => [option.name, converted(option, parsed[option.name])]);
  return { args: { ...Object.fromEntries(values), operands: parsed._ }, misplaced };
}

function converted({ value, isCounted }: Option, parsed: unknown): unknown {
  if (!Array.isArray(parsed)) return value?.pattern?.isNumber ? Number(parsed) : parsed;
  if (isCounted) return parsed.length;
  const texts = value?.isList ? parsed.flatMap((list) => list.split(",")) : parsed;
  return value?.pattern?.isNumber ? texts.map(Number) : texts;
}
