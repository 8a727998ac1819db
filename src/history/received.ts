// The evidence, other than remote-tracking branches, that a commit came from a remote. Each kind
// counts only where no remote-tracking branch could say so: those know of later deletions too.
import { lstatIfPresent, readTextIfPresent, unlessDenied } from "../base/files.ts";
import { type Config, readConfig } from "../git/config.ts";
import { fetchedFrom, type FetchedRef, readFetchedRefs } from "../git/fetch_head.ts";
import type { Git } from "../git/git.ts";
import { plainRepository } from "../git/plain_repository.ts";
import { isLocalBranch, listBranches, listOtherRefs, type Ref } from "../git/ref_list.ts";
import { fetchArguments, madeCommit, readReflogs, type ReflogEntry } from "../git/reflog.ts";
import { commitsOf } from "../git/refs.ts";
import { destinationsOf, isRemoteTracking } from "../git/refspecs.ts";
import { fetchRefspecs, isTracked } from "../git/remotes.ts";
import { commonDirectory, type Repository } from "../git/repository.ts";

/**
 * Commits that a remote is known to have had. `suspects` are those that seem unpushed by the
 * remote-tracking branches alone.
 */
export async function receivedCommits(
  git: Git,
  repository: Repository,
  suspects: ReadonlySet<string>,
): Promise<string[]> {
  const { gitDir } = repository;
  // A shallow fetch can cut a remote-tracking branch off from its own past, which is then known only
  // from its reflog. If the suspects still join it, what it has dropped was forced away instead.
  const cutOff = shallowBoundary(repository).filter((id) => suspects.has(id));
  const logged = (await listBranches(git))
    .filter((ref) => isLocalBranch(ref) ? suspects.has(ref.commit) : cutOff.length > 0);
  const [config, headLog, logs] = await Promise.all([
    readConfig(git),
    readHeadLog(git, repository),
    readReflogs(git, gitDir, logged.map(({ name }) => name)),
  ]);
  const fetched = readFetchedRefs(gitDir);
  const made = new Set([headLog, ...logs.values()].flat().filter(madeCommit).map((e) => e.commit));
  const suspectRefs = suspects.isSubsetOf(made) && !fetched.some(({ ref }) => isTag(ref))
    ? []
    : (await listOtherRefs(git)).filter(({ commit }) => suspects.has(commit));
  const ids = [
    ...cutOff,
    ...(await receivedRefs(git, repository, suspectRefs)).map(({ commit }) => commit),
    ...fetchedUntracked(fetched, config, made).map(({ id }) => id),
    ...branchesOfBareClone(git, gitDir, config, fetched).filter((id) => !made.has(id)),
    ...tracksBranches(config) ? [] : headLog.filter(isClone).map(({ commit }) => commit),
    ...[...logs].flatMap(([ref, log]) => isRemoteTracking(ref) ? log : log.filter(isPullRequest))
      .map(({ commit }) => commit),
  ];
  // What the records name may have been collected since, or be a tag.
  return [...new Set((await commitsOf(git, [...new Set(ids)])).values())];
}

/** Takes tags and other refs that are no branches, and keeps those that came from a remote. */
export async function receivedRefs(
  git: Git,
  repository: Repository,
  refs: readonly Ref[],
): Promise<Ref[]> {
  const config = refs.length && git.fetchedRemotes.size ? await readConfig(git) : undefined;
  if (!config?.remoteNames.every((remote) => git.fetchedRemotes.has(remote))) {
    return await receivedByRecords(git, repository, refs);
  }
  // Every remote has just been asked for the tags that are on none of its branches.
  const fetched = new Set(readFetchedRefs(repository.gitDir).map(({ id }) => id));
  const { tags = [], rest = [] } = Object.groupBy(
    refs,
    ({ name }) => isTag(name) ? "tags" : "rest",
  );
  return [
    ...tags.filter(({ id, commit }) => fetched.has(id) || fetched.has(commit)),
    ...await receivedByRecords(git, repository, rest),
  ];
}

async function receivedByRecords(
  git: Git,
  repository: Repository,
  refs: readonly Ref[],
): Promise<Ref[]> {
  if (refs.length === 0) return [];
  const { gitDir } = repository;
  const headLog = await readHeadLog(git, repository);
  const made = new Set(headLog.filter(madeCommit).map(({ commit }) => commit));
  const cloneTime = headLog.find(isClone)?.time ?? -Infinity;
  const common = unlessDenied(() => commonDirectory(gitDir));
  // A clone packs the refs that it brings.
  const cameWithClone = ({ name, commit, time }: Ref): boolean =>
    time <= cloneTime && !made.has(commit) && name.isWellFormed() && !!common &&
    lstatIfPresent(`${common}/${name}`) === null;
  const { cloned = [], rest = [] } = Object.groupBy(
    refs,
    (ref) => cameWithClone(ref) ? "cloned" : "rest",
  );
  if (rest.length === 0 && /^\[remote /m.test(plainRepository(git)?.settings ?? "")) return cloned;

  const config = await readConfig(git);
  const hasRemote = config.remoteNames.length > 0;
  const fetched = new Set(fromRemotes(readFetchedRefs(gitDir), config, made).map(({ id }) => id));
  const ofBareClone = refsOfBareClone(gitDir, config);
  const emails = new Set([...headLog.map(({ email }) => email), ...config.all("user.email")]);
  const isReceived = ({ name, id, commit, email }: Ref): boolean =>
    fetched.has(id) || fetched.has(commit) || ofBareClone.get(name) === id ||
    (hasRemote && !made.has(commit) && emails.size > 0 && !emails.has(email));
  return [...hasRemote ? cloned : [], ...rest.filter(isReceived)];
}

function readHeadLog(git: Git, { gitDir }: Repository): Promise<ReflogEntry[]> {
  return git.once(
    "HEAD's reflog",
    async () => (await readReflogs(git, gitDir, ["HEAD"])).get("HEAD")!,
  );
}

function isTag(ref: string): boolean {
  return ref.startsWith("refs/tags/");
}

function isClone({ message }: ReflogEntry): boolean {
  return message.startsWith("clone: ");
}

/** As after `git fetch origin pull/1/head:review`. */
function isPullRequest(entry: ReflogEntry): boolean {
  const words = fetchArguments(entry) ?? [];
  return !words.includes(".") &&
    words.some((word) =>
      /^\+?(?:refs\/)?(?:pull|pull-requests|merge-requests|changes)\//.test(word)
    );
}

function tracksBranches(config: Config): boolean {
  return config.remoteNames.flatMap((remote) => fetchRefspecs(config, remote))
    .some(({ destination }) => destination && isRemoteTracking(destination));
}

function shallowBoundary({ gitDir, shallow }: Repository): string[] {
  const read = (): string | null => readTextIfPresent(`${commonDirectory(gitDir)}/shallow`);
  return shallow && unlessDenied(read)?.split("\n") || [];
}

/**
 * A URL that is no remote's, or no longer, vouches only for commits that came from it. A path does
 * not even that: it may be a bundle, or another directory of the same disk.
 */
function fromRemotes(
  fetched: readonly FetchedRef[],
  config: Config,
  made: ReadonlySet<string>,
): FetchedRef[] {
  const upstreams = config.entries.filter(({ key }) => /^branch\..+\.remote$/s.test(key));
  const remotes = new Set([...config.remoteNames, ...upstreams.map(({ value }) => value)]);
  const configured = new Set(
    [...remotes].flatMap((remote) => fetchedFrom(fetched, config, remote)),
  );
  return fetched.filter((each) =>
    configured.has(each) || (/^[^/\\]{2,}:/.test(each.url) && !made.has(each.id))
  );
}

/** Tags are judged apart, since there can be thousands. */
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
  return fromRemotes(fetched, config, made).filter((each) =>
    !tracked.has(each) && !isTag(each.ref)
  );
}

/**
 * A bare clone writes `packed-refs` just before `HEAD`. Written at another time, it may hold local
 * work. A copy has new times, but still has the `info/refs` that `git gc` leaves.
 */
function refsOfBareClone(gitDir: string, config: Config): Map<string, string> {
  const text = (config.flag("core.bare") || !tracksBranches(config)) &&
    config.remoteNames.length && unlessDenied(() => {
      const common = commonDirectory(gitDir);
      const [packed, head] = ["packed-refs", "HEAD"]
        .map((name) => lstatIfPresent(`${common}/${name}`)?.mtime);
      const gap = packed && head ? head.getTime() - packed.getTime() : -1;
      const isOfClone = gap >= 0 && gap < 2000 && !lstatIfPresent(`${common}/info/refs`);
      return isOfClone ? readTextIfPresent(`${common}/packed-refs`) : null;
    });
  return new Map((text || "").matchAll(/^(\w+) (.+)$/gm).map(([, id, name]) => [name!, id!]));
}

/** Those that no later fetch has news of. */
function branchesOfBareClone(
  git: Git,
  gitDir: string,
  config: Config,
  fetched: FetchedRef[],
): string[] {
  const cloned = [...refsOfBareClone(gitDir, config)].filter(([ref]) => /^refs\/heads\//.test(ref));
  const remote = config.remoteNames[0]!;
  if (cloned.length === 0 || git.fetchedRemotes.has(remote)) return [];
  const news = new Set(fetchedFrom(fetched, config, remote).map(({ ref }) => ref));
  const refspecs = fetchRefspecs(config, remote);
  // Any fetch tells of all the branches that the refspecs cover, if only that they have gone.
  const isOutdated = (ref: string): boolean =>
    news.has(ref) || (news.size > 0 && destinationsOf(refspecs, ref).length > 0);
  return cloned.filter(([ref]) => !isOutdated(ref)).map(([, id]) => id);
}
