// The evidence, other than remote-tracking branches, that a commit came from a remote. Each kind
// counts only where no remote-tracking branch could say so: those know of later deletions too.
import { readTextIfPresent, unlessDenied } from "../base/files.ts";
import { isOtherRef, type Ref } from "../git/commands/ref_list.ts";
import { commitsOf } from "../git/commands/revisions.ts";
import type { Config } from "../git/config/config.ts";
import { isLocalBranch, isRemoteTracking, isTag } from "../git/config/ref_names.ts";
import { isTracked, remotesInUse, tracksBranches } from "../git/config/remotes.ts";
import { fetchedFrom, type FetchedRef } from "../git/files/fetch_head.ts";
import { commonDirectory, type RepositoryLocation } from "../git/files/git_directory.ts";
import {
  fetchArguments,
  isClone,
  madeCommit,
  readReflogs,
  type ReflogEntry,
} from "../git/repository/reflog.ts";
import type { Repository } from "../git/repository/repository.ts";
import type { Git } from "../git/run/git.ts";
import { clonedCommits, clonedRefs, mayBeBareClone } from "./cloned.ts";
import type { Graph } from "./graph.ts";

/** Commits that seem unpushed by the remote-tracking branches alone. */
export interface Suspects {
  readonly tips: readonly string[];
  /** The tips and such ancestors. */
  readonly all: ReadonlySet<string>;
  readonly graph: Graph;
}

/** Commits that a remote is known to have had. */
export async function receivedCommits(
  repository: Repository,
  suspects: Suspects,
): Promise<string[]> {
  const { git } = repository;
  const location = await repository.location();
  const { gitDir } = location;
  const [config, headLog, branches] = await Promise.all([
    repository.config(),
    repository.headLogs().then((logs) => logs.flat()),
    repository.branches(),
  ]);
  // Any ref may hold a commit that came from elsewhere, whichever refs were asked about.
  const areAllMadeHere = suspects.all.isSubsetOf(madeCommits(headLog));
  const locals = branches.filter(isLocalBranch)
    .filter(({ commit }) => !areAllMadeHere || suspects.all.has(commit));
  // A shallow fetch can cut a remote-tracking branch off from its own past, which only its reflog
  // then shows. Where its history is whole, a commit that it no longer has was dropped by the remote.
  const cutOff = shallowBoundary(location).filter((id) => suspects.all.has(id));
  const isRemoteCutOff = cutOff.length > 0 && await hasShallowRemoteBranch(git, location);
  const logged = [...locals, ...isRemoteCutOff ? branches.filter((it) => !isLocalBranch(it)) : []];
  const logs = await readReflogs(git, gitDir, logged.map(({ name }) => name));
  const made = madeCommits([headLog, ...logs.values()].flat());
  const fetched = await repository.fetchHead();
  const others = suspects.all.isSubsetOf(made) && !fetched.some(({ ref }) => isTag(ref))
    ? []
    : (await repository.allRefs()).filter(isOtherRef);
  const refs = [
    ...await receivedRefs(repository, others),
    ...mayBeBareClone(config) ? await clonedRefs(repository, locals) : [],
  ];
  const ids = [
    ...cutOff.filter((id) => isRemoteCutOff || !made.has(id)),
    ...refs.map(({ commit }) => commit),
    ...await clonedCommits(repository, suspects.graph, suspects.tips),
    // Tags are judged apart, since there can be thousands.
    ...fetchedUntracked(fetched, config, made).filter(({ ref }) => !isTag(ref)).map(({ id }) => id),
    ...tracksBranches(config) ? [] : headLog.filter(isClone).map(({ commit }) => commit),
    ...[...logs].flatMap(([ref, log]) => isRemoteTracking(ref) ? log : log.filter(isPullRequest))
      .map(({ commit }) => commit),
  ];
  // What the records name may have been collected since, or be a tag.
  return [...new Set((await commitsOf(git, [...new Set(ids)])).values())];
}

/** Takes tags and other refs that are no branches, and keeps those that came from a remote. */
export async function receivedRefs(repository: Repository, refs: readonly Ref[]): Promise<Ref[]> {
  if (refs.length === 0) return [];
  const config = await repository.config();
  const records = await repository.fetchHead();
  const made = madeCommits(records.length ? (await repository.headLogs()).flat() : []);
  const ids = new Set(fetchedUntracked(records, config, made).map(({ id }) => id));
  const { fetched = [], rest = [] } = Object.groupBy(
    refs,
    ({ id, commit }) => ids.has(id) || ids.has(commit) ? "fetched" : "rest",
  );
  // Then every remote has just been asked for the tags that are on none of its branches.
  const hasAsked = config.remoteNames.every((remote) => repository.fetchedRemotes.has(remote));
  const undecided = hasAsked ? rest.filter(({ name }) => !isTag(name)) : rest;
  return [...fetched, ...await clonedRefs(repository, undecided)];
}

function madeCommits(log: readonly ReflogEntry[]): Set<string> {
  return new Set(log.filter(madeCommit).map(({ commit }) => commit));
}

/** As after `git fetch origin pull/1/head:review`. */
function isPullRequest(entry: ReflogEntry): boolean {
  const [source = "", ...refspecs] = fetchArguments(entry) ?? [];
  return !/^[./~]/.test(source) && refspecs.some((refspec) => PULL_REQUEST.test(refspec));
}

/** As GitHub, GitLab, Bitbucket and Gerrit name them. */
const PULL_REQUEST =
  /^\+?(?:refs\/)?(?:(?:pull|pull-requests|merge-requests)\/(?:[\d*]+\/(?:head|merge|from)|\*)|changes\/[\d*/]+)(?::|$)/;

async function hasShallowRemoteBranch(git: Git, location: RepositoryLocation): Promise<boolean> {
  const oldest = await git.text(["rev-list", "--max-parents=0", "--remotes", "--"]);
  return oldest === "" || shallowBoundary(location).some((id) => id && oldest.includes(id));
}

function shallowBoundary({ gitDir, shallow }: RepositoryLocation): string[] {
  const read = (): string | null => readTextIfPresent(`${commonDirectory(gitDir)}/shallow`);
  return shallow && unlessDenied(read)?.split("\n") || [];
}

/**
 * A URL that is no remote's, or no longer, vouches only for commits that came from it. A path does
 * not even that: it may be a bundle, or another directory of the same disk. And git asks no remote
 * for an id that it already has.
 */
function fromRemotes(
  fetched: readonly FetchedRef[],
  config: Config,
  made: ReadonlySet<string>,
): FetchedRef[] {
  const configured = new Set(
    remotesInUse(config).flatMap((remote) => fetchedFrom(fetched, config, remote)),
  );
  return fetched.filter((each) =>
    made.has(each.id)
      ? configured.has(each) && each.ref.toLowerCase() !== each.id
      : configured.has(each) || /^[^/\\]{2,}:/.test(each.url)
  );
}

function fetchedUntracked(
  fetched: readonly FetchedRef[],
  config: Config,
  made: ReadonlySet<string>,
): FetchedRef[] {
  const tracked = new Set(
    config.remoteNames.flatMap((remote) =>
      fetchedFrom(fetched, config, remote).filter(({ ref }) =>
        isTracked(config, { remote, ref: ref === "HEAD" ? "refs/heads/HEAD" : ref })
      )
    ),
  );
  return fromRemotes(fetched, config, made).filter((each) => !tracked.has(each));
}
