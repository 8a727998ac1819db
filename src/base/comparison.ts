import { nameFields } from "./names.ts";

/** How a commit stands to another. `gone`: the other ref no longer exists. */
export type ComparisonState = "even" | "ahead" | "behind" | "diverged" | "gone" | "unknown";

/** A branch against its upstream, its push target or a base. */
export interface Comparison {
  /** The short name of the other ref, such as `origin/main`. */
  readonly name: string;
  /** The exact bytes of `name`, when they are not UTF-8. */
  readonly nameBase64?: string;
  /** The two counts in a word. */
  readonly state: ComparisonState;
  /** Commits that only this side has; `null` when `gone` or `unknown`. */
  readonly ahead: number | null;
  /** Commits that only the other side has; `null` when `gone` or `unknown`. */
  readonly behind: number | null;
}

export function countedComparison(name: string, ahead: number, behind: number): Comparison {
  const state = ahead ? (behind ? "diverged" : "ahead") : behind ? "behind" : "even";
  return { ...nameFields("name", name), state, ahead, behind };
}

export function uncountedComparison(name: string, state: "gone" | "unknown"): Comparison {
  return { ...nameFields("name", name), state, ahead: null, behind: null };
}
