// The status as people read it.
import type { LineCount, StatusEntry } from "../../porcelain/records.ts";
import { entriesFromTop } from "../../status/flatten_submodules.ts";
import { type EntryKind, isOfKind, isSubmoduleEntry } from "../../status/report.ts";
import { lines } from "../printer.ts";
import { grid, table } from "../text/layout.ts";
import type { Display, Paint } from "../text/style.ts";
import { entryWords } from "./entry_words.ts";
import { headLines, type StatusScope, verdictLines } from "./headline.ts";
import type { StatusPrinter } from "./printer.ts";
import { submoduleBlocks } from "./submodules.ts";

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
  /** The clean ones too. */
  readonly showsAllSubmodules?: boolean;
}

interface Section {
  readonly kind: EntryKind;
  readonly rows: { label: string; counts: string; name: string }[];
}

export function humanPrinter(display: Display, view: StatusView): StatusPrinter {
  const { prefix, isUpstreamUntracked, indent = "" } = view;
  const { paint } = display;
  const sections = (Object.keys(TITLES) as EntryKind[]).map((kind): Section => ({
    kind,
    rows: [],
  }));
  const submoduleEntries: StatusEntry[] = [];
  return {
    add(entries) {
      submoduleEntries.push(...entries.filter(isSubmoduleEntry));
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
        ...indent ? [] : submoduleBlocks(summary, submoduleEntries, display, {
          prefix,
          showsAll: view.showsAllSubmodules,
          statusOf(submodule, status, indent) {
            const printer = humanPrinter(display, { prefix, isUpstreamUntracked, indent });
            printer.add(entriesFromTop(submodule));
            return printer.finish(status);
          },
        }),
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
