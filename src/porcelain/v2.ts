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
const UNMERGED = new RegExp(`^u .. ${SUBMODULE} (?:${MODE} ){4}(?:${ID} ){3}`);

const SHA_1_DIGITS = 40;
const SHA_256_DIGITS = 64;

interface Column {
  readonly start: number;
  readonly end: number;
}

function after({ end }: Column, width: number): Column {
  return { start: end + 1, end: end + 1 + width };
}

// Where the fields of a changed entry lie. Slicing them out is far faster than capturing them.
const TYPE: Column = { start: 0, end: 1 };
const XY = after(TYPE, 2);
const SUBMODULE_STATE = after(XY, 4);
const HEAD_MODE = after(SUBMODULE_STATE, 6);
const INDEX_MODE = after(HEAD_MODE, 6);
const WORKTREE_MODE = after(INDEX_MODE, 6);
const USUAL_HEAD_ID = after(WORKTREE_MODE, SHA_1_DIGITS);
const USUAL_INDEX_ID = after(USUAL_HEAD_ID, SHA_1_DIGITS);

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
      if (nulEnded) return changed(text, nulEnded, true);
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

function submoduleFlags(state: string): SubmoduleFlags | null {
  if (state[0] === "N") return null;
  return {
    commitChanged: state[1] === "C",
    modified: state[2] === "M",
    untracked: state[3] === "U",
  };
}

function field(text: string, { start, end }: Column): string {
  return text.slice(start, end);
}

function idAfter(text: string, previous: Column): Column {
  const sha1 = after(previous, SHA_1_DIGITS);
  return text[sha1.end] === " " ? sha1 : after(previous, SHA_256_DIGITS);
}

function changed(text: string, nulEnded: boolean, isRename = false): ChangedEntry {
  const isUsual = USUAL.test(text);
  if (!isUsual && !CHANGED.test(text)) {
    throw new BadRecord("a changed entry has missing or invalid fields");
  }
  const headId = isUsual ? USUAL_HEAD_ID : idAfter(text, WORKTREE_MODE);
  const indexId = isUsual ? USUAL_INDEX_ID : idAfter(text, headId);
  const score = isRename ? scoreAfter(text, indexId) : undefined;
  const entry: ChangedEntry = withPublicPath({
    kind: "changed",
    path: pathFrom(text, (score ?? indexId).end + 1, nulEnded),
    xy: field(text, XY),
    staged: changeOf(text.charAt(XY.start)),
    unstaged: changeOf(text.charAt(XY.start + 1)),
    submodule: isUsual ? null : submoduleFlags(field(text, SUBMODULE_STATE)),
    modes: isUsual ? { head: "100644", index: "100644", worktree: "100644" } : {
      head: field(text, HEAD_MODE),
      index: field(text, INDEX_MODE),
      worktree: field(text, WORKTREE_MODE),
    },
    objects: { head: field(text, headId), index: field(text, indexId) },
  });
  return score ? { ...entry, score: Number(field(text, score).slice(1)) } : entry;
}

function scoreAfter(text: string, previous: Column): Column {
  const score = /^[RC](?:100|\d\d?)(?= )/.exec(text.slice(previous.end + 1));
  if (!score) throw new BadRecord("a rename has no valid score");
  return after(previous, score[0].length);
}

function renamedOnOneLine(text: string): ChangedEntry {
  const tab = text.indexOf("\t");
  if (tab === -1) throw new BadRecord("a rename has no tab between its paths; was it made spaces?");
  return withRenameSource(changed(text.slice(0, tab), false, true), unquote(text.slice(tab + 1)));
}

function unmerged(text: string, nulEnded: boolean): UnmergedEntry {
  const [fields = ""] = UNMERGED.exec(text) ?? [];
  const [, xy = "", state = "", ...values] = fields.split(" ");
  const conflict = CONFLICTS.get(xy);
  if (!conflict) throw new BadRecord("an unmerged entry has missing or invalid fields");
  const next = (): string => values.shift() ?? "";
  return withPublicPath({
    kind: "unmerged",
    path: pathFrom(text, fields.length, nulEnded),
    xy,
    conflict,
    submodule: submoduleFlags(state),
    modes: { base: next(), ours: next(), theirs: next(), worktree: next() },
    objects: { base: next(), ours: next(), theirs: next() },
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
