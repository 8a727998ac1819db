// A commit of a submodule is needed for as long as its parent's history pins it, even if no ref of the
// submodule holds it, or if its work has landed as another commit.
import { commitsOf } from "../git/commands/revisions.ts";
import { commonDirectory } from "../git/files/git_directory.ts";
import { hasCruftPack, looseObjects } from "../git/files/object_traces.ts";
import { isClone } from "../git/repository/reflog.ts";
import type { Repository } from "../git/repository/repository.ts";
import { findSuperproject, pinnedCommits } from "../git/repository/superproject.ts";
import type { Git } from "../git/run/git.ts";
import { compareHistories, type Tip, unpushedDoubt } from "../history/unpushed.ts";
import { unreachedCommits } from "../history/unreached.ts";
import type { UnpushedBranch } from "./report.ts";

/** `atRisk` are the commits that are reported as a need already. */
export async function onPinnedCommits(
  repository: Repository,
  atRisk: readonly string[],
): Promise<UnpushedBranch[]> {
  const { git } = repository;
  const superproject = findSuperproject(await repository.location());
  if (!superproject) return [];
  const remotes = (await repository.remoteBranches()).map(({ commit }) => commit);
  const held = [...remotes, ...atRisk];
  if (!await mayHaveOtherCommits(repository, held)) return [];

  const pins = await presentCommits(git, await pinnedCommits(git, superproject));
  const unreached = await unreachedCommits(git, pins, held);
  const parents = new Set([...unreached.values()].flat());
  const newest = pins.filter((commit) => unreached.has(commit) && !parents.has(commit));
  const { unpushed } = await compareHistories(repository, {
    pairs: [],
    tips: newest.map(asTip),
    remotes: held.map(asTip),
  });
  const unpushedPins = newest.filter((commit) => unpushed(commit) > 0).sort();
  const doubt = unpushedPins.length > 0 && await unpushedDoubt(repository, null);
  return unpushedPins.map((pinned) => ({
    branch: null,
    commits: unpushed(pinned),
    pinned,
    ...doubt && { doubt },
  }));
}

/** Reading the parent's whole history is slow, and most submodules have nothing that it could find. */
async function mayHaveOtherCommits(
  repository: Repository,
  held: readonly string[],
): Promise<boolean> {
  const { git } = repository;
  const { gitDir } = await repository.location();
  const common = commonDirectory(gitDir);
  const log = (await repository.headLogs()).flat();
  if (!log.some(isClone) || hasCruftPack(common)) return true;
  const seen = [...log, ...await repository.branches()].map(({ commit }) => commit);
  const candidates = new Set([...seen, ...looseObjects(common)]).difference(new Set(held));
  return (await unreachedCommits(git, await presentCommits(git, [...candidates]), held)).size > 0;
}

async function presentCommits(git: Git, ids: readonly string[]): Promise<string[]> {
  return [...new Set((await commitsOf(git, ids)).values())];
}

function asTip(commit: string): Tip {
  return { name: null, commit };
}
