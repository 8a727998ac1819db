// The submodules below a status: a line that sums each up, and one for all that have no news.
import { exactPath, nameFields } from "../../base/names.ts";
import { relativeTo } from "../../base/paths.ts";
import type { StatusEntry } from "../../porcelain/records.ts";
import { flattenSubmodules } from "../../status/flatten_submodules.ts";
import {
  type AnySummary,
  isOfKind,
  type StatusReport,
  type SubmoduleStatus,
} from "../../status/report.ts";
import { type Chunk, lines } from "../printer.ts";
import { width, wrap } from "../text/layout.ts";
import { type Display, type Paint, printable, printableName } from "../text/style.ts";
import { branchOf, plural } from "../text/words.ts";

export interface SubmoduleView {
  readonly prefix: string;
  /** Folds nothing away. */
  readonly showsAll?: boolean;
  /** A submodule's own status. Its path is from the top. */
  statusOf(submodule: SubmoduleStatus, status: StatusReport, indent: string): Chunk[];
}

/** `entries` are those of `parent`, whose path from the top, with a slash, is `above`. */
export function submoduleBlocks(
  parent: AnySummary,
  entries: readonly StatusEntry[],
  display: Display,
  view: SubmoduleView,
  { above, indent } = { above: "", indent: "" },
): Chunk[] {
  const { paint } = display;
  const wrapped = (phrases: string[]): Chunk[] => {
    const room = (display.columns ?? Infinity) - indent.length - 4;
    const rows = wrap(phrases.flatMap((it) => width(it) > room ? it.split(" ") : it), room, "");
    return lines(["", ...rows.map((row, index) => indent + (index ? "    " : "") + row)]);
  };
  const changed = new Set(entries.map(exactPath));
  const { shown = [], folded = [] } = Object.groupBy(
    parent.submodules ?? [],
    (each) => view.showsAll || changed.has(exactPath(each)) || hasNews(each) ? "shown" : "folded",
  );
  const blocks = shown.flatMap((submodule) => {
    const { status } = submodule;
    const path = above + exactPath(submodule);
    const name = paint("bold", `Submodule ${printableName(relativeTo(view.prefix, path))}`);
    const title = wrapped([`${name}:`, ...withCommas(summingUp(submodule, parent, paint))]);
    if (!status) return title;
    const inside = { above: `${path}/`, indent: `${indent}  ` };
    return [
      ...title,
      ...view.statusOf({ ...submodule, ...nameFields("path", path) }, status, inside.indent),
      ...submoduleBlocks(status, status.entries, display, view, inside),
    ];
  });
  if (folded.length === 0) return blocks;
  return [...blocks, ...wrapped(foldedWords(folded, parent).map((each) => paint("dim", each)))];
}

function withCommas(phrases: readonly string[], last = ""): string[] {
  return phrases.map((phrase, at) => phrase + (at < phrases.length - 1 ? "," : last));
}

/** A detached HEAD is none: `git submodule update` leaves every submodule so. */
function hasNews(submodule: SubmoduleStatus): boolean {
  return flattenSubmodules([submodule]).some(({ status, error }) => {
    if (!status) return !!error;
    const { clean, entries, operation, stash, upstream } = status;
    return !clean || entries.length > 0 || !!operation || stash > 0 ||
      !!(upstream?.ahead || upstream?.behind) || upstream?.state === "gone";
  });
}

/** Of the submodule and all those inside it. */
function summingUp(submodule: SubmoduleStatus, parent: AnySummary, paint: Paint): string[] {
  const { status, error } = submodule;
  if (error) return [paint("alert", printable(error))];
  if (!status) return [paint("dim", "not checked out")];
  const all = flattenSubmodules([submodule]);
  const reports = all.flatMap((each) => each.status ?? []);
  const sum = (count: (report: StatusReport) => number | null | undefined): number =>
    reports.reduce((total, report) => total + (count(report) ?? 0), 0);
  const files = (["conflicted", "staged", "unstaged", "untracked"] as const).map((kind) => {
    const count = sum(({ entries }) =>
      entries.filter((entry) => isOfKind(entry, kind) && !onlyHoldsChanges(entry, kind)).length
    );
    return count && paint(kind, `${count} ${kind}`);
  });
  const counted = (count: number, words: (count: number) => string): string | 0 =>
    count && paint("yellow", words(count));
  const operations = new Set(reports.flatMap(({ operation }) => operation?.kind ?? []));
  const place = placeOf(status, parent);
  return [
    ...files,
    !files.some(Boolean) && (status.clean ? paint("green", "clean") : paint("yellow", "not clean")),
    ...Array.from(operations, (kind) => paint("notice", `${kind} in progress`)),
    counted(sum(({ upstream }) => upstream?.ahead), (n) => `${n} ahead`),
    counted(sum(({ upstream }) => upstream?.behind), (n) => `${n} behind`),
    counted(sum(({ stash }) => stash), (n) => plural(n, "stash", "stashes")),
    counted(all.filter((each) => each.error).length, (n) => plural(n, "broken submodule")),
    place === "detached" && paint("yellow", place),
    place === "on another branch" &&
    paint("yellow", `${place} than its parent (${branchOf(parent.head)})`),
  ].filter((each) => typeof each === "string");
}

/** The changes inside a submodule are counted there, and not again as its parent's entry. */
function onlyHoldsChanges(entry: StatusEntry, kind: string): boolean {
  return kind === "unstaged" && entry.kind === "changed" && entry.unstaged === "modified" &&
    entry.submodule?.commitChanged === false;
}

function placeOf(
  { head }: StatusReport,
  parent: AnySummary,
): "detached" | "on another branch" | null {
  const [own, parents] = [branchOf(head), branchOf(parent.head)];
  if (own === null) return "detached";
  return parents !== null && own !== parents ? "on another branch" : null;
}

function foldedWords(folded: readonly SubmoduleStatus[], parent: AnySummary): string[] {
  const all = flattenSubmodules(folded);
  const clean = all.filter(({ status }) => status).length;
  const absent = all.length - clean;
  const places = folded.flatMap(({ status }) => status && placeOf(status, parent) || []);
  const details = [...Map.groupBy(places, String)].map(([place, some]) =>
    `${some.length} ${place}`
  );
  const words = [
    ...clean ? [plural(clean, "clean submodule")] : [],
    ...details,
    ...absent ? [`${plural(absent, "submodule")} not checked out`] : [],
  ];
  return [...withCommas(words, ";"), "--long lists all"];
}
