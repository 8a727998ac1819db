// Ahead and behind as two bars from a common axis.
import type { Comparison } from "../base/comparison.ts";
import { padStart, widest } from "./text/layout.ts";
import type { Display } from "./text/style.ts";

/** One cell of the table for each comparison. One that has no counts gets `null`. */
export function barCells(
  comparisons: readonly (Comparison | null)[],
  { paint, columns }: Display,
): (string | null)[] {
  const most = comparisons
    .reduce((most, each) => Math.max(most, each?.ahead ?? 0, each?.behind ?? 0), 0);
  const bar = (count: number): string => "█".repeat(barLength(count, most, longestBar(columns)));
  const lefts = comparisons.map((each) =>
    each?.behind ? paint("yellow", `↓${each.behind} ${bar(each.behind)}`) : ""
  );
  const leftCells = widest(lefts);
  return comparisons.map((each, index) => {
    if (!each || each.ahead === null) return null;
    const right = each.ahead ? paint("green", `${bar(each.ahead)} ↑${each.ahead}`) : "";
    return padStart(lefts[index] ?? "", leftCells) + paint("dim", "│") + right;
  });
}

function longestBar(columns: number | null): number {
  if (columns === null || columns >= 110) return 12;
  return columns >= 76 ? 6 : columns >= 44 ? 3 : 2;
}

/** Logarithmic where need be: one very old branch would otherwise make all other bars alike. */
function barLength(count: number, most: number, longest: number): number {
  if (most <= longest) return count;
  return Math.min(count, 1 + Math.round((longest - 1) * Math.log(count) / Math.log(most)));
}
