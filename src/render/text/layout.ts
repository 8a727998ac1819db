import { unicodeWidth } from "jsr:@std/cli@1.0.32/unicode-width";
import { COLOUR_CODES } from "../../porcelain/record_reader.ts";

/** In terminal cells. Colour takes none. */
export function width(text: string): number {
  const plain = text.replace(COLOUR_CODES, "");
  return /^[ -~│├└─■…→←]*$/.test(plain) ? plain.length : unicodeWidth(plain);
}

export function padEnd(text: string, cells: number): string {
  return text + " ".repeat(Math.max(0, cells - width(text)));
}

export function padStart(text: string, cells: number): string {
  return " ".repeat(Math.max(0, cells - width(text))) + text;
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, width(text)), 0);
}

/** Cuts the middle out of uncoloured text: names tend to differ at one end or the other. */
export function shorten(text: string, cells: number, ellipsis = "…"): string {
  if (width(text) <= cells) return text;
  const mark = ellipsis.slice(0, cells);
  const take = (characters: string[], room: number): string[] =>
    characters.filter((character) => (room -= width(character)) >= 0);
  const start = take([...text], Math.ceil((cells - mark.length) / 2)).join("");
  return `${start}${mark}${
    take([...text].reverse(), cells - mark.length - width(start)).reverse().join("")
  }`;
}

/** Aligned lines. A column with nothing in it takes no room. */
export function table(
  rows: readonly (readonly string[])[],
  { gap = "  ", right = [] }: { gap?: string; right?: readonly number[] } = {},
): string[] {
  const widths = (rows[0] ?? []).map((_, column) => widest(rows.map((row) => row[column]!)));
  return rows.map((row) =>
    row.flatMap((cell, column) =>
      widths[column] ? (right.includes(column) ? padStart : padEnd)(cell, widths[column]) : []
    ).join(gap).trimEnd()
  );
}

export interface RowWithNotes {
  readonly cells: readonly string[];
  /** Each no wider than `room`, if it can be. */
  remarks(room: number): string[];
}

const BELOW = "    ";

/** Whether remarks go below their row, for lack of room beside it. */
export function isNarrow(columns: number): boolean {
  return columns < 60;
}

/** A table whose last column wraps. Gives the lines of each row. */
export function tableWithNotes(
  rows: readonly RowWithNotes[],
  columns: number,
  right: readonly number[] = [],
): string[][] {
  const leads = table(rows.map((row) => row.cells), { right });
  const margin = isNarrow(columns) ? BELOW : " ".repeat(widest(leads) + 2);
  const room = columns - margin.length;
  return rows.map((row, index) => {
    const lines = wrap(row.remarks(room), room);
    const beside = isNarrow(columns) ? "" : lines.shift() ?? "";
    return [
      (padEnd(leads[index]!, margin.length) + beside).trimEnd(),
      ...lines.map((line) => margin + line),
    ];
  });
}

/** Fills columns downwards, as many as fit, as ls does. */
export function grid(cells: readonly string[], columns: number): string[] {
  const widths = cells.map(width);
  for (let count = Math.min(cells.length, Math.floor(columns / 3)); count > 1; count--) {
    const height = Math.ceil(cells.length / count);
    const room: number[] = [];
    widths.forEach((cell, index) => {
      const column = Math.floor(index / height);
      room[column] = Math.max(room[column] ?? 0, cell + 2);
    });
    if (room.reduce((sum, each) => sum + each) - 2 > columns) continue;
    return Array.from(
      { length: height },
      (_, row) =>
        room.map((each, column) => padEnd(cells[column * height + row] ?? "", each)).join("")
          .trimEnd(),
    );
  }
  return [...cells];
}

/** Joins phrases with commas into lines no wider than `cells`, where each phrase allows. */
export function wrap(phrases: readonly string[], cells: number): string[] {
  const lines: string[] = [];
  for (const phrase of phrases) {
    const last = lines.pop();
    if (last === undefined) lines.push(phrase);
    else if (width(last) + width(phrase) + 3 <= cells) lines.push(`${last}, ${phrase}`);
    else lines.push(`${last},`, phrase);
  }
  return lines;
}
