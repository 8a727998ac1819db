// What the completion scripts ask of the repository. Pressing Tab must not run a program that
// the repository's configuration names.
import { exactPath } from "../../base/names.ts";
import { relativeTo } from "../../base/paths.ts";
import type { Git } from "../../git/git.ts";
import { forEachRef, shortRefName } from "../../git/refs.ts";
import { locateWorkTree } from "../../git/repository.ts";
import { readWorkTree } from "../../status/read.ts";
import { withEntries } from "../../status/status.ts";
import { withoutUntrustedPrograms } from "../../status/untrusted.ts";

export async function listCandidates(
  git: Git,
  kind: "refs" | "branches" | "changed",
): Promise<string[]> {
  if (kind !== "changed") {
    const folders = ["refs/heads", "refs/remotes", ...kind === "refs" ? ["refs/tags"] : []];
    const rows = await forEachRef(git, { name: "refname", symref: "symref" }, folders);
    return rows.filter(({ symref }) => !symref).map(({ name }) => shortRefName(name));
  }
  const repository = await locateWorkTree(git);
  const safe = await withoutUntrustedPrograms(git, repository);
  const options = { untracked: "all", aheadBehind: false, skipFollowUps: true } as const;
  const { entries } = await withEntries((keep) => readWorkTree(safe, options, keep, repository));
  return entries.map((entry) => relativeTo(repository.prefix, exactPath(entry)));
}
