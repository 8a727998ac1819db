// A tree of submodule statuses as flat lists, with paths from the top.
import { diagnosticLine } from "../base/diagnostics.ts";
import { exactName, exactPath, nameFields } from "../base/names.ts";
import type { StatusEntry } from "../porcelain/records.ts";
import type { AnySummary, SubmoduleStatus } from "./report.ts";

export function flattenSubmodules(
  submodules: readonly SubmoduleStatus[] = [],
  prefix = "",
): SubmoduleStatus[] {
  return submodules.flatMap((submodule) => {
    const path = prefix + exactPath(submodule);
    return [
      { ...submodule, ...nameFields("path", path) },
      ...flattenSubmodules(submodule.status?.submodules, `${path}/`),
    ];
  });
}

export function entriesFromTop(
  submodule: SubmoduleStatus,
  entries = submodule.status?.entries ?? [],
): StatusEntry[] {
  const prefix = `${exactPath(submodule)}/`;
  return entries.map((entry) => ({
    ...entry,
    ...nameFields("path", prefix + exactPath(entry)),
    ...entry.kind === "changed" && entry.from !== undefined &&
      nameFields("from", prefix + exactName(entry.from, entry.fromBase64)),
  }));
}

export function submoduleErrors(summary: AnySummary): string[] {
  return flattenSubmodules(summary.submodules)
    .flatMap(({ path, error }) => error ? [`submodule ${path}: ${error}`] : []);
}

export function allWarnings(summary: AnySummary): string[] {
  const inSubmodules = flattenSubmodules(summary.submodules)
    .flatMap(({ path, status }) =>
      status?.warnings.map((message) => diagnosticLine({ message, path })) ?? []
    );
  return [...summary.warnings, ...inSubmodules];
}
