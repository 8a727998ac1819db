// The lines under a branch in the table.
import type { Branch } from "../branches/report.ts";
import { cutEnd } from "./text/layout.ts";
import { type Display, printable } from "./text/style.ts";

const INDENT = "      ";
const ID_CELLS = 7;

export function detailLines({ commits = [] }: Branch, { paint, columns }: Display): string[] {
  const room = (columns ?? Infinity) - INDENT.length;
  return commits.map(({ commit, subject }) => {
    const text = cutEnd(printable(subject), room - ID_CELLS - 1);
    return `${INDENT}${paint("yellow", commit.slice(0, ID_CELLS))} ${text}`.trimEnd();
  });
}
