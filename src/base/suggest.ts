import { type GitgaugeError, usageError } from "./errors.ts";

export function unknownWordError(...words: Parameters<typeof withSuggestion>): GitgaugeError {
  return usageError(withSuggestion(...words));
}

/** The problem, and then the nearest of `known` or else `advice`. */
export function withSuggestion(
  problem: string,
  given: string,
  known: readonly string[],
  advice: string,
): string {
  const distance = (word: string): number =>
    given.length > 2 && word.startsWith(given) ? 0.5 : editDistance(given.slice(0, 60), word);
  const [nearest] = known.toSorted((a, b) => distance(a) - distance(b));
  const letters = given.replace(/^-+/, "").length;
  const isNear = nearest !== undefined && distance(nearest) <= Math.max(1, letters / 3);
  return isNear ? `${problem}; did you mean '${nearest}'?` : `${problem}; ${advice}`;
}

/** Swapping two neighbours counts as one edit. */
function editDistance(a: string, b: string): number {
  const rows: number[][] = [];
  // From the first `i` letters of `a` to the first `j` of `b`. From or to none, each is an edit.
  const distance = (i: number, j: number): number => rows[i]?.[j] ?? i + j;
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = rows[i] = [];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        distance(i - 1, j) + 1,
        distance(i, j - 1) + 1,
        distance(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1),
        isSwap ? distance(i - 2, j - 2) + 1 : Infinity,
      );
    }
  }
  return distance(a.length, b.length);
}
