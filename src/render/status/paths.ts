import { exactPath } from "../../base/names.ts";
import { relativeTo } from "../../base/paths.ts";
import { quote } from "../../porcelain/quoting.ts";
import type { StatusEntry } from "../../porcelain/records.ts";
import { ByteQueue } from "../printer.ts";
import type { StatusPrinter } from "./printer.ts";

export interface PathsOptions {
  readonly prefix: string;
  readonly nulEnded: boolean;
  readonly keep: (entry: StatusEntry) => boolean;
}

export function pathsPrinter({ prefix, nulEnded, keep }: PathsOptions): StatusPrinter {
  const queue = new ByteQueue();
  // Only a path that has left the index can come twice: deleted, then untracked or ignored.
  const unindexed = new Set<string>();
  const record = (entry: StatusEntry): string => {
    const path = exactPath(entry);
    if (unindexed.has(path) || !keep(entry)) return "";
    if (entry.xy === "D.") unindexed.add(path);
    return pathRecord(relativeTo(prefix, path), nulEnded);
  };
  return { add: (entries) => queue.add(entries.map(record).join("")), finish: () => queue.chunks };
}

export function countPrinter(): StatusPrinter {
  let count = 0;
  return { add: (entries) => void (count += entries.length), finish: () => [`${count}\n`] };
}

export function pathRecord(shown: string, nulEnded: boolean): string {
  if (nulEnded) return `${shown}\0`;
  // Scripts read these lines as they are, so only what a line cannot carry is quoted.
  return `${
    /^"|[\0-\x1f\x7f]/.test(shown) ? quote(shown, { nonAscii: false, spaces: false }) : shown
  }\n`;
}
