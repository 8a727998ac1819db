// The table of branches.
import type { Comparison } from "../base/comparison.ts";
import type { Branch, BranchReport } from "../branches/report.ts";
import type { Operation } from "../git/repository/operation.ts";
import { barCells } from "./branch_bars.ts";
import { conflictNote, detailLines } from "./branch_details.ts";
import { type Note, shorten, tableWithNotes, widest, wrap, wrapWords } from "./text/layout.ts";
import { type Display, type Paint, printable } from "./text/style.ts";
import { age, branchOf, fetchAge, nameOf, SHALLOW_WARNING } from "./text/words.ts";

const MIN_NAME_CELLS = 8;
/** A long name leaves the notes at least this much, where the terminal allows. */
const NOTE_CELLS = 26;

export interface TableOptions {
  /** It may be using a branch while HEAD is detached. */
  readonly operation?: Operation | null;
  /** The search for landings was cut short. */
  readonly isPartial: boolean;
  readonly hasBars?: boolean;
}

export function branchTable(
  report: BranchReport,
  { operation = null, isPartial, hasBars }: TableOptions,
  display: Display,
): string[] {
  const { branches, shallow } = report;
  if (branches.length === 0) return ["No branches to show."];
  const { paint, now } = display;
  const columns = display.columns ?? 100;
  const column = (title: string, cell: (branch: Branch, row: number) => string): string[] => {
    const cells = branches.map(cell);
    return [cells.some(Boolean) ? paint("dim", title) : "", ...cells];
  };
  const drawn = branches.some(({ base }) => base) ? "base" : "upstream";
  const bars = hasBars ? barCells(branches.map((branch) => branch[drawn]), display) : [];
  const against = (side: typeof drawn, branch: Branch, row: number): string =>
    side === drawn && bars[row] || standing(branch[side], paint);
  const standings = [
    column("vs base", (branch, row) => against("base", branch, row)),
    column(
      "vs upstream",
      (branch, row) =>
        against("upstream", branch, row) || (branch.kind === "local" ? paint("dim", "none") : ""),
    ),
    column("vs push", ({ push }) => push?.state === "gone" ? "not there" : standing(push, paint)),
  ];
  const withAges = [
    ...standings,
    column("age", ({ date }) => paint("dim", date ? age(date, now, "short") : "")),
  ];
  const fits = cellsBesideName(withAges) + MIN_NAME_CELLS <= (display.columns ?? Infinity);
  const others = fits ? withAges : standings;
  const taken = cellsBesideName(others);
  const nameCells = Math.max(MIN_NAME_CELLS, columns - taken - (columns < 76 ? 0 : NOTE_CELLS));
  const inOperation = (branch: Branch): boolean =>
    branch.kind === "local" && !!operation && branchOf(operation) === nameOf(branch) &&
    !branches.some(({ current }) => current);
  // A pipe may lead to grep, so there a name stays whole.
  const names = column(
    branches.some(({ kind }) => kind === "tag" || kind === "revision") ? "  name" : "  branch",
    (branch) => {
      const name = display.columns === null ? nameOf(branch) : shorten(nameOf(branch), nameCells);
      if (branch.current || inOperation(branch)) return paint("green", `* ${name}`);
      return branch.worktree ? paint("cyan", `+ ${name}`) : `  ${name}`;
    },
  );
  const remote = usualRemote(branches);
  const rows = [undefined, ...branches].map((branch, index) => ({
    cells: [names, ...others].map((cells) => cells[index] ?? ""),
    notes: branch ? notesOn(branch, remote, inOperation(branch) ? operation : null) : [],
    aside: branch ? lastSubject(branch) : "state and last commit",
    details: branch && detailLines(branch, display),
    isHeading: !branch,
  }));
  const footnotes = [
    isPartial &&
    "An old branch may have landed unseen; --landed searches the whole history.",
    shallow && SHALLOW_WARNING,
  ].flatMap((text) => text ? wrapWords(text, columns) : []);
  return [
    ...introduction(report, display, columns),
    "",
    ...tableWithNotes(rows, display.columns ?? Infinity, paint),
    ...footnotes.length ? ["", ...footnotes.map((line) => paint("yellow", line))] : [],
  ];
}

/** These columns, the gaps between them, and the mark before the name. */
function cellsBesideName(columns: readonly (readonly string[])[]): number {
  return columns.reduce((sum, cells) => sum + (widest(cells) && widest(cells) + 2), 2);
}

/** Nothing where it is the first of the commits below. */
function lastSubject({ subject, commits }: Branch): string {
  return commits?.length ? "" : printable(subject ?? "");
}

function introduction(
  { branches, fetchedAt }: BranchReport,
  { paint, now }: Display,
  columns: number,
): string[] {
  const base = branches[0]?.base;
  const lead = base ? `Base: ${paint("upstream", shorten(nameOf(base), columns - 7))}` : "No base";
  const fetched = `(${fetchAge(fetchedAt, now)})`;
  const legend = [
    "↑ commits ahead",
    "↓ commits behind",
    ...branches.some(({ worktree }) => worktree) ? ["+ in another work tree"] : [],
  ];
  return [
    ...wrap([lead, paint("dim", fetched)], columns, ""),
    ...wrap(legend, columns).map((line) => paint("dim", line)),
  ];
}

function standing(other: Comparison | null, paint: Paint): string {
  if (!other) return "";
  const { state, ahead, behind } = other;
  if (state === "even") return paint("dim", "even");
  if (ahead === null) return paint(state === "gone" ? "red" : "yellow", state);
  return [ahead && paint("green", `↑${ahead}`), behind && paint("yellow", `↓${behind}`)].filter(
    Boolean,
  ).join(" ");
}

/** The remote where most branches track a branch of their own name. Such an upstream gets no note. */
function usualRemote(branches: readonly Branch[]): string | undefined {
  const remotes = branches.flatMap(({ name, upstream }) =>
    upstream?.name.endsWith(`/${name}`) ? upstream.name.slice(0, -name.length) : []
  );
  const [most] = [...Map.groupBy(remotes, String).values()].sort((a, b) => b.length - a.length);
  return remotes.includes("origin/") ? "origin/" : most?.[0];
}

function notesOn(
  branch: Branch,
  usualRemote: string | undefined,
  operation: Operation | null,
): Note[] {
  const { name, commit, base, upstream, push, unpushed, unpushedDoubt, landed, deletable } = branch;
  const notes: (Note | false | 0 | null | undefined)[] = [
    commit === null && [undefined, "no commits yet"],
    operation && ["notice", `${operation.kind} in progress`],
    landed && base && (deletable || base.state !== "even") && !isBaseItself(branch, base) &&
    ["green", landed.how],
    deletable && ["green", "safe to delete"],
    unpushed && !landed && ["red", `${unpushed} ${unpushedDoubt ? "maybe " : ""}unpushed`],
    conflictNote(branch),
    upstream && upstream.name !== usualRemote + name && ["upstream", `tracks ${nameOf(upstream)}`],
    push && push.name !== upstream?.name && ["upstream", `pushes to ${nameOf(push)}`],
  ];
  return notes.filter((note) => !!note);
}

/** That the base, or its local copy, has landed in the base is not worth a note. */
function isBaseItself({ name, kind }: Branch, base: Comparison): boolean {
  return base.name === name || base.name.endsWith(`/${name}`) ||
    (kind === "remote" && name.endsWith(`/${base.name}`));
}
