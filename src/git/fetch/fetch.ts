// Every fetch of gitgauge's goes through here. None forces or deletes a ref outside refs/remotes/,
// and none moves a branch that a work tree is using.
import { GitgaugeError, hasCode } from "../../base/errors.ts";
import { readConfig } from "../config.ts";
import { fetchedFrom, readFetchedRefs } from "../fetch_head.ts";
import type { Git } from "../git.ts";
import { currentBranch, forEachRef } from "../refs.ts";
import { destinationsOf, formatRefspec } from "../refspecs.ts";
import {
  configuredUpstream,
  defaultRemote,
  fetchedRemotes,
  fetchRefspecs,
  isTracked,
} from "../remotes.ts";
import type { Repository } from "../repository.ts";
import { listRemoteRefs, runFetch } from "./network.ts";
import { deleteRefs, planPruning } from "./pruning.ts";
import { type LocalRef, safeRefspecs } from "./safe_refspecs.ts";

/** Fetches the remote that a plain `git fetch` takes. */
export async function fetchDefault(git: Git, repository: Repository): Promise<void> {
  const [config, head] = await Promise.all([readConfig(git), currentBranch(git)]);
  const remote = defaultRemote(config, head);
  const upstream = head && configuredUpstream(config, head);
  if (remote === "." || !(upstream || config.remoteNames.includes(remote))) return;
  await fetchRemote(git, repository, remote, false);
}

/**
 * Fetches every remote, and returns the failures. It throws the first if every remote failed. They
 * are fetched one by one, because `git fetch --all` cannot be given refspecs.
 */
export async function fetchAll(git: Git, repository: Repository): Promise<GitgaugeError[]> {
  const remotes = fetchedRemotes(await readConfig(git));
  const failures: GitgaugeError[] = [];
  for (const [index, remote] of remotes.entries()) {
    try {
      await fetchRemote(git, repository, remote, index > 0);
    } catch (error) {
      if (!(error instanceof GitgaugeError) || !hasCode(error, "git-failed")) throw error;
      failures.push(error);
    }
  }
  if (failures.length && failures.length === remotes.length) throw failures[0];
  return failures;
}

async function fetchRemote(
  git: Git,
  repository: Repository,
  remote: string,
  appends: boolean,
): Promise<void> {
  // An older git would not honour the refspecs that keep a fetch safe.
  const [config] = await Promise.all([readConfig(git), git.version()]);
  const atoms = { name: "refname", id: "objectname", type: "objecttype", symref: "symref" };
  const refs = await forEachRef(git, atoms, []);
  const configured = fetchRefspecs(config, remote);
  const [batches, pruning, untracked] = await Promise.all([
    safeRefspecs(git, repository, remote, configured, refs),
    planPruning(git, repository, remote, refs),
    untrackedWork(git, repository, remote, refs),
  ]);
  let listing: Promise<Set<string>> | undefined;
  const onRemote = async (sources: readonly string[]): Promise<string[]> => {
    const listed = sources.length ? await (listing ??= listRemoteRefs(git, remote)) : undefined;
    return sources.filter((source) => listed!.has(source));
  };
  const alive = new Set(await onRemote(pruning.unlessOnRemote.flatMap(({ sources }) => sources)));
  await deleteRefs(
    git,
    pruning.unlessOnRemote.filter(({ sources }) => !sources.some((source) => alive.has(source))),
  );

  // Refspecs on the command line mark everything in FETCH_HEAD for merging, so they are the exception.
  const isAsConfigured = batches === null && config.remoteNames.includes(remote);
  if (isAsConfigured) await runFetch(git, remote, { appends, prunes: pruning.byGit });
  let hasRecords = appends || isAsConfigured;
  const fetchExplicitly = async (refspecs: readonly string[]): Promise<void> => {
    if (refspecs.every((refspec) => refspec.startsWith("^"))) return;
    await runFetch(git, remote, { appends: hasRecords, prunes: false, refspecs });
    hasRecords = true;
  };
  for (const batch of batches ?? []) await fetchExplicitly(batch.map(formatRefspec));

  // Only now is it known which tags are on no branch.
  const hasTags = refs.some(({ name }) => name.startsWith("refs/tags/"));
  const tags = hasTags ? await tagsOffBranches(git, config.flag("core.bare") === true) : [];
  // With no destination, they are recorded in FETCH_HEAD alone.
  await fetchExplicitly(await onRemote([...untracked, ...tags]));
  git.fetchedRemotes.add(remote);
}

/**
 * The remote's refs that would tell whether local work is pushed or behind, and that the configured
 * refspecs leave out: upstreams, branches of the same name, and pull requests.
 */
async function untrackedWork(
  git: Git,
  { gitDir }: Repository,
  remote: string,
  refs: readonly LocalRef[],
): Promise<string[]> {
  const config = await readConfig(git);
  const configured = fetchRefspecs(config, remote);
  const branches = refs.filter(({ name }) => name.startsWith("refs/heads/")).flatMap(({ name }) => {
    const upstream = configuredUpstream(config, name) ?? { remote, ref: name };
    if (upstream.remote !== remote || isTracked(config, upstream)) return [];
    // A mirror's own refspec brings it, unless that is left out because the branch is in use.
    const isMirrored = destinationsOf(configured, upstream.ref).length > 0;
    return isMirrored && !configuredUpstream(config, name) ? [] : upstream.ref;
  });
  // The fetch replaces FETCH_HEAD, which may be the only record of a pull request.
  const recorded = fetchedFrom(
    git.once("FETCH_HEAD before fetching", () => readFetchedRefs(gitDir)),
    config,
    remote,
  )
    .map(({ ref }) => ref)
    .filter((ref) =>
      /^refs\/(?!heads\/|tags\/)/.test(ref) && !destinationsOf(configured, ref).length
    );
  return [...new Set([...branches, ...recorded])];
}

/** In a bare clone, the remote's branches are the local ones. */
async function tagsOffBranches(git: Git, isBare: boolean): Promise<string[]> {
  const remoteBranches = isBare ? ["--branches", "--remotes"] : ["--remotes"];
  const [commits, tags] = await Promise.all([
    git.text(["rev-list", "--tags", "--not", ...remoteBranches, "--"]),
    forEachRef(git, { name: "refname", id: "objectname", peeled: "*objectname" }, ["refs/tags"]),
  ]);
  const offBranches = new Set(commits.split("\n"));
  return tags.filter(({ id, peeled }) => offBranches.has(peeled || id)).map(({ name }) => name);
}
