// Where output for people goes: its size, its colours and its links.
import { ignoringErrors } from "../base/errors.ts";
import { environmentVariable } from "../base/variables.ts";
import { Config } from "../git/config/config.ts";
import type { Repository } from "../git/repository/repository.ts";
import type { StatusScope } from "../render/status/headline.ts";
import { parseGitColour } from "../render/text/git_colour.ts";
import { ansiPaint, type Colour, type Display, NO_PAINT } from "../render/text/style.ts";
import type { StatusOptions } from "../status/status.ts";
import type { CommonValues } from "./option_values.ts";
import { terminalSize } from "./output.ts";

/** The value of `--color`. */
type ColourOption = CommonValues["color"];

/** The slots of `color.status` for each colour. The last that is set wins. */
const SLOTS: Partial<Record<Colour, readonly string[]>> = {
  staged: ["updated", "added"],
  unstaged: ["changed"],
  untracked: ["untracked"],
  conflicted: ["unmerged"],
  heading: ["header"],
  branch: ["localbranch", "branch"],
  upstream: ["remotebranch"],
  detached: ["nobranch"],
};

/** `wish` is git's setting. The option comes first, and then `NO_COLOR`. */
export function wantsColour(when: ColourOption, wish = "auto"): boolean {
  if (when === "always" || when === "never") return when === "always";
  if (environmentVariable("NO_COLOR") || (!when && /^(?:never|false|no|off|0)$/i.test(wish))) {
    return false;
  }
  return (!when && wish === "always") ||
    (Deno.stdout.isTerminal() && environmentVariable("TERM") !== "dumb");
}

/** A view is worth showing even where git cannot say how the user likes it. */
export async function viewSettings(repository: Repository): Promise<Config> {
  return await ignoringErrors(["git-failed", "git-missing", "bad-path"], repository.config()) ??
    new Config([]);
}

export function statusScope(options: StatusOptions, config: Config): StatusScope {
  const untracked = options.untracked ?? config.get("status.showuntrackedfiles");
  return {
    hasPathspecs: !!options.pathspecs?.length,
    skipsUntracked: /^(?:no|false|off|0)$/i.test(untracked ?? ""),
  };
}

/** `section` is the part of `color.*` that applies before `color.ui`. */
export function displayFor(
  when: ColourOption,
  config = new Config([]),
  section = "status",
): Display {
  const isColoured = wantsColour(when, config.get(`color.${section}`) ?? config.get("color.ui"));
  const chosen = Object.entries(SLOTS).flatMap(([colour, slots]) => {
    const value = slots.flatMap((slot) => config.get(`color.status.${slot}`) ?? []).at(-1);
    const style = value === undefined
      ? undefined
      : parseGitColour(value.split(/\s+/).filter(Boolean));
    return style && "ansi" in style ? [[colour, style.ansi]] : [];
  });
  const size = terminalSize();
  const forced = environmentVariable("FORCE_HYPERLINK");
  return {
    paint: isColoured ? ansiPaint(Object.fromEntries(chosen)) : NO_PAINT,
    columns: size?.columns ?? null,
    rows: size?.rows ?? null,
    // A terminal without links ignores them, except for Linux's own console.
    hasLinks: forced
      ? forced !== "0"
      : isColoured && !!size && environmentVariable("TERM") !== "linux",
    now: Date.now(),
  };
}
