// Joins what is on the disk with what git says.
import { exactName, nameFields, toLossyText } from "../base/names.ts";
import { join, relativeTo } from "../base/paths.ts";
import { detailsOf, type DiskEntry } from "./disk.ts";
import { markOf, markOfTarget } from "./marks.ts";
import type { ListEntry, ListOptions } from "./report.ts";
import type { DirectoryStatus } from "./directory_status.ts";
import { IGNORED, type StateNode, UNMARKED } from "./state_tree.ts";

/** Adds the names that only git knows: those deleted, and those that Deno skips or mangles. */
export function withNamesFromGit(
  onDisk: DiskEntry[],
  { node }: DirectoryStatus,
  options: ListOptions,
): DiskEntry[] {
  const known = [...node?.children ?? []]
    .filter(([name, child]) => !name.isWellFormed() || (options.deleted && child.hasDeletion));
  if (known.length === 0) return onDisk;
  const present = new Set(onDisk.map(({ name }) => node?.find(name)));
  const added = known.flatMap(([name, child]): DiskEntry[] => {
    if (present.has(child)) return [];
    const type = typeInGit(child);
    if (!name.isWellFormed() && !isAllDeleted(child)) return [{ name, type }];
    return options.deleted && child.hasDeletion ? [{ name, type, deleted: true }] : [];
  });
  const mangled = new Set(
    added.flatMap(({ name }) => name.isWellFormed() ? [] : toLossyText(name)),
  );
  return [...onDisk.filter(({ name }) => !mangled.has(name) || node?.find(name)), ...added];
}

function isAllDeleted(node: StateNode): boolean {
  const { clean, untracked, ignored, conflicted } = node.contains;
  return clean + untracked + ignored + conflicted === 0 &&
    /D/.test(node.mark("directory").xy ?? "");
}

function typeInGit({ isDirectory, own }: StateNode): ListEntry["type"] {
  const modes = own?.kind === "changed" ? Object.values(own.modes ?? {}) : [];
  const mode = modes.findLast((each) => each !== "000000");
  return isDirectory || mode === "160000" ? "directory" : mode === "120000" ? "symlink" : "file";
}

export interface ParentDirectory {
  /** The directory that holds the entry, as reached from the current one. */
  readonly directory: string;
  readonly status: DirectoryStatus;
}

/** `key` is the entry's name in its directory, which an operand's own name need not be. */
export function describeEntry(
  item: DiskEntry,
  key: string,
  path: string,
  { directory, status }: ParentDirectory,
  options: ListOptions,
): ListEntry {
  const node = key === "." ? status.node : status.node?.find(key);
  const inherited = status.isIgnored && key !== ".." && key !== ".git" ? IGNORED : UNMARKED;
  const { state, xy } = node?.mark(item.type) ?? inherited;
  const { name, type, info, location } = item;
  const entry: { -readonly [Key in keyof ListEntry]: ListEntry[Key] } = path.isWellFormed()
    ? { name, path, type, state, xy }
    : { ...nameFields("name", name), ...nameFields("path", path), type, state, xy };
  if (node?.own?.kind === "changed" && node.own.from !== undefined) {
    const from = relativeTo(status.prefix, exactName(node.own.from, node.own.fromBase64));
    Object.assign(entry, nameFields("from", join(directory, from)));
  }
  if (type === "directory") entry.contains = node?.contains ?? NOTHING;
  if (item.deleted) entry.deleted = true;
  if (options.long && info && location) entry.details = detailsOf(location, info);
  if (options.classify) {
    const showsTarget = location && entry.details?.target !== undefined;
    entry.mark = showsTarget ? markOfTarget(location) : markOf(item);
  }
  return entry;
}

const NOTHING = { conflicted: 0, changed: 0, untracked: 0, ignored: 0, clean: 0 };

export function isWanted(entry: ListEntry, options: ListOptions): boolean {
  if (entry.state === "ignored" && options.ignored === false) return false;
  if (!options.changed) return true;
  return ["changed", "conflicted", "untracked"].includes(entry.state) ||
    (entry.repository !== undefined && entry.repository.clean !== true);
}
