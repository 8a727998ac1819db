import { GitgaugeError } from "../base/errors.ts";

/** Thrown by code that sees one record; the parser adds where in the input it was. */
export class BadRecord extends Error {}

export function malformed(reason: string, offset: number): GitgaugeError {
  return new GitgaugeError("malformed-input", `bad input at byte offset ${offset}: ${reason}`, {
    offset,
  });
}
