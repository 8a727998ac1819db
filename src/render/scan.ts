import type { ScannedRepository, ScanReport, UnpushedBranch } from "../scan/report.ts";
import { isNarrow, shorten, tableWithNotes, widest, wrap } from "./text/layout.ts";
import { type Display, type Paint, printableName } from "./text/style.ts";
import { branchOf, operationWords, plural } from "./text/words.ts";

const NAMED_BRANCHES = 3;
const BRANCH_CELLS = 20;
const NEEDS_CELLS = 24;

export function scanLines(report: ScanReport, { paint, columns }: Display): string[] {
  const repositories = withSharedWorkOnce(report.repositories);
  if (repositories.length === 0) return ["No repositories at or below the directories searched."];
  const cells = columns ?? Infinity;
  const branchCells = Math.min(BRANCH_CELLS, Math.floor(cells / (isNarrow(cells) ? 3 : 5)));
  const branches = repositories.map((row) => shorten(branchCell(row), branchCells));
  const pathCells = cells - widest(branches) - 2 - (isNarrow(cells) ? 0 : NEEDS_CELLS + 2);
  const rows = repositories.map((row, index) => {
    const path = shorten(printableName(row.path), Math.max(8, pathCells));
    const weight = row.needs.length || row.error ? "bold" : undefined;
    return {
      cells: [paint(weight, path), paint("cyan", branches[index]!)],
      remarks: (room: number) => needWords(row, paint, room),
    };
  });
  const needy = repositories.filter((row) => row.needs.length).length;
  const failed = repositories.filter((row) => row.error).length;
  const total = [
    plural(repositories.length, "repository", "repositories"),
    `${needy} ${needy === 1 ? "needs" : "need"} attention`,
    ...failed ? [`${failed} not fully read`] : [],
  ];
  return [
    ...tableWithNotes(rows, cells).flat(),
    "",
    ...wrap(total, cells).map((line) => paint("dim", line)),
  ];
}

/** The work trees of a repository share its refs. A branch is named where it is checked out. */
function withSharedWorkOnce(rows: readonly ScannedRepository[]): ScannedRepository[] {
  const families = Map.groupBy(rows, (row) => row.gitDirectory ?? row);
  return rows.map((row) => {
    const family = families.get(row.gitDirectory ?? row)!;
    const isFirst = row === family[0];
    const unpushed = row.unpushed.filter(({ branch, ref, worktree, landed }) => {
      if (landed) return false;
      if (branch === null) return isFirst || !(ref ?? worktree);
      return row === (family.find((member) => member.branch === branch) ?? family[0]);
    });
    const stash = isFirst ? row.stash : 0;
    const needs = row.needs.filter((need) =>
      need === "unpushed" ? unpushed.length : need !== "stash" || stash
    );
    return { ...row, unpushed, stash, needs };
  });
}

function holderOf(work: UnpushedBranch): string {
  const { ref, worktree } = work;
  if (ref) return printableName(ref.replace(/^refs\/tags\//, "tag "));
  return branchOf(work) ?? (worktree ? `HEAD of ${printableName(worktree)}` : "HEAD");
}

function branchCell(row: ScannedRepository): string {
  return row.bare ? "(bare)" : branchOf(row) ?? (row.error ? "" : "(detached)");
}

function needWords(row: ScannedRepository, paint: Paint, cells: number): string[] {
  const { counts, unpushed, stash, operation, upstream, error } = row;
  const files = (["conflicted", "staged", "unstaged", "untracked"] as const)
    .flatMap((kind) => counts?.[kind] ? paint("red", `${counts[kind]} ${kind}`) : []);
  const commits = unpushed.slice(0, NAMED_BRANCHES).map((each) =>
    `${each.commits} ${each.doubt ? "maybe " : ""}unpushed on ${
      shorten(holderOf(each), Math.max(8, cells - 18))
    }`
  );
  const more = unpushed.length - commits.length;
  const words = [
    error && paint("alert", /^not (?:scanned|fetched)/.exec(error)?.[0] ?? "error"),
    ...files,
    ...[...commits, more > 0 && `unpushed on ${more} more`].map((text) =>
      text && paint("red", text)
    ),
    stash > 0 && paint("yellow", plural(stash, "stash", "stashes")),
    operation && paint("yellow", operationWords({ ...operation, branch: null, step: null })),
    !!upstream?.behind && paint("yellow", `${upstream.behind} behind`),
  ].filter((text) => typeof text === "string");
  return words.length ? words : [paint("green", "ok")];
}
