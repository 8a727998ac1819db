// The conditions that a status alone cannot answer. They cost more gits, so only a check asks.
import { exactName } from "../base/names.ts";
import { readConfig } from "../git/config.ts";
import { fetchedFrom, readFetchedRefs } from "../git/fetch_head.ts";
import type { Git } from "../git/git.ts";
import { commitsOf } from "../git/refs.ts";
import { configuredUpstream, trackingRef } from "../git/remotes.ts";
import { gitAtRoot, type WorkTree } from "../git/repository.ts";
import type { StatusEntry } from "../porcelain/records.ts";
import { entriesWithNewMarkers } from "./markers.ts";
import { entriesBlockingPull } from "./pull_blocked.ts";
import type { DeepFindings, StatusSummary } from "./report.ts";

export async function runDeepChecks(
  here: Git,
  repository: WorkTree,
  { head, upstream }: StatusSummary,
  entries: readonly StatusEntry[],
  conditions: readonly string[],
): Promise<DeepFindings> {
  const git = gitAtRoot(here, repository);
  const branch = exactName(head.branch, head.branchBase64);
  const [markers, blocking] = await Promise.all([
    conditions.includes("markers") ? entriesWithNewMarkers(git, entries, head.commit) : [],
    conditions.includes("pull-blocked") && branch !== null && upstream
      ? entriesBlockingPull(git, repository, branch, await upstreamCommit(git, repository, branch))
      : [],
  ]);
  return { markers, "pull-blocked": blocking };
}

async function upstreamCommit(
  git: Git,
  { gitDir }: WorkTree,
  branch: string,
): Promise<string | null> {
  const config = await readConfig(git);
  const upstream = configuredUpstream(config, `refs/heads/${branch}`);
  if (!upstream) return null;
  const tracking = trackingRef(config, upstream);
  const revision = tracking && tracking !== `refs/heads/${branch}`
    ? tracking
    : fetchedFrom(readFetchedRefs(gitDir), config, upstream.remote).find(({ ref }) =>
      ref === upstream.ref
    )?.id;
  return revision && (await commitsOf(git, [revision])).get(revision) || null;
}
