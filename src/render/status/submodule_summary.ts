import { cutEnd } from "../text/layout.ts";
import { type Display, printable, printableName } from "../text/style.ts";

/** The output of `git submodule summary` for one side. `inside` is the submodule that it ran in. */
export function summaryLines(
  summary: string,
  side: "staged" | "unstaged",
  inside: string | null,
  { paint, columns }: Display,
): string[] {
  const rows = summary.split("\n").filter(Boolean).map((line) => {
    const colour = line.startsWith("  >") ? "green" : line.startsWith("  <") ? "red" : undefined;
    const text = printable(line);
    return `  ${colour ? paint(colour, cutEnd(text, (columns ?? Infinity) - 2)) : text}`;
  });
  const place = inside === null ? "" : ` in ${printableName(inside)}`;
  const title = `${side === "staged" ? "Staged" : "Unstaged"} submodule commits${place}`;
  return rows.length ? ["", paint("heading", title), ...rows] : [];
}
