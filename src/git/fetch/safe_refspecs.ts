import type { Git } from "../git.ts";
import { shortRefName } from "../refs.ts";
import { isRemoteTracking, type Refspec, sourcesOf } from "../refspecs.ts";
import type { Repository } from "../repository.ts";
import { branchInUsePredicate, listWorktrees } from "../worktrees.ts";

export interface LocalRef {
  readonly name: string;
  readonly id: string;
  readonly type: string;
  /** Empty unless it is a symbolic ref. */
  readonly symref: string;
}

/**
 * The configured refspecs, rewritten so that they can lose nothing; `null` if they already cannot.
 * Each batch is for one run of `git fetch`, since a negative refspec applies to the whole run.
 */
export async function safeRefspecs(
  git: Git,
  repository: Repository,
  remote: string,
  configured: readonly Refspec[],
  refs: readonly LocalRef[],
): Promise<Refspec[][] | null> {
  const writesLocalRefs = ({ destination }: Refspec): boolean =>
    !!destination && !isRemoteTracking(destination);
  const negative = configured.filter(({ isNegative }) => isNegative);
  const local = configured.filter(writesLocalRefs).map((each) => ({ ...each, isForced: false }));
  const tracking = configured.filter((each) => !each.isNegative && !writesLocalRefs(each));

  // git writes through a symbolic ref, to wherever it leads.
  const links = refs.filter(({ symref }) => symref && !isRemoteTracking(symref))
    .map(({ name }) => name);
  const isLinkWritten = links.some((name) => sourcesOf(tracking, name).length);
  if (local.length === 0 && !isLinkWritten) return null;

  const isInUse = await branchInUsePredicate(git, repository);
  const unborn = (await listWorktrees(git)).flatMap(({ branch }) => branch ?? []);
  const inUse = [...new Set([...refs.map(({ name }) => name), ...unborn])].filter(isInUse);
  for (const ref of inUse.filter((ref) => sourcesOf(local, ref).length)) {
    git.warnings.add(
      `warning: ${remote} was not fetched into ${
        shortRefName(ref)
      }: a work tree is using that branch`,
    );
  }
  // Only between commits does git ask for a fast-forward, and it never moves a tag unforced.
  const notCommits = refs
    .filter(({ name, type }) => type !== "commit" && !name.startsWith("refs/tags/"))
    .map(({ name }) => name);
  return [
    [...sparing(tracking, links), ...negative],
    [...sparing(local, [...links, ...inUse, ...notCommits]), ...negative],
  ];
}

function sparing(refspecs: readonly Refspec[], refs: readonly string[]): Refspec[] {
  const kept = refspecs.filter(({ destination = "" }) => !refs.includes(destination));
  const sources = refs.flatMap((ref) => sourcesOf(kept, ref));
  return [...kept, ...sources.map((source) => ({ source, isForced: false, isNegative: true }))];
}
