// The prompt segment, and the variables that come with it.
import type { PromptState } from "../prompt/state.ts";
import { envVariables, type ShellVariables } from "./status/variables.ts";
import { ANSI_PAINT, COLOURS, printable } from "./text/style.ts";
import { branchOf } from "./text/words.ts";

/** Who reads the segment, which decides how text and colour are written. */
export type PromptSyntax = "bash" | "zsh" | "fish" | "tmux" | "plain";

export interface SegmentOptions {
  readonly reader: PromptSyntax;
  readonly colour: boolean;
  /** A shell variable's value. */
  readonly setting: (name: string) => string | undefined;
}

const SYMBOLS = {
  tag: ["#", "#"],
  commit: ["@", "@"],
  ahead: ["↑", "^"],
  behind: ["↓", "v"],
  gone: ["gone", "gone"],
  stash: ["≡", "*"],
  conflicted: ["✖", "x"],
  staged: ["+", "+"],
  unstaged: ["!", "!"],
  untracked: ["?", "?"],
  clean: ["✔", "ok"],
  stale: ["…", "..."],
  unscanned: ["not scanned", "not scanned"],
  incomplete: ["incomplete", "incomplete"],
  error: ["git error", "git error"],
} as const;

type Symbols = Record<keyof typeof SYMBOLS, string>;
type Colour = "red" | "green" | "yellow" | "magenta" | "cyan";
type Part = readonly [Colour, string | false | 0 | null | undefined];

function symbolsFor({ setting }: SegmentOptions): Symbols {
  const locale = setting("LC_ALL") || setting("LC_CTYPE") || setting("LANG") || "";
  const wish = setting("GITGAUGE_ASCII");
  const form = (wish ? wish !== "0" : !/utf-?8/i.test(locale)) ? 1 : 0;
  const chosen = (setting("GITGAUGE_SYMBOLS") ?? "").matchAll(/(\w+)=([^\s,]*)/g);
  return Object.fromEntries([
    ...Object.entries(SYMBOLS).map(([name, forms]) => [name, forms[form]]),
    ...chosen.map(([, name, symbol]) => [name, symbol]),
  ]);
}

function parts(state: PromptState, symbols: Symbols): Part[] {
  const { known, tag, isStale, isUnscanned, error } = state;
  const { head, upstream, operation, stash, counts, complete } = known ?? {};
  const branch = head &&
    (branchOf(head) ?? (operation?.kind === "rebase" ? branchOf(operation) : null));
  const progress = operation?.step && operation.total
    ? ` ${operation.step}/${operation.total}`
    : "";
  const counted = (name: keyof Symbols, count: number | null | undefined): string =>
    count ? symbols[name] + count : "";
  const isClean = counts &&
    counts.conflicted + counts.staged + counts.unstaged + counts.untracked === 0;
  return [
    [
      "cyan",
      branch ??
        (tag ? symbols.tag + tag : head?.commit && symbols.commit + head.commit.slice(0, 7)),
    ],
    ["yellow", counted("ahead", upstream?.ahead) + counted("behind", upstream?.behind)],
    ["red", upstream?.state === "gone" && symbols.gone],
    ["yellow", counted("stash", stash)],
    ["red", operation && operation.kind + progress],
    ["red", counted("conflicted", counts?.conflicted)],
    ["green", counted("staged", counts?.staged)],
    ["red", counted("unstaged", counts?.unstaged)],
    ["magenta", counted("untracked", counts?.untracked)],
    ["green", isClean && complete && !isStale && symbols.clean],
    ["red", complete === false && symbols.incomplete],
    ["yellow", isUnscanned && symbols.unscanned],
    ["red", error && symbols.error],
    ["yellow", isStale && symbols.stale],
  ];
}

export function segment(state: PromptState, options: SegmentOptions): string {
  return parts(state, symbolsFor(options))
    .flatMap(([colour, text]) => text ? written(printable(text), colour, options) : [])
    .join(" ");
}

function written(text: string, name: Colour, { reader, colour, setting }: SegmentOptions): string {
  switch (reader) {
    case "zsh": {
      // zsh expands these even in the value of a variable.
      const escaped = text.replace(setting("PROMPT_BANG") === "on" ? /[%!]/g : /%/g, "$&$&");
      return colour ? `%F{${name}}${escaped}%f` : escaped;
    }
    case "tmux": {
      const escaped = text.replaceAll("#", "##");
      return colour ? `#[fg=${name}]${escaped}#[fg=default]` : escaped;
    }
    case "bash":
      // readline takes what lies between \1 and \2 to have no width.
      return colour ? `\x01\x1b[${COLOURS[name]}m\x02${text}\x01\x1b[0m\x02` : text;
    default:
      return colour ? ANSI_PAINT(name, text) : text;
  }
}

export function promptVariables(state: PromptState, options: SegmentOptions): ShellVariables {
  const { known, tag, isStale, isUnscanned, notice, error } = state;
  // An old zero would read as "clean", which is not known.
  const counts = isStale && known?.counts
    ? Object.fromEntries(Object.entries(known.counts).filter(([, count]) => count > 0))
    : known?.counts;
  return {
    ...envVariables(known ? { ...known, counts } : null, tag ?? null),
    GITGAUGE_STALE: isStale ? 1 : null,
    GITGAUGE_NOT_SCANNED: isUnscanned ? 1 : null,
    GITGAUGE_NOTICE: notice && printable(notice),
    GITGAUGE_ERROR: error && printable(error),
    GITGAUGE_PROMPT: segment(state, options),
  };
}
