import type { ByteSource } from "../porcelain/encoding.ts";
import { parseSaved } from "../porcelain/saved.ts";
import type { OnEntries } from "./read.ts";
import type { EntryKind, StatusSummary } from "./report.ts";
import { SummaryBuilder } from "./summary_builder.ts";

/** The status that saved output describes. */
export async function readSavedStatus(
  source: ByteSource,
  only: readonly EntryKind[] | undefined,
  onEntries: OnEntries,
): Promise<StatusSummary<null>> {
  const builder = new SummaryBuilder(only);
  for await (const records of parseSaved(source)) await onEntries(builder.add(records), null);
  return builder.summary();
}
