// The status as people read it.
import { exactPath } from "../../base/names.ts";
import { relativeTo } from "../../base/paths.ts";
import type { LineCount, StatusEntry } from "../../porcelain/records.ts";
import { entriesFromTop, flattenSubmodules } from "../../status/flatten_submodules.ts";
import {
  type AnySummary,
  type EntryKind,
  isOfKind,
  type SubmoduleStatus,
} from "../../status/report.ts";
import { type Chunk, lines } from "../printer.ts";
import { grid, table } from "../text/layout.ts";
import { type Display, type Paint, printable, printableName } from "../text/style.ts";
import { branchOf } from "../text/words.ts";
import { entryWords } from "./entry_words.ts";
import { headLines, type StatusScope, verdictLines } from "./headline.ts";
import type { StatusPrinter } from "./printer.ts";

const TITLES: Readonly<Record<EntryKind, string>> = {
  conflicted: "Conflicts",
  staged: "Staged",
  unstaged: "Unstaged",
  untracked: "Untracked",
  ignored: "Ignored",
};

/** A section that is cut short still shows this many lines. */
const MIN_SECTION_ROWS = 4;

export interface StatusView extends StatusScope {
  /** Paths are shown from this directory, given as the way from the root. */
  readonly prefix: string;
  readonly indent?: string;
  /** Cuts the longest sections, so that the top stays on the screen. */
  readonly fitsScreen?: boolean;
  /** Untracked and ignored names in columns. */
  readonly inColumns?: boolean;
}

interface Section {
  readonly kind: EntryKind;
  readonly rows: { label: string; counts: string; name: string }[];
}

export function humanPrinter(display: Display, view: StatusView): StatusPrinter {
  const { prefix, indent = "" } = view;
  const { paint } = display;
  const sections = (Object.keys(TITLES) as EntryKind[]).map((kind): Section => ({
    kind,
    rows: [],
  }));
  return {
    add(entries) {
      for (const { kind, rows } of sections) {
        const colour = kind === "ignored" ? "dim" : kind;
        for (const entry of entries.filter((entry) => isOfKind(entry, kind))) {
          const { label, name } = entryWords(entry, kind, prefix);
          const counts = entryLineCounts(entry, kind, paint);
          rows.push({ label: paint(colour, label), counts, name: paint(colour, name) });
        }
      }
    },
    finish(summary) {
      const filled = sections.filter(({ rows }) => rows.length);
      const top = [
        ...headLines(summary, display, view),
        ...verdictLines(summary, filled.length > 0, view, display),
      ];
      const bodies = filled.map((section) => ({
        ...section,
        body: bodyOf(section, view, display),
      }));
      // Two rows are left for the command and the next prompt.
      const room = view.fitsScreen && display.rows
        ? display.rows - 2 - top.length - 2 * filled.length
        : Infinity;
      const most = longestThatFits(bodies.map(({ body }) => body.length), room);
      const blocks = bodies.flatMap(({ kind, rows, body }) => {
        const isCut = body.length > most && kind !== "conflicted";
        const shown = isCut ? bodyOf({ kind, rows: rows.slice(0, most - 1) }, view, display) : body;
        const total = kind === "staged" || kind === "unstaged"
          ? lineCounts(summary.lines?.[kind], paint)
          : "";
        return [
          ...indent ? [] : [""],
          `${paint("heading", TITLES[kind])} ${paint("dim", `(${summary.counts[kind]})`)} ${total}`
            .trimEnd(),
        ].concat(
          shown,
          isCut
            ? [paint("dim", `  … and ${rows.length - most + 1} more; --long lists them all`)]
            : [],
        );
      });
      return [
        ...lines(top.concat(blocks).map((line) => line && indent + line)),
        ...indent ? [] : submoduleBlocks(summary, display, view),
      ];
    },
  };
}

function bodyOf({ kind, rows }: Section, view: StatusView, { columns }: Display): string[] {
  const isNames = kind === "untracked" || kind === "ignored";
  // The table trims its lines, so a "|" holds the place of the name, whose own spaces must stay.
  const leads = isNames ? [] : table(rows.map(({ label, counts }) => [label, counts, "|"]));
  const texts = rows.map(({ name }, index) => (leads[index]?.slice(0, -1) ?? "") + name);
  return (isNames && view.inColumns ? grid(texts, (columns ?? 80) - 2) : texts).map((line) =>
    `  ${line}`
  );
}

/** The most lines that each section may have, for all to fit in `room`. */
function longestThatFits(lengths: readonly number[], room: number): number {
  for (const [index, length] of lengths.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(room / (lengths.length - index));
    if (length > share) return Math.max(MIN_SECTION_ROWS, share);
    room -= length;
  }
  return Infinity;
}

function entryLineCounts(entry: StatusEntry, kind: EntryKind, paint: Paint): string {
  if (entry.kind !== "changed" || !entry.lines) return "";
  return lineCounts(entry.lines[kind === "staged" ? "staged" : "unstaged"], paint) ||
    paint("dim", entry.submodule ? "" : "binary");
}

function lineCounts(count: LineCount | null | undefined, paint: Paint): string {
  return count ? `${paint("green", `+${count.added}`)} ${paint("red", `-${count.deleted}`)}` : "";
}

function submoduleBlocks(
  top: AnySummary,
  display: Display,
  { prefix, isUpstreamUntracked }: StatusView,
): Chunk[] {
  const { paint } = display;
  const all = flattenSubmodules(top.submodules);
  return all.flatMap((submodule) => {
    const path = exactPath(submodule);
    const parents = all.filter((other) => path.startsWith(`${exactPath(other)}/`));
    const indent = "  ".repeat(parents.length);
    const title = `\n${indent}${
      paint("bold", `Submodule ${printableName(relativeTo(prefix, path))}`)
    }`;
    const remark = submoduleRemark(submodule, parents.at(-1)?.status ?? top, display);
    if (!submodule.status) return [`${title}: ${remark}\n`];
    const printer = humanPrinter(display, { prefix, isUpstreamUntracked, indent: `${indent}  ` });
    printer.add(entriesFromTop(submodule));
    return [`${title}${remark && `: ${remark}`}\n`, ...printer.finish(submodule.status)];
  });
}

function submoduleRemark(
  { status, error }: SubmoduleStatus,
  parent: AnySummary,
  { paint }: Display,
): string {
  if (error) return paint("alert", printable(error));
  if (!status) return paint("dim", "not checked out");
  const [own, parents] = [branchOf(status.head), branchOf(parent.head)];
  if (own === null) return paint("yellow", "detached");
  const differs = parents !== null && own !== parents;
  return differs ? paint("yellow", `on another branch than its parent (${parents})`) : "";
}
