// Records back to the text that git prints.
import { exactName, exactPath } from "../base/names.ts";
import { relativeTo } from "../base/paths.ts";
import { GitgaugeError } from "../base/errors.ts";
import { quote } from "./quoting.ts";
import type { ChangedEntry, StatusEntry, SubmoduleFlags } from "./records.ts";

export interface WriteOptions {
  readonly nulEnded: boolean;
  /** `core.quotePath`. */
  readonly quotePath: boolean;
  /** Paths on lines are shown relative to this directory. */
  readonly prefix: string;
}

function pathField(path: string, options: WriteOptions, spaces: boolean): string {
  if (options.nulEnded) return path;
  return quote(relativeTo(options.prefix, path), { nonAscii: options.quotePath, spaces });
}

function sourceOf(entry: StatusEntry): string | undefined {
  return entry.kind === "changed" ? exactName(entry.from, entry.fromBase64) : undefined;
}

export function v1Code(entry: StatusEntry): string {
  return entry.xy.replace(".", " ");
}

/** The short format says what changed in a submodule; porcelain v1 only says `M`. */
export function shortCode(entry: StatusEntry): string {
  const code = v1Code(entry);
  if (entry.kind !== "changed" || !entry.submodule || !entry.unstaged) return code;
  const { commitChanged, modified, untracked } = entry.submodule;
  return code[0] + (commitChanged ? "M" : modified ? "m" : untracked ? "?" : code.charAt(1));
}

export function v1Record(code: string, entry: StatusEntry, options: WriteOptions): string {
  const path = pathField(exactPath(entry), options, true);
  const source = sourceOf(entry);
  if (source === undefined) return `${code} ${path}${options.nulEnded ? "\0" : "\n"}`;
  const from = pathField(source, options, true);
  return options.nulEnded ? `${code} ${path}\0${from}\0` : `${code} ${from} -> ${path}\n`;
}

export function v2Record(entry: StatusEntry, options: WriteOptions): string {
  const path = pathField(exactPath(entry), options, false);
  const end = options.nulEnded ? "\0" : "\n";
  if (entry.kind !== "changed" && entry.kind !== "unmerged") return `${entry.xy[0]} ${path}${end}`;
  if (!entry.modes || !entry.objects) {
    throw new GitgaugeError(
      "malformed-input",
      "porcelain v1 input has no modes or object ids, so it cannot be written as v2",
    );
  }
  const fields = [
    entry.xy,
    submoduleField(entry.submodule),
    ...Object.values(entry.modes),
    ...Object.values(entry.objects),
  ].join(" ");
  const source = sourceOf(entry);
  if (entry.kind === "unmerged") return `u ${fields} ${path}${end}`;
  if (source === undefined) return `1 ${fields} ${path}${end}`;
  const from = pathField(source, options, false);
  return `2 ${fields} ${scoreField(entry)} ${path}${options.nulEnded ? "\0" : "\t"}${from}${end}`;
}

function scoreField(entry: ChangedEntry): string {
  return `${entry.xy.includes("C") ? "C" : "R"}${entry.score}`;
}

function submoduleField(flags: SubmoduleFlags | null): string {
  if (!flags) return "N...";
  return `S${flags.commitChanged ? "C" : "."}${flags.modified ? "M" : "."}${
    flags.untracked ? "U" : "."
  }`;
}
