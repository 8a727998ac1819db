// What a commit was before `git commit --amend`. The base may have got that version.
import { commitsOf } from "../../git/commands/revisions.ts";
import type { ReflogEntry } from "../../git/repository/reflog.ts";
import type { Git } from "../../git/run/git.ts";

export type VersionsBefore = (commit: string) => string[];

/** It answers for `commits`, as far as the reflogs show, and with commits that are still here. */
export async function findEarlierVersions(
  git: Git,
  headLogs: readonly (readonly ReflogEntry[])[],
  commits: readonly string[],
): Promise<VersionsBefore> {
  const replaced = new Map<string, string>();
  for (const log of headLogs) {
    log.forEach(({ commit, message }, at) => {
      const before = log[at - 1]?.commit;
      if (before && message.startsWith("commit (amend)")) replaced.set(commit, before);
    });
  }
  const recorded = (commit: string): string[] => {
    // An amend that changes nothing, within a second, gives the same commit again.
    const versions = new Set([commit]);
    for (const version of versions) versions.add(replaced.get(version) ?? version);
    return [...versions].slice(1);
  };
  const present = await commitsOf(git, commits.flatMap(recorded));
  return (commit) => recorded(commit).filter((id) => present.has(id));
}
