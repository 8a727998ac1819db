// Tells the porcelain versions apart, and names what was given instead of either.
import { COLOUR_CODES, type RecordReader } from "./record_reader.ts";
import { BadRecord } from "./malformed.ts";
import { readV1, V1_ENTRY } from "./v1.ts";
import { readV2 } from "./v2.ts";

const LONG_FORMAT =
  /^(?:# )?(?:On branch |HEAD detached |Not currently on |(?:interactive )?rebase in progress|Changes |Untracked files|Your branch |nothing to commit)/;

export function detectReader(firstRecord: string): RecordReader {
  const text = firstRecord.replace(COLOUR_CODES, "");
  if (text.startsWith("## ") || V1_ENTRY.test(text)) return readV1;
  if (/^(?:[12u?!] |# [a-z])/.test(text) && !LONG_FORMAT.test(text)) return readV2;
  throw new BadRecord(whatItIs(text));
}

function whatItIs(text: string): string {
  if (LONG_FORMAT.test(text)) {
    return "this is the long format of git status; save it with --porcelain";
  }
  if (/^[MTADRCm] [^ ]/.test(text)) {
    return "the first line has lost its leading space (was the output trimmed?), " +
      "and that space is what tells staged from unstaged";
  }
  if (/^(?:fatal|error|warning): /.test(text)) {
    return `this is a message from git, not a status: ${text.slice(0, 200).toWellFormed()}`;
  }
  if (/^\s/.test(text)) return "the line is indented, and its first two columns are the status";
  return "not the output of git status --porcelain or --short (the long format cannot be read)";
}
