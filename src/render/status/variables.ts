// The formats that a shell sources, and zsh-git-prompt's line.
import { exactName } from "../../base/names.ts";
import { quoteFish, quotePosix } from "../../base/shell_quote.ts";
import { DETACHED } from "../../porcelain/records.ts";
import type { AnySummary, ChangeCounts, Counts } from "../../status/report.ts";

/** `null` and `undefined` are unset. */
export type ShellVariables = Readonly<Record<string, string | number | null | undefined>>;

type PartlyKnown = Partial<Omit<AnySummary, "counts" | "changes">> & {
  readonly counts?: Partial<Counts>;
  readonly changes?: Partial<ChangeCounts>;
};

/** Without a summary, all are unset. */
export function envVariables(summary: PartlyKnown | null, tag: string | null): ShellVariables {
  const { head, upstream, counts, changes, operation } = summary ?? {};
  return {
    GITGAUGE_REPOSITORY: summary && 1,
    GITGAUGE_BRANCH: exactName(head?.branch, head?.branchBase64),
    GITGAUGE_COMMIT: head?.commit,
    GITGAUGE_TAG: tag,
    GITGAUGE_UPSTREAM: exactName(upstream?.name, upstream?.nameBase64),
    GITGAUGE_UPSTREAM_STATE: upstream?.state,
    GITGAUGE_AHEAD: upstream?.ahead,
    GITGAUGE_BEHIND: upstream?.behind,
    GITGAUGE_STAGED: counts?.staged,
    GITGAUGE_UNSTAGED: counts?.unstaged,
    GITGAUGE_UNTRACKED: counts?.untracked,
    GITGAUGE_CONFLICTED: counts?.conflicted,
    GITGAUGE_ADDED: changes?.added,
    GITGAUGE_MODIFIED: changes?.modified,
    GITGAUGE_DELETED: changes?.deleted,
    GITGAUGE_RENAMED: changes?.renamed,
    GITGAUGE_STASH: summary?.stash,
    GITGAUGE_OPERATION: operation?.kind,
    GITGAUGE_STEP: operation?.step,
    GITGAUGE_TOTAL: operation?.total,
    GITGAUGE_INCOMPLETE: summary?.complete === false ? 1 : null,
  };
}

/** The sums of both sides, if lines were counted. */
export function lineVariables(summary: AnySummary | null): ShellVariables {
  const lines = summary?.lines;
  return {
    GITGAUGE_LINES_ADDED: lines && lines.staged.added + lines.unstaged.added,
    GITGAUGE_LINES_DELETED: lines && lines.staged.deleted + lines.unstaged.deleted,
  };
}

const FLY_UPSTREAM = { even: 0, ahead: 1, behind: -1, diverged: 2, gone: null, unknown: null };

export function flyVariables(summary: AnySummary | null): ShellVariables {
  const { head, headState, upstream, counts } = summary ?? {};
  const flag = (count: number | undefined): 1 | null => count ? 1 : null;
  return {
    GSF_REPOSITORY: summary && 1,
    GSF_BRANCH: headState === "detached" ? DETACHED : exactName(head?.branch, head?.branchBase64),
    GSF_DIRTY: flag(counts && counts.unstaged + counts.conflicted + counts.untracked),
    GSF_STAGED: flag(counts && counts.staged + counts.conflicted),
    GSF_STASH: flag(summary?.stash),
    GSF_UPSTREAM: upstream && FLY_UPSTREAM[upstream.state],
  };
}

/** Statements end in ";" so that they survive an unquoted `eval $(…)`. */
export function assignments(variables: ShellVariables, shell: string, exported: boolean): string {
  // Nushell evaluates no text: it takes a record, for `from json | load-env`.
  if (shell === "nu") {
    const values = Object.entries(variables).map((
      [name, value],
    ) => [name, `${value ?? ""}`.toWellFormed()]);
    return `${JSON.stringify(Object.fromEntries(values))}\n`;
  }
  const isFish = shell === "fish";
  const names = Object.keys(variables);
  const set = names.flatMap((name) => {
    const value = variables[name];
    if (value === null || value === undefined) return [];
    const word = typeof value === "number" ? value : (isFish ? quoteFish : quotePosix)(value);
    return isFish
      ? `set -g${exported ? "x" : ""} ${name} ${word}`
      : `${exported ? "export " : ""}${name}=${word}`;
  });
  // Erasing what is not set counts as a failure in fish.
  const statements = isFish
    ? [...names.map((name) => `set -eg ${name}`), ...set, "true"]
    : [`unset ${names.join(" ")}`, ...set];
  return statements.map((statement) => `${statement};\n`).join("");
}

export function zshGitPromptLine({ head, upstream, counts }: AnySummary, shortId: string): string {
  return [
    exactName(head.branch, head.branchBase64) ?? `:${shortId}`,
    upstream?.ahead ?? 0,
    upstream?.behind ?? 0,
    counts.staged,
    counts.conflicted,
    counts.unstaged,
    counts.untracked,
  ].join(" ");
}
