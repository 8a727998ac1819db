// What is going on, why it has stopped, who is who, and what comes next.
import type { Operation } from "../../git/repository/operation.ts";
import type { Counts } from "../../status/report.ts";
import { wrapWords } from "../text/layout.ts";
import { type Display, printable } from "../text/style.ts";
import { branchOf } from "../text/words.ts";

type Row = readonly [label: string, text: string];

export function operationLines(
  operation: Operation,
  { conflicted: conflicts, staged }: Counts,
  { paint, columns }: Display,
): string[] {
  const rows: Row[] = [
    [operation.reason === "exec" ? "At" : "Stopped", stopWords(operation)],
    ...conflicts && operation.theirs ? sides(operation) : [],
    ["Next", nextStep(operation, conflicts, staged)],
    ["Give up", operation.kind === "bisect" ? "" : `git ${operation.kind} --abort`],
  ];
  const cells = (columns ?? Infinity) - 11;
  return [
    ...wrapWords(printable(title(operation)), columns ?? Infinity).map((line) =>
      paint("notice", line)
    ),
    ...rows.flatMap(([label, text]) =>
      wrapWords(printable(text), cells).map((line, index) =>
        `  ${paint("dim", (index ? "" : label).padEnd(7))}  ${line}`
      )
    ),
  ];
}

function title(operation: Operation): string {
  const { kind, step, total, onto, ours, theirs } = operation;
  const branch = branchOf(operation);
  const phrase = (lead: string, name: string | null): string => name ? ` ${lead} ${name}` : "";
  const what = {
    "rebase": `Rebase${phrase("of", branch)}${phrase("onto", onto)}`,
    "merge": `Merge${phrase("of", theirs)}${phrase("into", ours)}`,
    "cherry-pick": `Cherry-pick${phrase("onto", ours)}`,
    "revert": `Revert${phrase("on", ours)}`,
    "am": `Applying patches (git am)${phrase("to", ours)}`,
    "bisect": `Bisection${phrase("from", branch)}`,
  }[kind];
  return step && total ? `${what}, step ${step} of ${total}` : `${what} in progress`;
}

function stopWords({ kind, reason, at, splitting, emptyPatch }: Operation): string {
  const commit = at && `${at.commit.slice(0, 7)} ${at.subject}`;
  if (reason === "break") return "at a break";
  // git leaves the same files behind in both cases.
  if (reason === "exec") return "an exec line, whose command is running or has stopped the rebase";
  if (emptyPatch) return "at an empty patch";
  if (splitting) return `while you split ${commit ?? "a commit"}`;
  if (reason === "edit") return `to let you edit ${commit ?? "a commit"}`;
  if (reason === "conflict") {
    return `by a conflict${commit && kind !== "merge" ? ` in ${commit}` : ""}`;
  }
  return kind === "merge" ? "before committing" : commit ? `at ${commit}` : "";
}

function sides({ kind, ours, theirs, step }: Operation): Row[] {
  const replayed = kind === "rebase" && step && step > 1
    ? ", with the commits replayed so far"
    : "";
  const role = {
    "rebase": ", the commit being replayed",
    "revert": ", the state before that commit",
  }[kind as string] ?? "";
  return [["Us", `${ours}${replayed}`], ["Them", `${theirs}${role}`]];
}

function nextStep(
  { kind, reason, splitting, emptyPatch }: Operation,
  conflicts: number,
  staged: number,
): string {
  if (kind === "bisect") return "git bisect good, or git bisect bad; git bisect reset ends it";
  const resume = `git ${kind} --continue`;
  if (conflicts) return `resolve the conflicts, git add them, then ${resume}`;
  if (emptyPatch) return "git am --skip, or git am --allow-empty to keep it as an empty commit";
  if (kind === "cherry-pick" && staged === 0) {
    return `${resume}, or git cherry-pick --skip if that leaves nothing to commit`;
  }
  if (splitting) return `commit the parts; once the work tree is clean, ${resume}`;
  if (reason === "exec") return `if it has stopped, ${resume}`;
  if (kind === "am") return `apply the patch by hand, git add it, then ${resume}`;
  return reason === "edit" ? `git commit --amend if you wish, then ${resume}` : resume;
}
