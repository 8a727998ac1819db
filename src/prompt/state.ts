// What a prompt shows.
import type { StatusSummary } from "../status/report.ts";

export type KnownStatus =
  & Pick<StatusSummary, "head" | "operation">
  & Partial<Pick<StatusSummary, "upstream" | "stash" | "counts" | "changes" | "complete">>;

/** Empty outside a repository. */
export interface PromptState {
  readonly known?: KnownStatus;
  readonly tag?: string | null;
  /** HEAD's commits that are on no remote. */
  readonly unpushed?: number;
  readonly hasRemote?: boolean;
  readonly isSparse?: boolean;
  /** Where there is no work tree. `known` then has only the branch. */
  readonly place?: "bare" | "gitdir";
  /** A newer answer is on its way. */
  readonly isStale?: boolean;
  readonly isUnscanned?: boolean;
  /** Why it was not scanned. Absent when `gitgauge.promptScan` is false. */
  readonly notice?: string;
  readonly error?: string;
}
