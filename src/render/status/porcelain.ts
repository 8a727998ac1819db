// The three formats that git prints too.
import type { Comparison } from "../../base/comparison.ts";
import { compareNames, exactName, exactPath } from "../../base/names.ts";
import { DETACHED, NO_COMMIT, NOT_COUNTED, type StatusEntry } from "../../porcelain/records.ts";
import { shortCode, v1Code, v1Record, v2Record, type WriteOptions } from "../../porcelain/write.ts";
import type { AnySummary } from "../../status/report.ts";
import { ByteQueue, slices } from "../printer.ts";
import { NO_PAINT, type Paint } from "../text/style.ts";
import type { StatusPrinter } from "./printer.ts";

export interface PorcelainOptions extends WriteOptions {
  readonly branch: boolean;
  readonly showStash: boolean;
}

export function shortPrinter(options: PorcelainOptions, paint: Paint): StatusPrinter {
  return v1Layout(options, paint, (entry) => {
    const code = shortCode(entry);
    if (entry.kind !== "changed") return paint("red", code);
    const side = (colour: "green" | "red", letter: string): string =>
      letter === " " ? letter : paint(colour, letter);
    return side("green", code.charAt(0)) + side("red", code.charAt(1));
  });
}

export function v1Printer(options: PorcelainOptions): StatusPrinter {
  return v1Layout(options, NO_PAINT, v1Code);
}

/** v2 lists conflicts after the other changes; v1 lists the two together, by path. */
function v1Layout(
  options: PorcelainOptions,
  paint: Paint,
  code: (entry: StatusEntry) => string,
): StatusPrinter {
  const tracked: { path: string; record: string }[] = [];
  const others = new ByteQueue();
  let hasConflict = false;
  return {
    add(entries) {
      let text = "";
      for (const entry of entries) {
        const record = v1Record(code(entry), entry, options);
        hasConflict ||= entry.kind === "unmerged";
        if ("submodule" in entry) tracked.push({ path: exactPath(entry), record });
        else text += record;
      }
      others.add(text);
    },
    finish(summary) {
      if (hasConflict) tracked.sort((a, b) => compareNames(a.path, b.path));
      const hasHeader = options.branch && summary.headState !== "unknown";
      return [
        hasHeader ? `## ${v1Branch(summary, paint)}${options.nulEnded ? "\0" : "\n"}` : "",
        ...Array.from(slices(tracked), (slice) => slice.map(({ record }) => record).join("")),
        ...others.chunks,
      ];
    },
  };
}

function v1Branch({ head, headState, upstream }: AnySummary, paint: Paint): string {
  if (head.branch === null) return paint("red", "HEAD (no branch)");
  const isUnborn = headState === "unborn";
  const branch = (isUnborn ? "No commits yet on " : "") +
    paint("green", exactName(head.branch, head.branchBase64));
  if (!upstream) return branch;
  const { state, ahead, behind } = upstream;
  const counts = [
    ahead && `ahead ${paint("green", `${ahead}`)}`,
    behind && `behind ${paint("red", `${behind}`)}`,
  ];
  const note = isUnborn || state === "gone"
    ? "gone"
    : state === "unknown"
    ? "different"
    : counts.filter(Boolean).join(", ");
  return `${branch}...${paint("red", exactName(upstream.name, upstream.nameBase64))}${
    note && ` [${note}]`
  }`;
}

export function v2Printer(options: PorcelainOptions): StatusPrinter {
  const queue = new ByteQueue();
  return {
    add: (entries) => queue.add(entries.map((entry) => v2Record(entry, options)).join("")),
    finish(summary) {
      const headers = [
        ...options.branch && summary.headState !== "unknown" ? v2Branch(summary) : [],
        ...options.showStash && summary.stash ? [`stash ${summary.stash}`] : [],
      ];
      return [
        ...headers.map((text) => `# ${text}${options.nulEnded ? "\0" : "\n"}`),
        ...queue.chunks,
      ];
    },
  };
}

function v2Branch({ head, headState, upstream }: AnySummary): string[] {
  const isUnborn = headState === "unborn";
  return [
    (isUnborn || head.commit) && `branch.oid ${head.commit ?? NO_COMMIT}`,
    `branch.head ${exactName(head.branch, head.branchBase64) ?? DETACHED}`,
    upstream && `branch.upstream ${exactName(upstream.name, upstream.nameBase64)}`,
    upstream && !isUnborn && upstream.state !== "gone" && `branch.ab ${v2Counts(upstream)}`,
  ].filter((header) => typeof header === "string");
}

function v2Counts({ ahead, behind }: Comparison): string {
  return ahead === null ? NOT_COUNTED : `+${ahead} -${behind}`;
}
