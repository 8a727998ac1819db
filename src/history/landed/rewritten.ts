// Finds the branches that landed in new commits, by a rebase or a squash.
import { limiter } from "../../base/async.ts";
import { batched } from "../../base/batch.ts";
import { readChangedLines } from "../../git/commands/line_hashes.ts";
import { type CommitPair, readTreeChanges } from "../../git/commands/tree_changes.ts";
import type { Repository } from "../../git/repository/repository.ts";
import type { Graph } from "../graph.ts";
import { mergeComparer } from "../merge/merger.ts";
import { BaseChanges, type BaseCommit } from "./base_changes.ts";
import type { BaseHistory, Fork } from "./base_history.ts";
import {
  type BranchWork,
  copiesOf,
  findCompletion,
  isMerge,
  rebasedCommits,
} from "./branch_work.ts";
import {
  type Evidence,
  finishedAt,
  isOnlyPicked,
  publishedTips,
  wasSeenBefore,
} from "./direction.ts";
import type { Search } from "./holder_search.ts";
import type { Landing, Landings } from "./landing.ts";
import { gotReplacedTip, readEarlierTips } from "./replaced_tips.ts";
import { type SearchBounds, searchedCommits } from "./searched_commits.ts";

/** A longer branch is compared only as a whole. */
const MOST_COMMITS_COMPARED = 500;
/** Each one under way holds its candidates. */
const BRANCHES_AT_ONCE = 128;

export async function findRewritten(
  repository: Repository,
  { graph, history }: { readonly graph: Graph; readonly history: BaseHistory },
  forks: readonly Fork[],
  bounds: SearchBounds,
): Promise<Landings> {
  const { git } = repository;
  const isSearched = new Uint8Array(graph.size);
  const result = { byTip: new Map<string, Landing>(), isPartial: false, lacksObjects: false };
  const open = forks.filter((fork) => {
    const { commits, isPartial } = searchedCommits(graph, history, fork, bounds);
    for (const commit of commits) isSearched[commit] = 1;
    result.isPartial ||= isPartial;
    return commits.length > 0;
  });
  if (open.length === 0) return result;

  const location = await repository.location();
  const keyOf = (pair: CommitPair): string => pair.join();
  const changesOf = batched(keyOf, (pairs) => Array.fromAsync(readTreeChanges(git, pairs)));
  const linesOf = batched(keyOf, (pairs) => readChangedLines(git, location, pairs));
  const linesWithoutBlanksOf = batched(
    keyOf,
    (pairs) => readChangedLines(git, location, pairs, { ignoresBlanks: true }),
  );
  const paths = new Set<string>();
  const branches = await Promise.all(
    open.map(async (fork) => ({
      fork,
      work: await readWork(graph, fork, changesOf, paths),
    })),
  );
  const [base, headLogs, published, earlierTips] = await Promise.all([
    BaseChanges.read(git, graph, history.timeline.filter((commit) => isSearched[commit]), paths),
    repository.headLogs(),
    repository.branches().then(publishedTips),
    readEarlierTips(repository, new Set(branches.map(({ work }) => work.whole[1]))),
  ]);

  const compareMerge = mergeComparer(git, location);
  const inTurn = limiter(BRANCHES_AT_ONCE);
  const searches = branches.map(({ fork, work }) =>
    inTurn(async () => {
      await git.scope.yieldToEvents();
      const isEligible = new Uint8Array(graph.size);
      for (const commit of searchedCommits(graph, history, fork, bounds).commits) {
        isEligible[commit] = 1;
      }
      // A backport that was pushed can land in one remote branch though another had the change first.
      const isOwnLine = bounds.sinceFork && published.has(work.whole[1]);
      const earliest = isOwnLine ? finishedAt(graph, fork.own, work.commits) : 0;
      let lacksObjects = false;
      const search: Search = {
        ...{ base, compareMerge, changesOf, linesOf, linesWithoutBlanksOf },
        isEligible: ({ number, date }) => isEligible[number] === 1 && date >= earliest,
        onMissingObjects: () => lacksObjects = true,
      };
      const commit = await findCompletion(search, work);
      if (!commit) result.lacksObjects ||= lacksObjects;
      else if (
        cameFromBranch(search, { graph, history, headLogs, published }, fork, work, commit) &&
        !await gotReplacedTip(git, search, work, commit, earlierTips.get(work.whole[1]) ?? [])
      ) {
        const how = rebasedCommits(search, work) ? "rebased" : "squashed";
        result.byTip.set(work.whole[1], { how, commit: commit.id });
      }
    })
  );
  await Promise.all(searches);
  return result;
}

/** Adds the paths that the branch touches to `paths`. */
async function readWork(
  graph: Graph,
  { own, start, tip }: Fork,
  changesOf: Search["changesOf"],
  paths: Set<string>,
): Promise<BranchWork> {
  const whole: CommitPair = [graph.idOf(start), graph.idOf(tip)];
  const compared = own.length > MOST_COMMITS_COMPARED ? [] : own;
  const [sum, commits] = await Promise.all([
    changesOf(whole),
    Promise.all(compared.map(async (commit) => ({
      ...await changesOf(graph.stepTo(commit)),
      id: graph.idOf(commit),
      parents: graph.parentsOf(commit).map((parent) => graph.idOf(parent)),
    }))),
  ]);
  for (const { changes } of [sum, ...commits.filter((each) => !isMerge(each))]) {
    for (const path of changes.keys()) paths.add(path);
  }
  return { whole, commits };
}

function cameFromBranch(
  search: Search,
  evidence: Evidence,
  { own }: Fork,
  { whole, commits }: BranchWork,
  holder: BaseCommit,
): boolean {
  const tip = commits.at(-1);
  const finished = finishedAt(evidence.graph, own, commits);
  // Only a copy, or a later date, shows that an empty commit was there when the branch landed.
  const needsLaterDate = tip?.changes.size === 0 && copiesOf(search, tip).length === 0;
  return (needsLaterDate ? holder.date > finished : holder.date >= finished) &&
    !wasSeenBefore(evidence, holder, whole[1]) &&
    (evidence.published.has(whole[1]) || !isOnlyPicked(evidence, commits));
}
