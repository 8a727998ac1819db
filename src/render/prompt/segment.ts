// The text that a prompt shows.
import type { PromptState } from "../../prompt/state.ts";
import { hasChanges } from "../../status/report.ts";
import type { TextStyle } from "../text/git_colour.ts";
import { shorten } from "../text/layout.ts";
import { printable } from "../text/style.ts";
import { branchOf } from "../text/words.ts";
import { type PartName, readStyle, type SegmentStyle, type Setting } from "./style.ts";
import { fillTemplate, partsOf } from "./template.ts";

/** Who reads the segment, which decides how text and colour are written. */
export type PromptSyntax = "bash" | "zsh" | "fish" | "nu" | "tmux" | "plain";

export interface SegmentOptions {
  readonly syntax: PromptSyntax;
  readonly colour: boolean;
  /** A shell variable's value. */
  readonly setting: Setting;
}

type Parts = Record<PartName, string | false | null | undefined>;

/** Shown even if the template lacks them: they say that the other parts may be wrong. */
const WARNINGS: readonly PartName[] = ["incomplete", "unscanned", "error", "stale"];

export function segment(state: PromptState, options: SegmentOptions): string {
  const style = readStyle(options.setting);
  // Outside a repository, the template's own text is left out too.
  const template = state.known ? style.template : [];
  const used = new Set(partsOf(template));
  const texts = partTexts(state, style, used);
  const part = (name: string): string => {
    const text = texts[name as PartName];
    return text ? coloured(escaped(text, options), style.colours[name as PartName], options) : "";
  };
  return [
    fillTemplate(template, part, (text) => escaped(text, options)),
    ...WARNINGS.filter((name) => !used.has(name)).map(part),
  ].filter(Boolean).join(" ");
}

function partTexts(state: PromptState, style: SegmentStyle, used: ReadonlySet<string>): Parts {
  const { symbols } = style;
  const { known, place, hasRemote, isSparse, isStale, isUnscanned, error } = state;
  const { upstream, operation, stash, counts, complete } = known ?? {};
  const progress = operation?.step && operation.total
    ? ` ${operation.step}/${operation.total}`
    : "";
  const counted = (name: PartName, count: number | null | undefined): string =>
    count ? symbols[name] + count : "";
  return {
    ...headTexts(state, style, used),
    bare: place === "bare" && symbols.bare,
    gitdir: place === "gitdir" && symbols.gitdir,
    sparse: isSparse && symbols.sparse,
    ahead: counted("ahead", upstream?.ahead),
    behind: counted("behind", upstream?.behind),
    unpushed: hasRemote && typeof upstream?.ahead !== "number" &&
      counted("unpushed", state.unpushed),
    gone: upstream?.state === "gone" && symbols.gone,
    stash: counted("stash", stash),
    operation: operation && symbols.operation + operation.kind + progress,
    conflicted: counted("conflicted", counts?.conflicted),
    staged: counted("staged", counts?.staged),
    unstaged: counted("unstaged", counts?.unstaged),
    untracked: counted("untracked", counts?.untracked),
    clean: counts && !hasChanges(counts) && complete && !isStale && symbols.clean,
    incomplete: complete === false && symbols.incomplete,
    unscanned: isUnscanned && symbols.unscanned,
    error: error && symbols.error,
    stale: isStale && symbols.stale,
  };
}

/** When HEAD is detached, `{branch}` shows the tag or the commit, unless the template has those. */
function headTexts(
  { known, tag: tagName }: PromptState,
  { symbols, branchColumns, ellipsis }: SegmentStyle,
  used: ReadonlySet<string>,
): Pick<Parts, "branch" | "tag" | "commit"> {
  const { head, operation } = known ?? {};
  const fitted = (name: string): string => shorten(printable(name), branchColumns, ellipsis);
  const name = head &&
    (branchOf(head) ?? (operation?.kind === "rebase" ? branchOf(operation) : null));
  if (name) return { branch: symbols.branch + fitted(name), tag: "", commit: "" };
  const tag = tagName && symbols.tag + fitted(tagName);
  const commit = head?.commit && symbols.commit + head.commit.slice(0, 7);
  if (tag && used.has("tag")) return { branch: "", tag, commit: "" };
  return { branch: !used.has("commit") && (tag || commit), tag: "", commit };
}

function escaped(text: string, { syntax, setting }: SegmentOptions): string {
  const safe = printable(text);
  // zsh expands these even in the value of a variable.
  if (syntax === "zsh") {
    return safe.replace(setting("PROMPT_BANG") === "on" ? /[%!]/g : /%/g, "$&$&");
  }
  return syntax === "tmux" ? safe.replaceAll("#", "##") : safe;
}

function coloured(
  text: string,
  { ansi, tmux }: TextStyle,
  { syntax, colour }: SegmentOptions,
): string {
  if (!colour || !ansi) return text;
  const [on, off] = [`\x1b[${ansi}m`, "\x1b[0m"];
  const isForegroundOnly = /^fg=[^,]+$/.test(tmux);
  switch (syntax) {
    case "tmux":
      return `#[${tmux}]${text}#[${isForegroundOnly ? "fg=" : ""}default]`;
    case "zsh":
      // A theme's background should stay.
      return /^3[0-7]$/.test(ansi)
        ? `%F{${tmux.slice(3)}}${text}%f`
        : `%{${on}%}${text}%{${isForegroundOnly ? "\x1b[39m" : off}%}`;
    case "bash":
      // readline takes what lies between \1 and \2 to have no width.
      return `\x01${on}\x02${text}\x01${off}\x02`;
    default:
      return on + text + off;
  }
}
