import { type Comparison, countedComparison, uncountedComparison } from "../base/comparison.ts";
import { exactName, nameFields } from "../base/names.ts";
import {
  type ChangedEntry,
  DETACHED,
  type HeaderRecord,
  NO_COMMIT,
  NOT_COUNTED,
  type PorcelainRecord,
  type StatusEntry,
} from "../porcelain/records.ts";
import { type ChangeCounts, type EntryKind, isOfKind, type StatusSummary } from "./report.ts";

/** Sums up records as they pass, and keeps none of them. */
export class SummaryBuilder {
  readonly #headers = new Map<HeaderRecord["name"], string>();
  readonly #counts = { staged: 0, unstaged: 0, untracked: 0, conflicted: 0, ignored: 0 };
  readonly #changes = { added: 0, modified: 0, deleted: 0, renamed: 0 };
  readonly lines = { staged: { added: 0, deleted: 0 }, unstaged: { added: 0, deleted: 0 } };
  readonly #only: readonly EntryKind[] | undefined;

  constructor(only?: readonly EntryKind[]) {
    this.#only = only;
  }

  /** Returns the entries to be shown. */
  add(records: readonly PorcelainRecord[]): StatusEntry[] {
    const entries: StatusEntry[] = [];
    for (const record of records) {
      if (record.kind === "header") {
        this.#headers.set(record.name, exactName(record.value, record.valueBase64));
        continue;
      }
      if (record.kind !== "changed") {
        this.#counts[record.kind === "unmerged" ? "conflicted" : record.kind]++;
      } else {
        if (record.staged) this.#counts.staged++;
        if (record.unstaged) this.#counts.unstaged++;
        this.#changes[overallChange(record)]++;
        if (record.lines) this.#addLines(record.lines);
      }
      if (!this.#only || this.#only.some((kind) => isOfKind(record, kind))) entries.push(record);
    }
    return entries;
  }

  /** All that the records tell. The rest is as it is where nothing more is known. */
  summary(): StatusSummary<null> {
    const name = this.#headers.get("branch.head");
    const id = this.#headers.get("branch.oid");
    const { staged, unstaged, untracked, conflicted } = this.#counts;
    const attachment = name === DETACHED ? "detached" : id === NO_COMMIT ? "unborn" : "branch";
    return {
      root: null,
      head: {
        ...nameFields("branch", name === DETACHED ? null : name ?? null),
        commit: id === NO_COMMIT ? null : id ?? null,
      },
      headState: name === undefined ? "unknown" : attachment,
      upstream: this.#upstream(id === NO_COMMIT),
      operation: null,
      stash: Number(this.#headers.get("stash") ?? 0),
      shallow: false,
      fetchedAt: null,
      clean: staged + unstaged + untracked + conflicted === 0,
      complete: true,
      counts: { ...this.#counts },
      changes: { ...this.#changes },
      warnings: [],
    };
  }

  #addLines(lines: NonNullable<ChangedEntry["lines"]>): void {
    for (const side of ["staged", "unstaged"] as const) {
      this.lines[side].added += lines[side]?.added ?? 0;
      this.lines[side].deleted += lines[side]?.deleted ?? 0;
    }
  }

  #upstream(isUnborn: boolean): Comparison | null {
    const name = this.#headers.get("branch.upstream");
    const counts = this.#headers.get("branch.ab");
    if (name === undefined) return null;
    // Before the first commit git prints no counts either, though nothing need be gone.
    if (counts === undefined) return uncountedComparison(name, isUnborn ? "unknown" : "gone");
    if (counts === NOT_COUNTED) return uncountedComparison(name, "unknown");
    const [ahead = 0, behind = 0] = counts.split(" ").map((count) => Number(count.slice(1)));
    return countedComparison(name, ahead, behind);
  }
}

function overallChange({ staged, unstaged }: ChangedEntry): keyof ChangeCounts {
  if (staged === "deleted" || unstaged === "deleted") return "deleted";
  if (staged === "added" || staged === "copied" || unstaged === "added" || unstaged === "copied") {
    return "added";
  }
  return staged === "renamed" || unstaged === "renamed" ? "renamed" : "modified";
}
