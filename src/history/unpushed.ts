// The one place that decides which commits are on no remote.
import type { Config } from "../git/config/config.ts";
import { shortRefName } from "../git/config/ref_names.ts";
import { configuredUpstream, isTracked } from "../git/config/remotes.ts";
import type { Repository } from "../git/repository/repository.ts";
import { type CommitCounts, countCommits } from "./count.ts";
import { receivedCommits } from "./received.ts";

/** A commit, and the full name of the ref that holds it, if one does. */
export interface Tip {
  readonly name: string | null;
  readonly commit: string;
}

export interface HistoryQuestions {
  /** Commit ids to compare. */
  readonly pairs: readonly (readonly [string, string])[];
  /** Where to count the commits that are on no remote. */
  readonly tips: readonly Tip[];
  /** The remote-tracking branches. */
  readonly remotes: readonly Tip[];
}

export async function compareHistories(
  repository: Repository,
  { pairs, tips, remotes }: HistoryQuestions,
): Promise<CommitCounts> {
  const { git } = repository;
  const commits = (list: readonly Tip[]): string[] => list.map(({ commit }) => commit);
  const counts = await countCommits(git, {
    pairs,
    unpushed: commits(tips),
    remotes: commits(remotes),
  });
  const suspects = tips.filter(({ commit }) => counts.unpushed(commit) > 0);
  if (suspects.length === 0) return counts;

  const received = await receivedCommits(repository, {
    tips: commits(suspects),
    all: counts.graph.idsOnlyIn(commits(suspects), commits(remotes)),
    graph: counts.graph,
  });
  if (received.length === 0) return counts;
  const { unpushed, listUnpushed } = await countCommits(git, {
    pairs: [],
    unpushed: commits(suspects),
    remotes: [...commits(remotes), ...received],
  });
  return { ...counts, unpushed, listUnpushed };
}

export async function countUnpushed(repository: Repository, tip: Tip): Promise<number> {
  // With no remote in sight the count is the whole history's, which git has quicker ways to.
  const config = await repository.config();
  const namesRemote = config.entries.some(({ key }) => /^remote\.|remote$/.test(key));
  if (
    !(await repository.location()).shallow && !namesRemote && !repository.isAfterFetch &&
    (await repository.fetchHead()).length === 0
  ) {
    return Number(
      await repository.git.text(["rev-list", "--count", tip.commit, "--not", "--remotes", "--"]),
    );
  }
  const questions = {
    pairs: [],
    tips: [tip],
    remotes: await repository.remoteBranches(),
  };
  return (await compareHistories(repository, questions)).unpushed(tip.commit);
}

/** Why commits that seem unpushed may have been pushed after all, if they may. */
export async function unpushedDoubt(
  repository: Repository,
  ref: string | null,
): Promise<string | undefined> {
  const config = await repository.config();
  if (config.remoteNames.length === 0) return;
  const what = ref === null ? "a branch" : shortRefName(ref);
  if (!recordsPushes(config, ref ?? "refs/heads/*")) {
    const cure = ref && repository.fetchedRemotes.size === 0 ? "; --fetch would tell" : "";
    return `this clone would not record a push of ${what}${cure}`.toWellFormed();
  }
}

function recordsPushes(config: Config, ref: string): boolean {
  const upstream = configuredUpstream(config, ref);
  if (upstream && upstream.remote !== "." && upstream.ref === ref) {
    return isTracked(config, upstream);
  }
  return config.remoteNames.some((remote) => isTracked(config, { remote, ref }));
}
