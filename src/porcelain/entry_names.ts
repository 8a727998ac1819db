// Gives freshly parsed entries the public form of their names.
import { nameFields } from "../base/names.ts";
import { BadRecord } from "./malformed.ts";
import type { ChangedEntry, StatusEntry } from "./records.ts";

/** Takes an entry whose `path` is still exact. */
export function withPublicPath<Entry extends StatusEntry>(entry: Entry): Entry {
  if (entry.path === "") throw new BadRecord("an entry has no path");
  return entry.path.isWellFormed() ? entry : { ...entry, ...nameFields("path", entry.path) };
}

export function withRenameSource(entry: ChangedEntry, from: string): ChangedEntry {
  if (from === "") throw new BadRecord("a rename has no source");
  return { ...entry, ...nameFields("from", from) };
}

export function untrackedEntry(mark: string, path: string): StatusEntry {
  return withPublicPath(
    mark === "?" ? { kind: "untracked", path, xy: "??" } : { kind: "ignored", path, xy: "!!" },
  );
}
