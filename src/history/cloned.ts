// Which refs and commits came with the clone. git keeps no record of that, so it is read from how they
// are stored. A file's time can show that something came later, but never that it was cloned.
import { lstatIfPresent, readTextIfPresent, unlessDenied } from "../base/files.ts";
import type { Ref } from "../git/commands/ref_list.ts";
import type { Config } from "../git/config/config.ts";
import { isLocalBranch, isTag } from "../git/config/ref_names.ts";
import { destinationsOf, sourcesOf } from "../git/config/refspecs.ts";
import { fetchRefspecs, remoteUrl, tracksBranches } from "../git/config/remotes.ts";
import { fetchedFrom, hasFetched } from "../git/files/fetch_head.ts";
import { commonDirectory, storesRefsAsFiles } from "../git/files/git_directory.ts";
import { type ObjectTraces, readObjectTraces } from "../git/files/object_traces.ts";
import { readRefTraces, type RefTraces } from "../git/files/ref_traces.ts";
import type { PlainRepository } from "../git/files/shortcuts.ts";
import { isClone } from "../git/repository/reflog.ts";
import type { Repository } from "../git/repository/repository.ts";
import type { Git } from "../git/run/git.ts";
import type { Graph } from "./graph.ts";

interface Traces {
  readonly config: Config;
  readonly refs: RefTraces;
  readonly objects: ObjectTraces;
  readonly hasFetched: boolean;
  /** Whether it took the remote's branches as its own, and still has the packs as they came. */
  readonly isBareClone: boolean;
}

/** Those of the refs that the clone brought, or that in a bare clone lead to what it brought. */
export async function clonedRefs(
  repository: Repository,
  candidates: readonly Ref[],
): Promise<Ref[]> {
  const traces = candidates.length ? await readTraces(repository) : undefined;
  if (!traces) return [];
  const { config, refs, objects } = traces;
  const isUnwritten = ({ id, commit }: Ref): boolean =>
    !objects.isWrittenHere(id) && (id === commit || !objects.isWrittenHere(commit));
  if (traces.isBareClone) {
    return candidates.filter(await isCurrentPredicate(repository, traces)).filter(isUnwritten);
  }

  const hasLaterTags = refs.hasLaterRefs("refs/tags");
  const refspecs = config.remoteNames.flatMap((remote) => fetchRefspecs(config, remote));
  // A ref can be put on a commit that came with the clone, whose branch the remote then deletes.
  const isClonedName = (name: string): boolean =>
    objects.hasOnlyClonedPacks && !traces.hasFetched && !hasLaterTags &&
    (isTag(name) || sourcesOf(refspecs, name).length > 0) && refs.isAsCloned(name);

  const log = objects.hasOnlyClonedPacks ? [] : (await repository.headLogs()).flat();
  const clonedAt = log.find(isClone)?.time ?? -Infinity;
  // Later tags that no fetch can have brought were made here, whatever dates they carry.
  const isOldEnough = (time: number): boolean =>
    hasLaterTags ? traces.hasFetched && time < clonedAt : time <= clonedAt;
  // `git repack -adn` leaves no sign, so with a pack of its own the ref must be as cloned too.
  const isClonedTag = (name: string, time: number): boolean =>
    objects.hasOnlyClonedPacks
      ? !objects.hasOwnPack || refs.isAsCloned(name)
      : isOldEnough(time) && refs.isAsCloned(name);
  return candidates.filter(({ name, time, taggedAt }) =>
    taggedAt === null ? isClonedName(name) : isClonedTag(name, Math.max(time, taggedAt))
  ).filter((ref) => !isLocalBranch(ref) && isUnwritten(ref));
}

/** Whether `clonedRefs` would surely keep every tag of a clone. It spares a scan two gits. */
export function surelyHasOnlyClonedTags(git: Git, { gitDir, settings }: PlainRepository): boolean {
  if (hasFetched(gitDir)) return false;
  if (readRefTraces(git, gitDir)?.hasLaterRefs("refs/tags") ?? true) return false;
  const objects = readObjectTraces(gitDir, settings.match(/(?<=^\turl = ).+/gm) ?? []);
  const ids = readTextIfPresent(`${gitDir}/packed-refs`)?.match(
    /^\w+(?= refs\/tags\/)|(?<=^\^)\w+/gm,
  );
  return objects.hasOnlyClonedPacks && !ids?.some(objects.isWrittenHere);
}

/** In a bare clone, the newest commits that came with it among those that the tips reach. */
export async function clonedCommits(
  repository: Repository,
  graph: Graph,
  tips: readonly string[],
): Promise<string[]> {
  if (!mayBeBareClone(await repository.config())) return [];
  const traces = await readTraces(repository);
  // A fetch may have forced a branch away from a commit. Then only `clonedRefs` can tell.
  if (!traces?.isBareClone || traces.hasFetched) return [];
  const reached = new Set(tips);
  return reached.values().filter((id) => {
    if (!traces.objects.isWrittenHere(id)) return true;
    for (const parent of graph.parentsOf(graph.numberOf(id))) reached.add(graph.idOf(parent));
    return false;
  }).toArray();
}

export function mayBeBareClone(config: Config): boolean {
  return config.flag("core.bare") === true || !tracksBranches(config);
}

/** A test for whether no fetch has had news of a ref of a bare clone. */
async function isCurrentPredicate(
  repository: Repository,
  { config, refs, hasFetched }: Traces,
): Promise<(ref: Ref) => boolean> {
  const [remote = ""] = config.remoteNames;
  if (repository.fetchedRemotes.has(remote)) return () => false;
  if (!hasFetched) return () => true;
  const news = new Set(
    fetchedFrom(await repository.fetchHead(), config, remote).map(({ ref }) => ref),
  );
  const refspecs = fetchRefspecs(config, remote);
  // Any fetch tells of all the refs that the refspecs cover, if only that they have gone.
  return ({ name }) =>
    refs.isAsCloned(name) && !news.has(name) &&
    (news.size === 0 || destinationsOf(refspecs, name).length === 0);
}

async function readTraces(repository: Repository): Promise<Traces | undefined> {
  const { git } = repository;
  const [config, { gitDir }] = await Promise.all([repository.config(), repository.location()]);
  if (config.remoteNames.length === 0 || git.variable("GIT_OBJECT_DIRECTORY")) return;
  const traces = unlessDenied(() => tracesIn(git, gitDir, config) ?? null);
  if (traces === undefined) repository.diagnostics.warn("clone-unreadable");
  return traces ?? undefined;
}

function tracesIn(git: Git, gitDir: string, config: Config): Traces | undefined {
  const common = commonDirectory(gitDir);
  const refs = readRefTraces(git, common);
  if (!refs) return;
  const objects = readObjectTraces(common, config.remoteNames.map((it) => remoteUrl(config, it)));
  const hasOwnBranches = refs.hasLaterRefs("refs/heads");
  // A bare clone writes HEAD after its pack. If it was empty, a later push may have made the only one.
  const headMadeAt = storesRefsAsFiles(git, common) && lstatIfPresent(`${common}/HEAD`)?.birthtime;
  const wasEmpty = hasOwnBranches && !!headMadeAt && !!objects.packMadeAt &&
    objects.packMadeAt > headMadeAt;
  // `git remote add` gives a remote that tracks branches, or with --mirror one that goes only one way.
  const hasCloneRemote = config.remoteNames.some((remote) =>
    (fetchRefspecs(config, remote).length > 0) === !!config.flag(`remote.${remote}.mirror`)
  );
  const isBareClone = objects.hasOnlyClonedPacks && mayBeBareClone(config) && !wasEmpty &&
    (!hasOwnBranches || (hasCloneRemote && !tracksBranches(config)));
  return { config, refs, objects, hasFetched: hasFetched(gitDir), isBareClone };
}
