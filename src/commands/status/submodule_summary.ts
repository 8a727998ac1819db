// `status.submoduleSummary`: the commits by which each submodule has moved, as git lists them.
import { ignoringErrors } from "../../base/errors.ts";
import { exactPath } from "../../base/names.ts";
import { join, relativeTo } from "../../base/paths.ts";
import { submoduleSummary } from "../../git/commands/submodule_summary.ts";
import type { Config } from "../../git/config/config.ts";
import type { Repository } from "../../git/repository/repository.ts";
import type { StatusEntry } from "../../porcelain/records.ts";
import { summaryLines } from "../../render/status/submodule_summary.ts";
import type { Display } from "../../render/text/style.ts";
import { flattenSubmodules } from "../../status/flatten_submodules.ts";
import type { AnySummary } from "../../status/report.ts";

/** It covers the submodules that `entries` show, and those that the submodules' own entries do. */
export async function submoduleSummaries(
  repository: Repository,
  { submodules, entries }: Pick<AnySummary, "submodules"> & { entries: readonly StatusEntry[] },
  config: Config,
  display: Display,
): Promise<string[]> {
  if (!config.flag("status.submodulesummary")) return [];
  const limit = Number(config.get("status.submodulesummary")) || -1;
  const workTree = await repository.workTree();
  const isFromTop = config.flag("status.relativepaths") === false;
  const { root, prefix } = isFromTop ? { ...workTree, prefix: "" } : workTree;
  const holders = [
    { git: (isFromTop ? await repository.atRoot() : repository).git, inside: null, entries },
    ...flattenSubmodules(submodules).map((each) => ({
      git: repository.git.enter(join(root, exactPath(each))),
      inside: relativeTo(prefix, exactPath(each)),
      entries: each.status?.entries ?? [],
    })),
  ];
  const lines: string[] = [];
  for (const { git, inside, entries } of holders) {
    for (const side of ["staged", "unstaged"] as const) {
      const paths = entries.filter((entry) =>
        entry.kind === "changed" && entry.submodule && entry[side]
      ).map(exactPath);
      if (paths.length === 0) continue;
      // As in git, the status does not fail for it.
      const text = await ignoringErrors(["git-failed"], submoduleSummary(git, side, paths, limit));
      lines.push(...summaryLines(text ?? "", side, inside, display));
    }
  }
  return lines;
}
