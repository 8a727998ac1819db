import type { ByteSource } from "../porcelain/encoding.ts";
import { parseSaved } from "../porcelain/saved.ts";
import type { OnEntries } from "./read.ts";
import type { EntryKind, StatusSummary } from "./report.ts";
import { Tally } from "./tally.ts";

/** The status that saved output describes. */
export async function readSavedStatus(
  source: ByteSource,
  only: readonly EntryKind[] | undefined,
  onEntries: OnEntries,
): Promise<StatusSummary<null>> {
  const tally = new Tally(only);
  for await (const records of parseSaved(source)) await onEntries(tally.add(records), null);
  return tally.summary();
}
