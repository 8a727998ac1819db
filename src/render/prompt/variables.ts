// The variables that a shell gets with each answer.
import type { PromptState } from "../../prompt/state.ts";
import { envVariables, type ShellVariables } from "../status/variables.ts";
import { printable } from "../text/style.ts";
import { segment, type SegmentOptions } from "./segment.ts";
import { readStyle } from "./style.ts";

export function promptVariables(state: PromptState, options: SegmentOptions): ShellVariables {
  const { known, tag, unpushed, place, isStale, isUnscanned, notice, error } = state;
  // An old zero would read as "clean", which is not known.
  const trusted = <T extends Readonly<Record<string, number>>>(
    counts: T | undefined,
  ): Partial<T> | undefined =>
    isStale && counts
      ? Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0)) as Partial<T>
      : counts;
  const status = known && !place
    ? { ...known, counts: trusted(known.counts), changes: trusted(known.changes) }
    : null;
  const { problems } = readStyle(options.setting);
  const headOnly = known && { known: { head: known.head, operation: null }, tag, isStale: true };
  return {
    ...envVariables(status, status && tag || null),
    GITGAUGE_UNPUSHED: isStale && !unpushed ? null : unpushed,
    GITGAUGE_STALE: isStale ? 1 : null,
    GITGAUGE_NOT_SCANNED: isUnscanned ? 1 : null,
    GITGAUGE_NOTICE: notice && printable(notice),
    GITGAUGE_ERROR: error && printable(error),
    GITGAUGE_PROMPT: segment(state, options),
    // For the shell's own use: what to show if the next answer does not come, and what to say once.
    _gitgauge_fallback: headOnly && segment(headOnly, options),
    _gitgauge_problem: problems.length ? printable(problems.join("; ")) : null,
  };
}
