import { encodeExact } from "../../base/names.ts";
import { escapeCharacter } from "../../porcelain/quoting.ts";

const COLOURS = {
  bold: "1",
  dim: "2",
  red: "31",
  green: "32",
  yellow: "33",
  cyan: "36",
  alert: "1;31",
  notice: "1;33",
  directory: "1;34",
  // git's configuration can change these.
  heading: "1",
  branch: "1",
  upstream: "36",
  detached: "33",
  staged: "32",
  unstaged: "31",
  untracked: "35",
  conflicted: "1;31",
} as const;

export type Colour = keyof typeof COLOURS;

/** Where output for people goes. */
export interface Display {
  readonly paint: Paint;
  /** `null` in a pipe. */
  readonly columns: number | null;
  readonly rows: number | null;
  readonly hasLinks: boolean;
  readonly now: number;
}

export type Paint = (colour: Colour | undefined, text: string) => string;

export const NO_PAINT: Paint = (_, text) => text;

/** `chosen` has the parameters of other escape sequences; empty for no colour. */
export function ansiPaint(chosen: Partial<Record<Colour, string>>): Paint {
  const codes = { ...COLOURS, ...chosen };
  return (colour, text) =>
    colour && codes[colour] && text ? `\x1b[${codes[colour]}m${text}\x1b[0m` : text;
}

/** Colours and links, which take no room. */
export const ESCAPES = /\x1b\[[\d;]*m|\x1b\]8;;[^\x1b]*\x1b\\/g;

export function fileLink(path: string, text: string): string {
  const url = Array.from(encodeExact(path.startsWith("/") ? path : `/${path}`), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w./:~-]/.test(character) ? character : `%${byte.toString(16).padStart(2, "0")}`;
  }).join("");
  return `\x1b]8;;file://${url}\x1b\\${text}\x1b]8;;\x1b\\`;
}

/** Controls, bytes that are not UTF-8, and what breaks a line or reorders it. */
const UNSAFE = /[\p{Cc}\p{Surrogate}\u2028-\u202e\u2066-\u2069\ufeff]/gu;

/** Any text, made harmless to a terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escapeCharacter);
}

/** A file name, in git's quotes if it could otherwise be taken for another. */
export function printableName(name: string): string {
  if (name.search(UNSAFE) === -1 && !/^[\s"]|\s$/.test(name)) return name;
  return `"${printable(name.replace(/["\\]/g, "\\$&"))}"`;
}
