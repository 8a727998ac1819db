import { nameFields } from "../base/names.ts";
import type { RecordReader } from "./record_reader.ts";
import { untrackedEntry, withPublicPath, withRenameSource } from "./entry_names.ts";
import { BadRecord } from "./malformed.ts";
import { unquote } from "./quoting.ts";
import {
  type ChangedEntry,
  changeOf,
  CONFLICTS,
  type HeaderRecord,
  type SubmoduleFlags,
  type UnmergedEntry,
} from "./records.ts";

// Written out, because V8 runs a counted repetition as a loop and these as straight code.
const MODE = "[0-7]".repeat(6);
const SHA_1 = "[0-9a-f]".repeat(40);
const ID = `${SHA_1}(?:[0-9a-f]{24})?`;
const SUBMODULE = "(?:N\\.\\.\\.|S[C.][M.][U.])";
const CHANGED = new RegExp(
  `^[12] [.MTADRC][.MTADRC] ${SUBMODULE} ${MODE} ${MODE} ${MODE} ${ID} ${ID} `,
);
/** Nearly every entry is a plain file with SHA-1 ids, and one match then tells most of its fields. */
const USUAL = new RegExp(
  `^1 [.MTADRC][.MTADRC] N\\.\\.\\. 100644 100644 100644 ${SHA_1} ${SHA_1} `,
);
const UNMERGED = new RegExp(
  `^u (..) (${SUBMODULE}) ${`(${MODE}) `.repeat(4)}${`(${ID}) `.repeat(3)}`,
);

const HEADER_VALUES: Readonly<Record<HeaderRecord["name"], RegExp>> = {
  "branch.oid": /^(?:[0-9a-f]{40}|[0-9a-f]{64}|\(initial\))$/,
  "branch.head": /^[^ ]+$/,
  "branch.upstream": /^[^ ]+$/,
  "branch.ab": /^(?:\+\d+ -\d+|\+\? -\?)$/,
  "stash": /^\d+$/,
};

export const readV2: RecordReader = (text, nulEnded, records) => {
  const type = text[1] === " " ? text[0] : undefined;
  switch (type) {
    case "1":
      return void records.push(changed(text, nulEnded));
    case "2":
      if (nulEnded) return renamed(text, nulEnded);
      return void records.push(renamedOnOneLine(text));
    case "u":
      return void records.push(unmerged(text, nulEnded));
    case "?":
    case "!":
      return void records.push(untrackedEntry(type, pathFrom(text, 2, nulEnded)));
    case "#":
      return void records.push(...header(text));
    default:
      throw new BadRecord("not a porcelain v2 record");
  }
};

function pathFrom(text: string, start: number, nulEnded: boolean): string {
  return nulEnded ? text.slice(start) : unquote(text.slice(start));
}

function submoduleFlags(field: string): SubmoduleFlags | null {
  if (field[0] === "N") return null;
  return {
    commitChanged: field[1] === "C",
    modified: field[2] === "M",
    untracked: field[3] === "U",
  };
}

/** Once the pattern has matched, each field lies at a known column. */
function endOfIds(text: string): number {
  if (!CHANGED.test(text)) throw new BadRecord("a changed entry has missing or invalid fields");
  return text.indexOf(" ", text[71] === " " ? 112 : 136);
}

function changed(text: string, nulEnded: boolean, pathStart?: number): ChangedEntry {
  const isUsual = USUAL.test(text);
  const idsEnd = isUsual ? 112 : endOfIds(text);
  const headEnd = isUsual || text[71] === " " ? 71 : 95;
  return withPublicPath({
    kind: "changed",
    path: pathFrom(text, pathStart ?? idsEnd + 1, nulEnded),
    xy: text.slice(2, 4),
    staged: changeOf(text[2]!),
    unstaged: changeOf(text[3]!),
    submodule: isUsual ? null : submoduleFlags(text.slice(5, 9)),
    modes: isUsual
      ? { head: "100644", index: "100644", worktree: "100644" }
      : { head: text.slice(10, 16), index: text.slice(17, 23), worktree: text.slice(24, 30) },
    objects: { head: text.slice(31, headEnd), index: text.slice(headEnd + 1, idsEnd) },
  });
}

function renamed(text: string, nulEnded: boolean): ChangedEntry {
  const scoreStart = endOfIds(text) + 1;
  const score = /^[RC](100|\d\d?) /.exec(text.slice(scoreStart));
  if (!score) throw new BadRecord("a rename has no valid score");
  return { ...changed(text, nulEnded, scoreStart + score[0].length), score: Number(score[1]) };
}

function renamedOnOneLine(text: string): ChangedEntry {
  const tab = text.indexOf("\t");
  if (tab === -1) throw new BadRecord("a rename has no tab between its paths; was it made spaces?");
  return withRenameSource(renamed(text.slice(0, tab), false), unquote(text.slice(tab + 1)));
}

function unmerged(text: string, nulEnded: boolean): UnmergedEntry {
  const fields = UNMERGED.exec(text);
  const conflict = fields && CONFLICTS.get(fields[1]!);
  if (!conflict) throw new BadRecord("an unmerged entry has missing or invalid fields");
  return withPublicPath({
    kind: "unmerged",
    path: pathFrom(text, fields[0].length, nulEnded),
    xy: fields[1]!,
    conflict,
    submodule: submoduleFlags(fields[2]!),
    modes: { base: fields[3]!, ours: fields[4]!, theirs: fields[5]!, worktree: fields[6]! },
    objects: { base: fields[7]!, ours: fields[8]!, theirs: fields[9]! },
  });
}

function header(text: string): HeaderRecord[] {
  const [, name = "", ...words] = text.split(" ");
  const value = words.filter((word) => word !== "").join(" ");
  if (!isKnownHeader(name)) return [];
  if (!HEADER_VALUES[name].test(value)) throw new BadRecord(`the ${name} header is invalid`);
  return [{ kind: "header", name, ...nameFields("value", value) }];
}

function isKnownHeader(name: string): name is HeaderRecord["name"] {
  return Object.hasOwn(HEADER_VALUES, name);
}
