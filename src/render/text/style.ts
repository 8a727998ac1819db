import { escapeCharacter } from "../../porcelain/quoting.ts";

export const COLOURS = {
  bold: "1",
  dim: "2",
  red: "31",
  green: "32",
  yellow: "33",
  blue: "34",
  magenta: "35",
  cyan: "36",
  alert: "1;31",
  directory: "1;34",
} as const;

export type Colour = keyof typeof COLOURS;

/** Where output for people goes. */
export interface Display {
  readonly paint: Paint;
  /** `null` in a pipe. */
  readonly columns: number | null;
  readonly now: number;
}

export type Paint = (colour: Colour | undefined, text: string) => string;

export const NO_PAINT: Paint = (_, text) => text;

export const ANSI_PAINT: Paint = (colour, text) =>
  colour && text ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;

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
