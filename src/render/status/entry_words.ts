import { exactName, exactPath } from "../../base/names.ts";
import { relativeTo } from "../../base/paths.ts";
import type { StatusEntry, SubmoduleFlags } from "../../porcelain/records.ts";
import { printableName } from "../text/style.ts";

/** One entry as seen from one side, such as `renamed` and `a → b`. Untracked ones have no label. */
export function entryWords(
  entry: StatusEntry,
  side: string,
  prefix: string,
): { label: string; name: string } {
  const shown = (path: string): string => printableName(relativeTo(prefix, path));
  const path = shown(exactPath(entry));
  if (entry.kind === "unmerged") {
    return { label: entry.conflict.replaceAll("-", " ").padEnd(15), name: path };
  }
  if (entry.kind !== "changed") return { label: "", name: path };
  const change = (side === "staged" ? entry.staged : entry.unstaged ?? entry.staged) ?? "";
  const from = (change === "renamed" || change === "copied") &&
    exactName(entry.from, entry.fromBase64);
  const source = from ? `${shown(from)} → ` : "";
  const note = side === "unstaged" && entry.submodule ? submoduleNote(entry.submodule) : "";
  return {
    label: (change === "type-changed" ? "new type" : change).padEnd(8),
    name: source + path + note,
  };
}

function submoduleNote({ commitChanged, modified, untracked }: SubmoduleFlags): string {
  const notes = [
    commitChanged && "another commit",
    modified && "changes",
    untracked && "untracked files",
  ];
  return notes.some(Boolean) ? ` (submodule: ${notes.filter(Boolean).join(", ")})` : "";
}
