// What the completion scripts ask of the repository. Pressing Tab must not run a program that
// the repository's configuration names.
import { exactPath } from "../../base/names.ts";
import { relativeTo } from "../../base/paths.ts";
import { forEachRef } from "../../git/commands/revisions.ts";
import { shortRefName } from "../../git/config/ref_names.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { withoutUntrustedPrograms } from "../../git/repository/trust.ts";
import { readWorkTree } from "../../status/read.ts";
import { withEntries } from "../../status/status.ts";

export async function listCandidates(
  repository: Repository,
  kind: "refs" | "branches" | "changed",
): Promise<string[]> {
  if (kind !== "changed") {
    const folders = ["refs/heads", "refs/remotes", ...kind === "refs" ? ["refs/tags"] : []];
    const rows = await forEachRef(repository.git, { name: "refname", symref: "symref" }, folders);
    return rows.filter(({ symref }) => !symref).map(({ name }) => shortRefName(name));
  }
  const { prefix } = await repository.workTree();
  const safe = await withoutUntrustedPrograms(repository);
  const options = { untracked: "all", aheadBehind: false, followUps: [] } as const;
  const { entries } = await withEntries((keep) => readWorkTree(safe, options, keep));
  return entries.map((entry) => relativeTo(prefix, exactPath(entry)));
}
