// The marks of `ls -F`.
import { type DiskEntry, typeOf } from "./disk.ts";
import type { ListEntry } from "./report.ts";

type Mark = NonNullable<ListEntry["mark"]>;

export function markOf({ type, info }: Pick<DiskEntry, "type" | "info">): Mark {
  if (type === "directory") return "/";
  if (type === "symlink") return "@";
  if (info?.isFifo) return "|";
  if (info?.isSocket) return "=";
  return type === "file" && (info?.mode ?? 0) & 0o111 ? "*" : "";
}

/** The mark of what a symlink leads to. */
export function markOfTarget(link: string): Mark {
  try {
    const info = Deno.statSync(link);
    return markOf({ type: typeOf(info), info });
  } catch {
    return ""; // It dangles or loops.
  }
}
