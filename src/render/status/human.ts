import { exactName, exactPath } from "../../base/names.ts";
import { relativeTo } from "../../base/paths.ts";
import { UPSTREAM_UNKNOWN } from "../../history/untracked_upstream.ts";
import type { StatusEntry, SubmoduleFlags } from "../../porcelain/records.ts";
import { entriesFromTop, flattenSubmodules } from "../../status/flatten_submodules.ts";
import {
  type AnySummary,
  type EntryKind,
  isOfKind,
  type SubmoduleStatus,
} from "../../status/report.ts";
import { ByteQueue, type Chunk } from "../printer.ts";
import { type Colour, type Display, printable, printableName } from "../text/style.ts";
import {
  branchOf,
  distance,
  fetchAge,
  nameOf,
  operationWords,
  plural,
  SHALLOW_WARNING,
} from "../text/words.ts";
import type { StatusPrinter } from "./printer.ts";

const SECTIONS: readonly { kind: EntryKind; title: string; colour: Colour }[] = [
  { kind: "conflicted", title: "Conflicts", colour: "alert" },
  { kind: "staged", title: "Staged", colour: "green" },
  { kind: "unstaged", title: "Unstaged", colour: "red" },
  { kind: "untracked", title: "Untracked", colour: "magenta" },
  { kind: "ignored", title: "Ignored", colour: "dim" },
];

interface View {
  /** The way from the root to the current directory. */
  readonly prefix: string;
  readonly indent?: string;
  readonly hasPathspecs?: boolean;
}

export function humanPrinter(display: Display, view: View): StatusPrinter {
  const { prefix, indent = "" } = view;
  const { paint } = display;
  const sections = SECTIONS.map((section) => ({ ...section, queue: new ByteQueue() }));
  return {
    add(entries) {
      for (const { kind, colour, queue } of sections) {
        const shown = entries.filter((entry) => isOfKind(entry, kind));
        queue.add(
          shown.map((entry) => `${indent}  ${paint(colour, entryWords(entry, kind, prefix))}\n`)
            .join(""),
        );
      }
    },
    finish(summary) {
      const filled = sections.filter(({ queue }) => queue.chunks.length);
      const space = indent ? "" : "\n";
      return [
        ...[...headLines(summary, display), ...verdict(summary, filled.length > 0, view, display)]
          .map((line) => `${indent}${line}\n`),
        ...filled.flatMap(({ kind, title, queue }) => [
          `${space}${indent}${paint("bold", title)} ${paint("dim", `(${summary.counts[kind]})`)}\n`,
          ...queue.chunks,
        ]),
        ...indent ? [] : submoduleBlocks(summary, display, prefix),
      ];
    },
  };
}

/** One entry as seen from one side, such as `renamed   a → b`. */
export function entryWords(entry: StatusEntry, kind: EntryKind, prefix: string): string {
  const shown = (path: string): string => printableName(relativeTo(prefix, path));
  const path = shown(exactPath(entry));
  if (entry.kind === "unmerged") {
    return `${entry.conflict.replaceAll("-", " ").padEnd(15)}  ${path}`;
  }
  if (entry.kind !== "changed") return path;
  const change = (kind === "staged" ? entry.staged : entry.unstaged)!;
  const hasSource = change === "renamed" || change === "copied";
  const source = hasSource ? `${shown(exactName(entry.from!, entry.fromBase64))} → ` : "";
  const note = kind === "unstaged" && entry.submodule ? submoduleNote(entry.submodule) : "";
  return `${(change === "type-changed" ? "new type" : change).padEnd(8)}  ${source}${path}${note}`;
}

function submoduleNote({ commitChanged, modified, untracked }: SubmoduleFlags): string {
  const notes = [
    commitChanged && "another commit",
    modified && "changes",
    untracked && "untracked files",
  ];
  return notes.some(Boolean) ? ` (submodule: ${notes.filter(Boolean).join(", ")})` : "";
}

function headLines(summary: AnySummary, display: Display): string[] {
  const { paint } = display;
  const { operation, stash, shallow, headState } = summary;
  return [
    headState !== "unknown" && branchLine(summary, display),
    operation &&
    paint(
      "yellow",
      operationWords(operation).replace(/^(?!am )./, (first) => first.toUpperCase()),
    ),
    stash > 0 && plural(stash, "stash", "stashes"),
    shallow && paint("yellow", SHALLOW_WARNING),
  ].filter((line) => typeof line === "string");
}

function branchLine(summary: AnySummary, { paint, now }: Display): string {
  const { head, headState, upstream, root, fetchedAt } = summary;
  const branch = branchOf(head);
  if (branch === null && headState === "unborn") {
    return paint("yellow", "No branch, and no commits yet");
  }
  if (branch === null) {
    return paint("yellow", `Detached${head.commit ? ` at ${head.commit.slice(0, 7)}` : ""}`);
  }
  const name = paint("bold", branch);
  const unborn = headState === "unborn" && "no commits yet";
  if (!upstream) return `${name}: ${unborn || paint("dim", "no upstream")}`;
  const standing = unborn || {
    even: paint("green", "even"),
    gone: paint("red", "upstream gone"),
    unknown: summary.warnings.some((line) => line.startsWith(UPSTREAM_UNKNOWN))
      ? "cannot tell"
      : "differs",
  }[upstream.state as string] || paint("yellow", distance(upstream));
  const freshness = root === null ? "" : ` ${paint("dim", `(${fetchAge(fetchedAt, now)})`)}`;
  return `${name} → ${paint("cyan", nameOf(upstream))}: ${standing}${freshness}`;
}

function verdict(
  { clean, complete }: AnySummary,
  hasEntries: boolean,
  { hasPathspecs }: View,
  { paint }: Display,
): string[] {
  if (!complete) return [paint("alert", "Incomplete: git may not have read all of the work tree.")];
  if (clean && hasPathspecs) return ["No changes in the paths given."];
  if (clean) return [paint("green", "Clean: nothing to commit.")];
  return hasEntries ? [] : ["There are changes, but none of the kinds asked for."];
}

function submoduleBlocks(top: AnySummary, display: Display, prefix: string): Chunk[] {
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
    const printer = humanPrinter(display, { prefix, indent: `${indent}  ` });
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
