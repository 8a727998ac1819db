// Unpruned, a branch that was deleted on the remote would still count as pushed. But git's own
// pruning also takes refs that were fetched by hand, such as those of pull requests.
import { type Config, readConfig } from "../config.ts";
import type { Git } from "../git.ts";
import { fetchArguments, readReflogs, type ReflogEntry } from "../reflog.ts";
import { isRemoteTracking, parseFetchRefspec, sourcesOf } from "../refspecs.ts";
import { fetchRefspecs } from "../remotes.ts";
import type { Repository } from "../repository.ts";
import type { LocalRef } from "./safe_refspecs.ts";

export interface PrunableRef extends LocalRef {
  /** The refs of the remote that it stands for. */
  readonly sources: string[];
}

export interface Pruning {
  /** `git fetch --prune` would take nothing that it should not. */
  readonly byGit: boolean;
  /** Otherwise, the refs to delete if the remote no longer has their sources. */
  readonly unlessOnRemote: readonly PrunableRef[];
}

export async function planPruning(
  git: Git,
  { gitDir }: Repository,
  remote: string,
  refs: readonly LocalRef[],
): Promise<Pruning> {
  const config = await readConfig(git);
  const isWanted = config.flag(`remote.${remote}.prune`) ?? config.flag("fetch.prune") ?? true;
  if (!isWanted || sharesFolder(config, remote)) return { byGit: false, unlessOnRemote: [] };
  const refspecs = fetchRefspecs(config, remote);
  const stored = refs.map((ref) => ({ ...ref, sources: sourcesOf(refspecs, ref.name) }))
    .filter(({ sources, symref }) => sources.length && !symref);
  const inFolder = stored.filter(({ name }) => name.startsWith(`refs/remotes/${remote}/`));
  const logs = await readReflogs(git, gitDir, inFolder.map(({ name }) => name));
  const prunable = inFolder.filter((ref) => cameByRefspec(ref, logs.get(ref.name)!, remote));
  const byGit = prunable.length === stored.length &&
    refspecs.every(({ destination }) => !destination || isRemoteTracking(destination)) &&
    refs.every(({ name, symref }) =>
      !symref || isRemoteTracking(symref) || !isRemoteTracking(name)
    );
  // A short source, such as `main`, cannot be looked up among the remote's refs.
  const checkable = prunable.filter(({ sources }) => sources.every((ref) => /^refs\//.test(ref)));
  return { byGit, unlessOnRemote: byGit ? [] : checkable };
}

/** Whether another remote also stores refs under `refs/remotes/REMOTE/`. */
function sharesFolder(config: Config, remote: string): boolean {
  return config.remoteNames.some((other) =>
    other !== remote &&
    fetchRefspecs(config, other).some(({ destination }) =>
      destination?.startsWith(`refs/remotes/${remote}/`)
    )
  );
}

const PULL_REQUEST_NAME = /\/(?:pr|pull|mr|merge-requests)[/_-]?\d+(?:\/|$)/i;

/** A clone leaves no reflog, nor does a bare repository, and one expires. Then the name must tell. */
function cameByRefspec(ref: PrunableRef, log: readonly ReflogEntry[], remote: string): boolean {
  if (log.length === 0) return !PULL_REQUEST_NAME.test(ref.name);
  return log.some((entry) => {
    const words = fetchArguments(entry);
    if (!words) return /^(?:update by push|clone|remote: renamed)/.test(entry.message);
    const byHand = words.map(parseFetchRefspec).flatMap((each) => sourcesOf([each], ref.name));
    return byHand.length === 0 || (words.includes(remote) &&
      byHand.some((source) =>
        ref.sources.includes(source) || ref.sources.includes(`refs/heads/${source}`)
      ));
  });
}

export async function deleteRefs(git: Git, refs: readonly LocalRef[]): Promise<void> {
  if (refs.length === 0) return;
  const input = refs.map(({ name, id }) => `delete ${name}\0${id}\0`).join("");
  await git.text(["update-ref", "--no-deref", "-z", "--stdin"], { input });
}
