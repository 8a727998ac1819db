import type { ChangedEntry, PorcelainRecord } from "./records.ts";

/**
 * Reads one record of a porcelain version into `records`. In NUL-ended input the source of a
 * rename is the next record: the reader then returns the entry that is waiting for it.
 */
export type RecordReader = (
  text: string,
  nulEnded: boolean,
  records: PorcelainRecord[],
) => ChangedEntry | void;

export const COLOUR_CODES = /\x1b\[[\d;:]*[mK]/g;
