// The branches page of a code host, in a terminal.
import type { Comparison } from "../base/comparison.ts";
import { exactName } from "../base/names.ts";
import { PARTIAL_SEARCH } from "../branches/compare.ts";
import type { Branch, BranchReport } from "../branches/report.ts";
import {
  isNarrow,
  padEnd,
  padStart,
  shorten,
  tableWithNotes,
  widest,
  width,
  wrap,
} from "./text/layout.ts";
import type { Display, Paint } from "./text/style.ts";
import { age, fetchAge, nameOf, SHALLOW_WARNING } from "./text/words.ts";

const BAR_CELLS = 4;
const STATE_CELLS = 26;
const MIN_NAME_CELLS = 14;

export function branchTable(report: BranchReport, display: Display): string[] {
  const { branches, fetchedAt, shallow } = report;
  const { paint, now } = display;
  if (branches.length === 0) return ["No branches to show."];
  const columns = display.columns ?? 80;
  const base = branches[0]!.base;
  const bars = barColumn(branches, paint, columns >= 70 ? BAR_CELLS : 0);
  const ages = branches.map(({ date }) => paint("dim", date ? age(date, now, "short") : ""));
  const states = branches.map((branch) => stateWords(branch, paint));
  const fixed = 2 + 2 + widest(["age", ...ages]) + (base ? widest(bars) + 2 : 0);
  const stateCells = Math.min(STATE_CELLS, widest(states.map((words) => words.join(", "))));
  const nameCells = isNarrow(columns)
    ? Math.max(8, columns - fixed)
    : Math.max(MIN_NAME_CELLS, columns - fixed - 2 - stateCells);
  // A pipe may lead to grep, so there a long name stands whole, on a line of its own.
  const standsAlone = (branch: Branch): boolean =>
    display.columns === null && width(nameOf(branch)) > nameCells;
  const title = branches.some((branch) => branch.kind === "tag") ? "  name" : "  branch";
  const [heading, ...rows] = tableWithNotes(
    [
      {
        cells: [paint("dim", title), paint("dim", "age"), bars[0]!],
        remarks: () => isNarrow(columns) ? [] : [paint("dim", "state")],
      },
      ...branches.map((branch, index) => ({
        cells: [
          standsAlone(branch) ? "" : nameCell(branch, nameCells, paint),
          ages[index]!,
          bars[index + 1]!,
        ],
        remarks: (room: number) => stateWords(branch, paint, room),
      })),
    ],
    columns,
    [1],
  );
  const notes = [
    base && `Base: ${shorten(nameOf(base), columns - 8)}`,
    fetchAge(fetchedAt, now),
    branches.some((branch) => branch.worktree) && "+ is in another worktree",
  ].filter((note) => typeof note === "string");
  return [
    ...heading!,
    ...branches.flatMap((branch, index) => [
      ...standsAlone(branch) ? [nameCell(branch, Infinity, paint)] : [],
      ...rows[index]!,
    ]),
    "",
    ...wrap(notes, columns).map((line) => paint("dim", line)),
    ...report.warnings.includes(PARTIAL_SEARCH)
      ? [paint("dim", "An old branch may have landed unseen: --landed searches it all.")]
      : [],
    ...shallow ? [paint("yellow", SHALLOW_WARNING)] : [],
  ];
}

function nameCell(branch: Branch, cells: number, paint: Paint): string {
  const name = shorten(nameOf(branch), cells);
  if (branch.current) return paint("green", `* ${name}`);
  return branch.worktree ? paint("cyan", `+ ${name}`) : `  ${name}`;
}

/** The heading, then a bar for each branch. Lengths are logarithmic, so that 1 shows beside 900. */
function barColumn(branches: readonly Branch[], paint: Paint, cells: number): string[] {
  if (!branches[0]!.base) return ["", ...branches.map(() => "")];
  const most = branches.reduce(
    (max, { base }) => Math.max(max, base!.ahead ?? 0, base!.behind ?? 0),
    1,
  );
  const bar = (count: number): string =>
    "■".repeat(Math.ceil(cells * Math.log1p(count) / Math.log1p(most)));
  const halves = branches.map(({ base }) => {
    const { ahead, behind } = base!;
    if (ahead === null || behind === null) return ["", ""] as const;
    const number = (count: number): string => paint(count ? undefined : "dim", `${count}`);
    return [
      `${number(behind)} ${paint("red", bar(behind))}`,
      `${paint("green", bar(ahead))} ${number(ahead)}`,
    ] as const;
  });
  const all = [[paint("dim", "behind "), paint("dim", " ahead")] as const, ...halves];
  const [left, right] = [widest(all.map((half) => half[0])), widest(all.map((half) => half[1]))];
  return all.map(([behind, ahead]) =>
    padStart(behind, left) + paint("dim", "│") + padEnd(ahead, right)
  );
}

function stateWords(branch: Branch, paint: Paint, cells = Infinity): string[] {
  const { kind, commit, upstream, push, unpushed, landed } = branch;
  if (commit === null) return ["no commits yet"];
  const against = (other: Comparison, lead: string): string =>
    lead + shorten(nameOf(other), Math.max(8, cells - width(lead) - 1));
  const standing = (other: Comparison, label: string): string[] => {
    if (other.state === "even") return [against(other, `${label}even with `)];
    const tail = other.behind ? `${other.behind} behind ` : `${other.ahead} ahead of `;
    const head = other.state === "diverged" ? [`${label}${other.ahead} ahead`] : [];
    return [...head, against(other, head.length ? tail : label + tail)].map((text) =>
      paint("yellow", text)
    );
  };
  const words: string[] = [];
  if (upstream?.state === "gone") words.push(paint("red", "upstream gone"));
  else if (upstream?.state === "unknown") words.push(paint("yellow", "upstream unknown"));
  else if (upstream) words.push(...standing(upstream, ""));
  else if (kind === "local") words.push(paint("dim", "no upstream"));
  if (push && push.name !== upstream?.name) {
    words.push(
      ...push.state === "gone" ? [against(push, "not yet at ")] : standing(push, "push: "),
    );
  }
  if (unpushed && unpushed !== upstream?.ahead && !landed) {
    words.push(paint("red", `${unpushed} ${branch.unpushedDoubt ? "maybe " : ""}unpushed`));
  }
  if (landed && !isBaseItself(branch)) words.push(paint("green", landed.how));
  if (branch.deletable) words.push(paint("green", "safe to delete"));
  return words;
}

/** The base contains itself and its own local copy, which nobody wants to hear. */
function isBaseItself({ name, kind, base }: Branch): boolean {
  return base!.name === name || base!.name.endsWith(`/${name}`) ||
    (kind === "remote" && name.endsWith(`/${base!.name}`));
}

export function classicLines({ branches }: BranchReport): string[] {
  return branches.flatMap(({ name, nameBase64, upstream }) => {
    if (!upstream || upstream.ahead === null) return [];
    const counts = `(ahead ${upstream.ahead}) | (behind ${upstream.behind})`;
    return `${exactName(name, nameBase64)} ${counts} ${
      exactName(upstream.name, upstream.nameBase64)
    }`;
  });
}
