// Tags, notes and the like count only for the commits that no branch and no HEAD holds.
import { reasonIn } from "../base/diagnostics.ts";
import { nameFields } from "../base/names.ts";
import { isOtherRef, type Ref } from "../git/commands/ref_list.ts";
import { isTag } from "../git/config/ref_names.ts";
import type { Repository } from "../git/repository/repository.ts";
import { receivedRefs } from "../history/received.ts";
import { compareHistories } from "../history/unpushed.ts";
import { unreachedCommits } from "../history/unreached.ts";
import type { UnpushedBranch } from "./report.ts";

/** These keep a ref for every commit, and only they know which of those were abandoned. */
const TOOLS = { "Jujutsu": "refs/jj/keep/", "git-branchless": "refs/branchless/" };

/** `reported` are the commits of the detached HEADs and branches that are listed already. */
export async function onOtherRefs(
  repository: Repository,
  reported: readonly string[],
): Promise<UnpushedBranch[]> {
  const { git } = repository;
  const all = await repository.allRefs();
  const held = new Set([...reported, ...commitsIn(await repository.branches())]);
  const others = ((await repository.allRefs()).filter(isOtherRef)).filter(({ commit }) =>
    !held.has(commit)
  );
  const work = await unpushedRefs(repository, others, held);
  for (const [tool, folder] of Object.entries(TOOLS)) {
    const kept = commitsIn(all.filter(({ name }) => name.startsWith(folder)));
    const { size } = await unreachedCommits(git, kept, [...held, ...commitsIn(others)]);
    if (size === 0) continue;
    const doubt = reasonIn(repository.diagnostics.warn("unjudged-work", tool));
    work.push({ branch: null, ref: `${folder}*`, commits: size, doubt });
  }
  return work;
}

async function unpushedRefs(
  repository: Repository,
  refs: readonly Ref[],
  held: ReadonlySet<string>,
): Promise<UnpushedBranch[]> {
  // In this order, because a walk down to the oldest tag is long, and a count for each tag longer.
  const received = new Set(await receivedRefs(repository, refs));
  const undecided = refs.filter((ref) => !received.has(ref));
  const safe = [...held, ...commitsIn([...received])];
  const unreached = await unreachedCommits(repository.git, commitsIn(undecided), safe);
  const tips = undecided.filter(({ commit }) => unreached.has(commit));
  const remotes = safe.map((commit) => ({ name: null, commit }));
  const { unpushed } = await compareHistories(repository, { pairs: [], tips, remotes });
  const hasRemote = (await repository.config()).remoteNames.length > 0;
  const cure = hasRemote && !repository.isAfterFetch ? "; --fetch would tell" : "";
  return tips.filter(({ commit }) => unpushed(commit) > 0).map(({ name, commit }) => ({
    branch: null,
    ...nameFields("ref", name),
    commits: unpushed(commit),
    doubt: `git records no push of ${name}${isTag(name) ? cure : ""}`.toWellFormed(),
  }));
}

function commitsIn(refs: readonly Ref[]): string[] {
  return refs.map(({ commit }) => commit);
}
