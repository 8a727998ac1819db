// The one place that decides whether a branch has landed. When in doubt, it has not.
import { hasCode } from "../../base/errors.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { countCommits } from "../count.ts";
import type { Graph } from "../graph.ts";
import { BaseHistory } from "./base_history.ts";
import { findBaseMerges } from "./base_merges.ts";
import type { Landing, Landings } from "./landing.ts";
import { findRewritten } from "./rewritten.ts";
import type { SearchBounds } from "./searched_commits.ts";

export interface LandingQuestion extends SearchBounds {
  /** It must hold the commits between each tip and the base. */
  readonly graph: Graph;
  readonly tips: readonly string[];
  /** The base is all that these commits reach. */
  readonly base: readonly string[];
}

export async function findLandings(
  repository: Repository,
  question: LandingQuestion,
): Promise<Landings> {
  const { graph } = question;
  const history = new BaseHistory(graph, question.base.map((id) => graph.numberOf(id)));
  const byTip = new Map<string, Landing>();
  const unfound = (): number[] =>
    [...new Set(question.tips)].filter((id) => !byTip.has(id)).map((id) => graph.numberOf(id));
  for (const commit of question.tips) {
    if (history.contains(graph.numberOf(commit))) byTip.set(commit, { how: "merged", commit });
  }
  const forks = unfound().flatMap((tip) => history.forkOf(tip) ?? []);
  const result = { byTip, isPartial: false, lacksObjects: false };
  if (forks.length === 0) return result;
  const note = ({ isPartial, lacksObjects }: Landings): void => {
    result.isPartial ||= isPartial;
    result.lacksObjects ||= lacksObjects;
  };
  try {
    const rewritten = await findRewritten(repository, { graph, history }, forks, question);
    note(rewritten);
    rewritten.byTip.forEach((landing, tip) => byTip.set(tip, landing));
    for (
      const { tip, before, merged } of await findBaseMerges(
        repository.git,
        graph,
        history,
        unfound(),
      )
    ) {
      const earlier = await findLandingsIn(repository, [before], merged, question.limit);
      note(earlier);
      const landing = earlier.byTip.get(before);
      if (landing) byTip.set(tip, landing);
    }
  } catch (error) {
    if (!hasCode(error, "git-failed")) throw error;
    result.lacksObjects = true;
  }
  return result;
}

/** For a caller who has not read the history between the tips and this base. */
export async function findLandingsIn(
  repository: Repository,
  tips: readonly string[],
  base: string,
  limit?: number,
): Promise<Landings> {
  const pairs = tips.map((tip) => [tip, base] as const);
  const { graph } = await countCommits(repository.git, { pairs, unpushed: [], remotes: [] });
  return await findLandings(repository, { graph, tips, base: [base], limit });
}
