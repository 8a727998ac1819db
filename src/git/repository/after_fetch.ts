// What is known of the remotes once they have just been asked: older records no longer count.
import { unlessDenied } from "../../base/files.ts";
import type { Ref } from "../commands/ref_list.ts";
import type { Config } from "../config/config.ts";
import { belongsToNoRemote, remotesInUse, uncoveredSource } from "../config/remotes.ts";
import { fetchedFrom, type FetchedRef, readFetchHead } from "../files/fetch_head.ts";

export interface CompletedFetch {
  /** The remotes that answered. There may have been none to ask. */
  readonly fetched: ReadonlySet<string>;
  /** That of the work tree in which it ran, whose FETCH_HEAD therefore has the answers. */
  readonly gitDir: string;
}

/** The answers, and the older records of those remotes that were not asked. */
export function currentRecords(
  records: readonly FetchedRef[],
  config: Config,
  { fetched, gitDir }: CompletedFetch,
): FetchedRef[] {
  const from = (remotes: readonly string[], some: readonly FetchedRef[]): Set<FetchedRef> =>
    new Set(remotes.flatMap((remote) => fetchedFrom(some, config, remote)));
  const older = from(remotesInUse(config), records).difference(from([...fetched], records));
  return [
    ...from([...fetched], unlessDenied(() => readFetchHead(gitDir)) ?? []),
    ...records.filter((record) => older.has(record)),
  ];
}

/**
 * The remote-tracking branches. One that the fetch passed over, since no refspec covers it, is as
 * the remote has it. It is left out if the remote has it no more, or if there is no such remote.
 */
export function currentRemoteBranches(
  branches: readonly Ref[],
  records: readonly FetchedRef[],
  config: Config,
  { fetched }: CompletedFetch,
): Ref[] {
  const answers = new Map(Array.from(fetched, (remote) => [
    remote,
    Map.groupBy(fetchedFrom(records, config, remote), ({ ref }) => ref),
  ]));
  return branches.flatMap((ref) => {
    const name = ref.symref || ref.name;
    if (belongsToNoRemote(config, name)) return [];
    const source = uncoveredSource(config, name);
    const answer = source && answers.get(source.remote);
    if (!answer) return ref;
    const [newest] = answer.get(source.ref) ?? [];
    return newest ? { ...ref, id: newest.id, commit: newest.id } : [];
  });
}
