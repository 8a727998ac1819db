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
  const rows = [Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= a.length; i++) {
    const [row, above] = [[i], rows[i - 1]!];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(
        Math.min(
          above[j]! + 1,
          row[j - 1]! + 1,
          replace,
          isSwap ? rows[i - 2]![j - 2]! + 1 : Infinity,
        ),
      );
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}
