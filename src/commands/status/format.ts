import type { WorkTree } from "../../git/files/git_directory.ts";
import type { Chunk } from "../../render/printer.ts";
import type { StatusPrinter } from "../../render/status/printer.ts";
import type { ReadOptions } from "../../status/read.ts";
import type { AnySummary } from "../../status/report.ts";

export interface Format {
  readonly defaults?: ReadOptions;
  /** The repository is `null` for saved output. */
  printerFor(repository: WorkTree | null): StatusPrinter | Promise<StatusPrinter>;
  /** What follows the status. */
  appendix?(summary: AnySummary): Promise<Chunk[]>;
}
