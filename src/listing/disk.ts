// The `ls` half: names, types, details and order.
import { pathError } from "../base/errors.ts";
import { compareNames } from "../base/names.ts";
import { readTextIfPresent } from "../base/files.ts";
import { environmentVariable } from "../base/variables.ts";
import { hasPermission } from "../base/permissions.ts";
import type { FileDetails, ListEntry, ListOptions } from "./report.ts";

export interface DiskEntry {
  readonly name: string;
  readonly type: ListEntry["type"];
  /** Where Deno finds it; absent for what is deleted or has a name that Deno cannot express. */
  readonly location?: string;
  readonly deleted?: true;
  info?: Deno.FileInfo;
}

export function typeOf(entry: Omit<Deno.DirEntry, "name">): ListEntry["type"] {
  if (entry.isSymlink) return "symlink";
  return entry.isDirectory ? "directory" : entry.isFile ? "file" : "other";
}

export function readDirectory(location: string, shownAs: string): DiskEntry[] {
  const prefix = location.endsWith("/") ? location : `${location}/`;
  try {
    return Array.from(
      Deno.readDirSync(location),
      (entry) => ({ name: entry.name, type: typeOf(entry), location: prefix + entry.name }),
    );
  } catch (error) {
    throw pathError("open directory", shownAs, error);
  }
}

export function sortItems<T extends DiskEntry>(items: T[], options: ListOptions): T[] {
  const byName = nameOrder();
  const rank = ({ info }: DiskEntry): number =>
    (options.sort === "time" ? info?.mtime?.getTime() : options.sort === "size" ? info?.size : 0) ??
      0;
  items.sort((a, b) => rank(b) - rank(a) || byName(a.name, b.name));
  return options.reverse ? items.reverse() : items;
}

let collated: ((a: string, b: string) => number) | undefined;

/** Bytes in the C locale, as in ls. Elsewhere Unicode's collation stands in for the C library's. */
function nameOrder(): (a: string, b: string) => number {
  const locale = ["LC_ALL", "LC_COLLATE", "LANG"].map(environmentVariable).find(Boolean);
  const language = /^[a-z]{2,3}(?=$|[_.@])/.exec(locale ?? "")?.[0];
  if (!language) return compareNames;
  const compare = collated ??= new Intl.Collator(language, { ignorePunctuation: true }).compare;
  return (a, b) => compare(a, b) || compareNames(a, b);
}

export function detailsOf(location: string, info: Deno.FileInfo): FileDetails {
  return {
    mode: modeText(info),
    links: info.nlink ?? 1,
    owner: accountName("/etc/passwd", info.uid, ownName(info.uid)),
    group: accountName("/etc/group", info.gid),
    size: info.size,
    modified: info.mtime?.toJSON() ?? null,
    ...info.isSymlink && linkTarget(location),
  };
}

function linkTarget(location: string): { target?: string } {
  try {
    return { target: Deno.readLinkSync(location) };
  } catch {
    return {}; // It is not UTF-8, or the link has just gone.
  }
}

function modeText(info: Deno.FileInfo): string {
  const mode = info.mode ?? 0;
  const type = info.isDirectory ? "d" : info.isSymlink ? "l" : "-pc-d-b---l-s---"[mode >> 12 & 15];
  const triple = (shift: number, specialBit: number, special: string): string => {
    const bits = mode >> shift;
    const execute = mode & specialBit ? special[bits & 1] : bits & 1 ? "x" : "-";
    return `${bits & 4 ? "r" : "-"}${bits & 2 ? "w" : "-"}${execute}`;
  };
  return type + triple(6, 0o4000, "Ss") + triple(3, 0o2000, "Ss") + triple(0, 0o1000, "Tt");
}

/** macOS keeps its users out of /etc/passwd, and so does a company's directory. */
function ownName(uid: number | null): string | undefined {
  return hasPermission("sys") && uid === Deno.uid() ? environmentVariable("USER") : undefined;
}

const accounts = new Map<string, Map<string, string>>();

function accountName(file: string, id: number | null, fallback?: string): string {
  if (id === null) return "-";
  if (!accounts.has(file)) accounts.set(file, readAccounts(file));
  return accounts.get(file)?.get(`${id}`) ?? fallback ?? `${id}`;
}

function readAccounts(file: string): Map<string, string> {
  try {
    const rows = (readTextIfPresent(file) ?? "").split("\n").map((line) => line.split(":"));
    return new Map(rows.reverse().map(([name = "", , id = ""]) => [id, name.toWellFormed()]));
  } catch {
    return new Map(); // Numbers will do.
  }
}
