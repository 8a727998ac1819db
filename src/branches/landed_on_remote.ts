// For checks and scans: commits that are on no remote are not at risk if their work is on one.
import { ignoringErrors } from "../base/errors.ts";
import { readConfig } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import { isRemoteBranch, listBranches } from "../git/ref_list.ts";
import { shortRefName } from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import { countCommits } from "../history/count.ts";
import { findLandings, type Landing } from "../history/landed/landings.ts";
import type { Tip } from "../history/unpushed.ts";
import { defaultBase, mainlineNames, withoutRemote } from "./base.ts";

/** By the commit of each tip. */
export async function landedOnRemote(
  git: Git,
  repository: Repository,
  tips: readonly Tip[],
): Promise<ReadonlyMap<string, Landing>> {
  const remotes = tips.length ? (await listBranches(git)).filter(isRemoteBranch) : [];
  if (remotes.length === 0) return new Map();
  const config = await readConfig(git);
  const mainlines = await mainlineNames(
    git,
    await ignoringErrors(["bad-ref"], defaultBase(git, repository)) ?? null,
  );
  // A branch has not landed in its own earlier push, and a squash covers that part too.
  const ownNames = new Set(tips.map(({ name }) => shortRefName(name ?? ""))).difference(mainlines);
  const base = remotes.filter(({ name }) => !ownNames.has(withoutRemote(config, name)))
    .map(({ commit }) => commit);
  if (base.length === 0) return new Map();
  const commits = tips.map(({ commit }) => commit);
  const { graph } = await countCommits(git, { pairs: [], unpushed: commits, remotes: base });
  return (await findLandings(git, { graph, tips: commits, base })).byTip;
}
