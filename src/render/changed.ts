// The files that a branch changes, for people.
import { exactName, exactPath } from "../base/names.ts";
import { relativeTo } from "../base/paths.ts";
import type { ChangedFile, ChangedReport, FileChange } from "../changed/report.ts";
import type { LineCount } from "../porcelain/records.ts";
import { padStart, widest, wrap } from "./text/layout.ts";
import { type Colour, type Display, printableName } from "./text/style.ts";
import { nameOf, plural } from "./text/words.ts";

const COLOURS: Readonly<Record<FileChange, Colour>> = {
  added: "green",
  modified: "yellow",
  deleted: "red",
  renamed: "cyan",
};

export function changedLines(
  report: ChangedReport,
  prefix: string,
  { paint, columns }: Display,
): string[] {
  const { base, entries, lines } = report;
  const size = ({ added, deleted }: LineCount): string =>
    `${paint("green", `+${added}`)} ${paint("red", `-${deleted}`)}`;
  const shown = (path: string): string => printableName(relativeTo(prefix, path));
  const names = (entry: ChangedFile): string =>
    (entry.from === undefined ? "" : `${shown(exactName(entry.from, entry.fromBase64))} → `) +
    shown(exactPath(entry));
  const sizes = lines ? entries.map((entry) => entry.lines ? size(entry.lines) : "-") : [];
  const cells = widest(sizes);
  const count = entries.length ? plural(entries.length, "file") : "No files";
  const headline = [
    `${paint("heading", `${count} changed`)} since ${base.mergeBase.slice(0, 7)},`,
    "the merge base with",
    paint("upstream", nameOf(base)) + (lines ? `: ${size(lines)}` : ""),
  ];
  return [
    ...wrap(headline, columns ?? Infinity, ""),
    ...entries.map((entry, at) =>
      `  ${paint(COLOURS[entry.change], entry.change.padEnd(8))}  ` +
      (lines ? `${padStart(sizes[at] ?? "", cells)}  ` : "") + names(entry)
    ),
  ];
}
