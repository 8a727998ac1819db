// The classic format: one line of counts for each branch.
import { exactName } from "../base/names.ts";
import type { Branch } from "../branches/report.ts";

/** A branch is shown against the first of `sides` for which it has counts, or else left out. */
export function classicLines(
  branches: readonly Branch[],
  sides: readonly ("upstream" | "base")[],
): string[] {
  return branches.flatMap((branch) => {
    const other = sides.map((side) => branch[side]).find((each) => each && each.ahead !== null);
    if (!other) return [];
    const name = exactName(branch.name, branch.nameBase64);
    const counts = `(ahead ${other.ahead}) | (behind ${other.behind})`;
    return `${name} ${counts} ${exactName(other.name, other.nameBase64)}`;
  });
}
