import { nameFields } from "../base/names.ts";
import { COLOUR_CODES, type RecordReader } from "./record_reader.ts";
import { untrackedEntry, withPublicPath, withRenameSource } from "./entry_names.ts";
import { BadRecord } from "./malformed.ts";
import { unquote } from "./quoting.ts";
import {
  type ChangedEntry,
  changeOf,
  CONFLICTS,
  DETACHED,
  type HeaderRecord,
  NO_COMMIT,
  NOT_COUNTED,
  type StatusEntry,
} from "./records.ts";

/** `m` and `?` are the short format's letters for a submodule with changes or untracked files. */
export const V1_ENTRY = /^(?:\?\?|!!|[ADU]U|U[AD]|[MTADRC][ MTADRCm?]| [MTADRCm?]) /;

const RENAME = /^("(?:[^"\\]|\\.)*"|.+?) -> (.+)$/s;
const BRANCH_LINE = /^## (No commits yet on |Initial commit on )?([^ ]+)(?: \[(.+)\])?$/s;

export const readV1: RecordReader = (record, nulEnded, records) => {
  // Names with spaces are quoted on a line, so spaces at its end are a terminal's padding.
  const text = nulEnded ? withoutColouredCode(record) : withoutTrailingBlanks(record);
  if (text.startsWith("## ")) return void records.push(...branchHeaders(text));
  if (!V1_ENTRY.test(text)) throw new BadRecord("not a porcelain v1 record");
  const code = text.slice(0, 2);
  const rest = text.slice(3);
  if (!/[RC]/.test(code)) return void records.push(entry(code, nulEnded ? rest : unquote(rest)));
  if (nulEnded) return changed(code, rest);
  const [, from, path] = RENAME.exec(rest) ?? [];
  if (!from || !path) throw new BadRecord("a rename has no ' -> ' between its paths");
  records.push(withRenameSource(changed(code, unquote(path)), unquote(from)));
};

function withoutTrailingBlanks(line: string): string {
  let end = line.length;
  while (line[end - 1] === " " || line[end - 1] === "\t") end--;
  return line.slice(0, end);
}

/** `git status -sz` can colour the code; an escape after it belongs to the name. */
function withoutColouredCode(record: string): string {
  const code = /^(?:(?:\x1b\[[\d;]*m)*[^\x1b]){3}/.exec(record)?.[0] ?? "";
  const plain = code.replace(COLOUR_CODES, "");
  return plain === "## " ? record.replace(COLOUR_CODES, "") : plain + record.slice(code.length);
}

function entry(xy: string, path: string): StatusEntry {
  if (xy === "??" || xy === "!!") return untrackedEntry(xy.charAt(0), path);
  const conflict = CONFLICTS.get(xy);
  if (!conflict) return changed(xy, path);
  return withPublicPath({ kind: "unmerged", path, xy, conflict, submodule: null });
}

function changed(code: string, path: string): ChangedEntry {
  const xy = code.replace(" ", ".").replace(/[m?]/, "M");
  const submodule = { commitChanged: false, modified: code[1] === "m", untracked: code[1] === "?" };
  return withPublicPath({
    kind: "changed",
    path,
    xy,
    staged: changeOf(xy.charAt(0)),
    unstaged: changeOf(xy.charAt(1)),
    submodule: submodule.modified || submodule.untracked ? submodule : null,
  });
}

function header(name: HeaderRecord["name"], value: string): HeaderRecord {
  return { kind: "header", name, ...nameFields("value", value) };
}

function branchHeaders(line: string): HeaderRecord[] {
  if (line === "## HEAD (no branch)") return [header("branch.head", DETACHED)];
  const [, unborn, names = "", tracking] = BRANCH_LINE.exec(line) ?? [];
  const [branch, upstream] = names.split("...");
  if (!branch || upstream === "" || (tracking && !upstream)) throw unknownBranchLine();
  return [
    ...unborn ? [header("branch.oid", NO_COMMIT)] : [],
    header("branch.head", branch),
    ...upstream ? [header("branch.upstream", upstream)] : [],
    ...upstream && tracking !== "gone" ? [header("branch.ab", aheadBehind(tracking))] : [],
  ];
}

function aheadBehind(tracking: string | undefined): string {
  if (tracking === undefined) return "+0 -0";
  if (tracking === "different") return NOT_COUNTED;
  const counts = /^(?:ahead (\d+)(?:, (?=b)|$))?(?:behind (\d+))?$/.exec(tracking);
  if (!counts) throw unknownBranchLine();
  return `+${counts[1] ?? 0} -${counts[2] ?? 0}`;
}

function unknownBranchLine(): BadRecord {
  return new BadRecord("unknown '##' line; git translates it in --short, but not in --porcelain");
}
