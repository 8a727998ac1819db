// Tags, notes and the like count only for the commits that no branch and no HEAD holds.
import { nameFields } from "../base/names.ts";
import type { Git } from "../git/git.ts";
import { isTag, listAllRefs, listBranches, listOtherRefs, type Ref } from "../git/ref_list.ts";
import type { Repository } from "../git/repository.ts";
import { receivedRefs } from "../history/received.ts";
import { compareHistories } from "../history/unpushed.ts";
import { unreachedCommits } from "../history/unreached.ts";
import type { UnpushedBranch } from "./report.ts";

/** These keep a ref for every commit, and only they know which of those were abandoned. */
const TOOLS = { "Jujutsu": "refs/jj/keep/", "git-branchless": "refs/branchless/" };

/** `reported` are the commits of the detached HEADs and branches that are listed already. */
export async function onOtherRefs(
  git: Git,
  repository: Repository,
  reported: readonly string[],
): Promise<UnpushedBranch[]> {
  const all = await listAllRefs(git);
  const held = new Set([...reported, ...commitsIn(await listBranches(git))]);
  const others = (await listOtherRefs(git)).filter(({ commit }) => !held.has(commit));
  const work = await unpushedRefs(git, repository, others, held);
  for (const [tool, folder] of Object.entries(TOOLS)) {
    const kept = commitsIn(all.filter(({ name }) => name.startsWith(folder)));
    const { size } = await unreachedCommits(git, kept, [...held, ...commitsIn(others)]);
    if (size === 0) continue;
    const doubt = `${tool} keeps work here, which gitgauge does not judge`;
    git.warnings.add(`warning: ${doubt}`);
    work.push({ branch: null, ref: `${folder}*`, commits: size, doubt });
  }
  return work;
}

async function unpushedRefs(
  git: Git,
  repository: Repository,
  refs: readonly Ref[],
  held: ReadonlySet<string>,
): Promise<UnpushedBranch[]> {
  // In this order, because a walk down to the oldest tag is long, and a count for each tag longer.
  const received = new Set(await receivedRefs(git, repository, refs));
  const undecided = refs.filter((ref) => !received.has(ref));
  const safe = [...held, ...commitsIn([...received])];
  const unreached = await unreachedCommits(git, commitsIn(undecided), safe);
  const tips = undecided.filter(({ commit }) => unreached.has(commit));
  const remotes = safe.map((commit) => ({ name: null, commit }));
  const { unpushed } = await compareHistories(git, repository, { pairs: [], tips, remotes });
  return tips.filter(({ commit }) => unpushed(commit) > 0).map(({ name, commit }) => ({
    branch: null,
    ...nameFields("ref", name),
    commits: unpushed(commit),
    doubt: `git records no push of ${name}${isTag(name) ? "; --fetch would tell" : ""}`
      .toWellFormed(),
  }));
}

function commitsIn(refs: readonly Ref[]): string[] {
  return refs.map(({ commit }) => commit);
}
