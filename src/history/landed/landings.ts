// The one place that decides whether a branch has landed. When in doubt, it has not.
import { hasCode } from "../../base/errors.ts";
import type { Git } from "../../git/git.ts";
import { readTreeChanges } from "../../git/tree_changes.ts";
import { countCommits } from "../count.ts";
import type { Graph } from "../graph.ts";
import { BaseCommits } from "./base_commits.ts";
import { BaseHistory, type Fork } from "./base_history.ts";
import { type BaseMerge, findBaseMerges } from "./base_merges.ts";
import { type BranchWork, matchWork, type OwnCommit } from "./matching.ts";
import { ObjectCache } from "./object_cache.ts";
import type { BranchChange } from "./same_change.ts";

/** How all the work of a branch came into the base's history. */
export interface Landing {
  /** The base contains the commits, has an equal of each, or has their sum in one commit. */
  readonly how: "merged" | "rebased" | "squashed";
  /** The base's commit with which the work was complete; for `merged`, the branch's tip. */
  readonly commit: string;
}

export interface LandingQuestion {
  /** It must hold the commits between each tip and the base. */
  readonly graph: Graph;
  readonly tips: readonly string[];
  /** The base is all that these commits reach. */
  readonly base: readonly string[];
  /** Search about this many commits of the base, the likeliest ones. */
  readonly limit?: number;
}

export interface Landings {
  readonly byTip: ReadonlyMap<string, Landing>;
  /** Whether `limit` left commits of the base out. */
  readonly isPartial: boolean;
}

const MISSING_OBJECTS =
  "warning: cannot tell whether some branches have landed: objects are missing here, or too large";

/** A longer branch is compared only as a whole. */
const MAX_COMMITS_COMPARED = 500;

export async function findLandings(git: Git, question: LandingQuestion): Promise<Landings> {
  const { graph } = question;
  const tips = [...new Set(question.tips)].map((id) => graph.numberOf(id));
  const history = new BaseHistory(graph, question.base.map((id) => graph.numberOf(id)));
  const byTip = new Map<string, Landing>();
  const forks: Fork[] = [];
  for (const tip of tips) {
    const commit = graph.idOf(tip);
    const fork = history.contains(tip) ? undefined : history.forkOf(tip);
    if (history.contains(tip)) byTip.set(commit, { how: "merged", commit });
    else if (fork) forks.push(fork);
  }
  try {
    let isPartial = await findRewritten(git, question, history, forks, byTip);
    const unfound = tips.filter((tip) => !byTip.has(graph.idOf(tip)));
    for (const merge of await findBaseMerges(git, graph, history, unfound)) {
      const earlier = await findBeforeMerge(git, merge, question.limit);
      const landing = earlier.byTip.get(merge.before);
      if (landing) byTip.set(merge.tip, landing);
      isPartial ||= earlier.isPartial;
    }
    return { byTip, isPartial };
  } catch (error) {
    if (!hasCode(error, "git-failed")) throw error;
    git.warnings.add(MISSING_OBJECTS);
    return { byTip, isPartial: false };
  }
}

async function findBeforeMerge(
  git: Git,
  { before, merged }: BaseMerge,
  limit: number | undefined,
): Promise<Landings> {
  const pairs = [[before, merged] as const];
  const { graph } = await countCommits(git, { pairs, unpushed: [], remotes: [] });
  return await findLandings(git, { graph, tips: [before], base: [merged], limit });
}

/** Adds to `found`, and returns whether the search was partial. */
async function findRewritten(
  git: Git,
  { graph, tips, limit = Infinity }: LandingQuestion,
  history: BaseHistory,
  forks: readonly Fork[],
  found: Map<string, Landing>,
): Promise<boolean> {
  const since = forks.length ? history.commitsSince(forks) : [];
  if (since.length === 0) return false;
  const works = await readWork(git, graph, forks);
  if (works.size === 0) return false;
  const searched = since.length > limit ? likeliest(graph, since, [...works.keys()], limit) : since;

  const paths = [...works.values()]
    .flatMap(({ commits, sum }): readonly BranchChange[] => sum ? [...commits, sum] : commits)
    .flatMap(({ changes }) => [...changes.keys()]);
  const base = new BaseCommits(new Set(paths));
  let index = 0;
  for await (const changes of readTreeChanges(git, searched.map((each) => step(graph, each)))) {
    const number = searched[index++]!;
    base.add({ ...changes, number, id: graph.idOf(number), order: history.orderOf(number) });
  }

  const objects = new ObjectCache(git);
  while (works.size) {
    for (const [fork, work] of works) {
      await git.scope.yieldToEvents();
      const misses = objects.misses;
      const match = matchWork({
        objects,
        base,
        isAncestor: ({ number }) => history.isAncestor(number, fork),
        dateOf: ({ number }) => graph.dates[number]!,
      }, work);
      if (objects.misses > misses) continue;
      works.delete(fork);
      if (match) {
        found.set(graph.idOf(fork.own.at(-1)!), { how: match.how, commit: match.commit.id });
      }
    }
    await objects.loadMisses();
  }
  if (objects.lacksBlobs && found.size < new Set(tips).size) git.warnings.add(MISSING_OBJECTS);
  return searched.length < since.length;
}

function step(graph: Graph, commit: number): [string, string] {
  return [graph.idOf(graph.parentsOf(commit)[0]!), graph.idOf(commit)];
}

/** Leaves out the branches that change nothing: nothing could show that they have landed. */
async function readWork(
  git: Git,
  graph: Graph,
  forks: readonly Fork[],
): Promise<Map<Fork, BranchWork>> {
  const plans = forks.map((fork) => {
    const { own, points } = fork;
    const plain = own.length > MAX_COMMITS_COMPARED
      ? []
      : own.filter((commit) => graph.parentsOf(commit).length === 1);
    const whole: [string, string] | undefined = plain.length < own.length
      ? [graph.idOf(points[0]!), graph.idOf(own.at(-1)!)]
      : undefined;
    return { fork, plain, whole };
  });
  const pairs = new Map(
    plans.flatMap((
      { plain, whole },
    ) => [...plain.map((each) => step(graph, each)), ...whole ? [whole] : []])
      .map((pair) => [pair.join(""), pair]),
  );
  const answers = await Array.fromAsync(readTreeChanges(git, [...pairs.values()]));
  const byPair = new Map(pairs.keys().map((key, index) => [key, answers[index]!]));
  const changeOf = ([from, to]: [string, string]): Omit<OwnCommit, "date"> => ({
    from,
    ...byPair.get(from + to)!,
  });
  const works = new Map<Fork, BranchWork>();
  for (const { fork, plain, whole } of plans) {
    const commits = plain.map((each) => ({
      ...changeOf(step(graph, each)),
      date: graph.dates[each]!,
    }));
    const sum = whole && changeOf(whole);
    if ((sum ? [sum] : commits).some(({ changes }) => changes.size)) {
      works.set(fork, { commits, sum });
    }
  }
  return works;
}

/** A branch usually lands soon after its last commit, or has landed lately. */
function likeliest(graph: Graph, commits: number[], forks: Fork[], limit: number): number[] {
  const byDate = commits.toSorted((a, b) => graph.dates[a]! - graph.dates[b]!);
  const share = Math.ceil(limit / (forks.length + 1));
  const chosen = new Set(byDate.slice(-share));
  const dates = forks.map(({ own }) => graph.dates[own.at(-1)!]!).sort((a, b) => a - b);
  let start = 0;
  for (const date of dates) {
    while (start < byDate.length && graph.dates[byDate[start]!]! < date) start++;
    for (const commit of byDate.slice(start, start + share)) chosen.add(commit);
  }
  return commits.filter((commit) => chosen.has(commit));
}
