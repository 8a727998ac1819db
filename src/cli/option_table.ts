// A command's options are written down once. Parsing, help and completions all read this.

export interface Option {
  /** Without the dashes. */
  readonly name: string;
  readonly short?: string;
  readonly help: string;
  readonly value?: Value;
  /** Also accepted as `--no-NAME`. */
  readonly negatable?: boolean;
  /** Stands for the values of other options, so that the last one given wins. */
  readonly means?: (value: string) => Readonly<Record<string, string>>;
  /** Has only its short form. */
  readonly shortOnly?: boolean;
}

/** What to complete. `changed` are the paths that differ. */
export type WordKind = "refs" | "branches" | "changed" | "directories";

export interface Value {
  readonly kind?: WordKind;
  readonly placeholder: string;
  /** Makes the value optional. It must then be attached, as in git: `-uno`, `--ignored=no`. */
  readonly implied?: string;
  readonly choices?: readonly string[];
  /** Choices separated by commas. */
  readonly isList?: boolean;
  readonly pattern?: { readonly test: RegExp; readonly expected: string };
}

export interface CommandTable {
  readonly summary: string;
  /** As help shows them. Absent: it takes none. */
  readonly operands?: string;
  readonly operandKind?: WordKind;
  /** Makes exactly one operand, from these, required. */
  readonly operandChoices?: readonly string[];
  readonly options: readonly Option[];
  readonly examples: readonly (readonly [command: string, explanation: string])[];
  /** Ctrl-C at the shell is not meant for it. */
  readonly isResident?: boolean;
}

export interface Command extends CommandTable {
  readonly name: string;
  /** Its name, then any alias. */
  readonly names: readonly string[];
}

export const SHELLS: readonly string[] = ["bash", "zsh", "fish", "nu"];
export const WHOLE_NUMBER = { test: /^\d+$/, expected: "a whole number" };
export const POSITIVE_NUMBER = { test: /^0*[1-9]\d*$/, expected: "a number from 1 up" };

export const COMMON_OPTIONS: readonly Option[] = [
  {
    name: "C",
    short: "C",
    shortOnly: true,
    value: { placeholder: "DIR", kind: "directories" },
    help: "Run as if started in DIR",
  },
  {
    name: "color",
    value: { placeholder: "WHEN", implied: "always", choices: ["auto", "always", "never"] },
    help: "When to use colour",
  },
  { name: "no-color", means: () => ({ color: "never" }), help: "Short for --color=never" },
  {
    name: "timeout",
    value: { placeholder: "MS", pattern: WHOLE_NUMBER },
    help: "Stop git after MS milliseconds",
  },
  { name: "help", short: "h", help: "Show this help" },
  { name: "version", help: "Show the version" },
];

export function formatOptions(...ownFormats: string[]): Option[] {
  const choices = ["human", "json", "ndjson", "xml", ...ownFormats];
  return [
    { name: "format", value: { placeholder: "NAME", choices }, help: "The output format" },
    { name: "json", means: () => ({ format: "json" }), help: "Short for --format=json" },
  ];
}

export function allOptions(command: Command): Option[] {
  return [...command.options, ...COMMON_OPTIONS];
}

/** Every way to write an option in full. */
export function longForms({ name, shortOnly, negatable }: Option): string[] {
  return shortOnly ? [] : negatable ? [`--${name}`, `--no-${name}`] : [`--${name}`];
}

/** Whether it takes the next word, when no value is attached. */
export function needsValue({ value }: Option): boolean {
  return value !== undefined && value.implied === undefined;
}

export function spellings(option: Option): string[] {
  return [...option.short ? [`-${option.short}`] : [], ...longForms(option)];
}

export const UNTRACKED_OPTION: Option = {
  name: "untracked-files",
  short: "u",
  value: { placeholder: "MODE", implied: "all", choices: ["no", "normal", "all"] },
  help: "Which untracked files to look for",
};
