// The look of the segment, from the user's settings. A bad setting is named, and its default used.
import { withSuggestion } from "../../base/suggest.ts";
import { COLOUR_WORDS, parseGitColour, type TextStyle } from "../text/git_colour.ts";
import { parseTemplate, partsOf, type Template } from "./template.ts";

const PARTS = {
  branch: { colour: "cyan", symbol: "", ascii: "" },
  tag: { colour: "cyan", symbol: "#", ascii: "#" },
  commit: { colour: "cyan", symbol: "@", ascii: "@" },
  bare: { colour: "yellow", symbol: "bare", ascii: "bare" },
  gitdir: { colour: "yellow", symbol: "in .git", ascii: "in .git" },
  sparse: { colour: "yellow", symbol: "sparse", ascii: "sparse" },
  ahead: { colour: "yellow", symbol: "↑", ascii: "^" },
  behind: { colour: "yellow", symbol: "↓", ascii: "v" },
  unpushed: { colour: "yellow", symbol: "⇡", ascii: "^^" },
  gone: { colour: "red", symbol: "gone", ascii: "gone" },
  stash: { colour: "yellow", symbol: "≡", ascii: "*" },
  operation: { colour: "red", symbol: "", ascii: "" },
  conflicted: { colour: "red", symbol: "✖", ascii: "x" },
  staged: { colour: "green", symbol: "+", ascii: "+" },
  unstaged: { colour: "red", symbol: "!", ascii: "!" },
  untracked: { colour: "magenta", symbol: "?", ascii: "?" },
  clean: { colour: "green", symbol: "✔", ascii: "ok" },
  incomplete: { colour: "red", symbol: "incomplete", ascii: "incomplete" },
  unscanned: { colour: "yellow", symbol: "not scanned", ascii: "not scanned" },
  error: { colour: "red", symbol: "git error", ascii: "git error" },
  stale: { colour: "yellow", symbol: "…", ascii: "..." },
} as const;

export type PartName = keyof typeof PARTS;
const PART_NAMES = Object.keys(PARTS) as PartName[];

export const DEFAULT_FORMAT =
  "{branch}[ {bare}][ {gitdir}][ {sparse}][ {ahead}{behind}][ {unpushed}]" +
  "[ {gone}][ {stash}][ {operation}][ {conflicted}][ {staged}][ {unstaged}][ {untracked}][ {clean}]";

export interface SegmentStyle {
  readonly template: Template;
  readonly symbols: Readonly<Record<PartName, string>>;
  readonly colours: Readonly<Record<PartName, TextStyle>>;
  readonly branchColumns: number;
  readonly ellipsis: string;
  readonly problems: readonly string[];
}

export type Setting = (name: string) => string | undefined;

/** The shell sends these with each request. */
export const STYLE_SETTINGS: readonly string[] = [
  ..."FORMAT COLORS SYMBOLS ASCII BRANCH_MAX MAX_AGE_MS WAIT_MS EXPORT".split(" ").map((name) =>
    `GITGAUGE_${name}`
  ),
  ...["NO_COLOR", "TERM", "LC_ALL", "LC_CTYPE", "LANG"],
];

let last: { key: string; style: SegmentStyle } | undefined;

export function readStyle(setting: Setting): SegmentStyle {
  const key = STYLE_SETTINGS.map(setting).join("\0");
  if (last?.key !== key) last = { key, style: parseStyle(setting) };
  return last.style;
}

function parseStyle(setting: Setting): SegmentStyle {
  const problems: string[] = [];
  /** `parse` gives a string for a problem. */
  const read = <T extends object>(
    name: string,
    parse: (text: string) => T | string,
  ): T | undefined => {
    const text = setting(`GITGAUGE_${name}`);
    const parsed = text ? parse(text) : undefined;
    if (typeof parsed !== "string") return parsed;
    problems.push(`GITGAUGE_${name}: ${parsed}`);
  };
  const locale = setting("LC_ALL") || setting("LC_CTYPE") || setting("LANG") || "";
  const wish = setting("GITGAUGE_ASCII");
  const isAscii = wish ? wish !== "0" : !/utf-?8/i.test(locale);
  const byPart = <T>(value: (name: PartName) => T): Record<PartName, T> =>
    Object.fromEntries(PART_NAMES.map((name) => [name, value(name)])) as Record<PartName, T>;

  const template = read("FORMAT", checkedTemplate) ?? parseTemplate(DEFAULT_FORMAT) as Template;
  const symbols = new Map<string, string>();
  const colours = new Map<string, TextStyle>();
  read(
    "SYMBOLS",
    (text) =>
      readPairs(text, /(\w+)=([^\s,]*)|[^\s,]+/g, (name, value) => void symbols.set(name, value)),
  );
  read(
    "COLORS",
    (text) =>
      readPairs(text, /(\w+)=(\S*?)(?=,?\s|,\w+=|,?$)|[^\s,]+/g, (name, value) => {
        const style = parseGitColour(value.split(",").filter(Boolean));
        if (!("wrong" in style)) return void colours.set(name, style);
        return withSuggestion(
          `unknown colour '${style.wrong}'`,
          style.wrong,
          COLOUR_WORDS,
          "use at most two colours, spelled as in git",
        );
      }),
  );
  const branchMax = read(
    "BRANCH_MAX",
    (text) =>
      /^0*[1-9]\d*$/.test(text) ? { columns: Number(text) } : `'${text}' is not a number from 1 up`,
  );
  for (const name of ["WAIT_MS", "MAX_AGE_MS"]) {
    read(
      name,
      (text) => /^\d+$/.test(text) ? {} : `'${text}' is not a whole number of milliseconds`,
    );
  }
  read("EXPORT", (text) => /^[01]$/.test(text) ? {} : `'${text}' is neither 1 nor 0`);
  return {
    template,
    symbols: byPart((name) => symbols.get(name) ?? PARTS[name][isAscii ? "ascii" : "symbol"]),
    colours: byPart((name) =>
      colours.get(name) ?? parseGitColour([PARTS[name].colour]) as TextStyle
    ),
    branchColumns: branchMax?.columns ?? Infinity,
    ellipsis: isAscii ? ".." : "…",
    problems,
  };
}

function unknownPart(name: string): string | undefined {
  if (Object.hasOwn(PARTS, name)) return;
  return withSuggestion(`unknown part '${name}'`, name, PART_NAMES, `use ${PART_NAMES.join(", ")}`);
}

function checkedTemplate(text: string): Template | string {
  const template = parseTemplate(text);
  if ("problem" in template) return template.problem;
  return partsOf(template).map(unknownPart).find(Boolean) ?? template;
}

/** Takes every good pair, and gives the first problem. */
function readPairs(
  text: string,
  pattern: RegExp,
  take: (name: string, value: string) => string | undefined,
): object | string {
  return Array.from(
    text.matchAll(pattern),
    ([pair, name, value = ""]) =>
      name ? unknownPart(name) ?? take(name, value) : `'${pair}' is not PART=VALUE`,
  ).find(Boolean) ?? {};
}
