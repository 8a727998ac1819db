// One row of a scan.
import { inBackground } from "../base/async.ts";
import { GitgaugeError, ignoringErrors, nonFatalMessage } from "../base/errors.ts";
import { exactName, nameFields } from "../base/names.ts";
import { readBranches } from "../branches/branches.ts";
import { damagedRefs } from "../git/complaints.ts";
import { readConfig } from "../git/config.ts";
import { readFetchedRefs } from "../git/fetch_head.ts";
import type { Git } from "../git/git.ts";
import { surelyHasNoTags, surelyHasOnlyBranch } from "../git/plain_repository.ts";
import { listAllRefs } from "../git/ref_list.ts";
import { stashCount } from "../git/refs.ts";
import {
  commonDirectory,
  gitDirectoryOf,
  hasWorkTree,
  locateQuickly,
  type Repository,
} from "../git/repository.ts";
import { findSuperproject } from "../git/superproject.ts";
import { safeFetchSettings } from "../git/trust.ts";
import { surelyHasOnlyClonedTags } from "../history/cloned.ts";
import { readDetailedOperation } from "../status/operation.ts";
import { hasChanges, type StatusSummary } from "../status/report.ts";
import { readUntrustedStatus } from "../status/untrusted.ts";
import type { FoundRepository } from "./find.ts";
import { onOtherRefs } from "./other_refs.ts";
import type { Need, ScannedRepository } from "./report.ts";
import { unpushedWork } from "./unpushed_work.ts";

type Facts = Omit<ScannedRepository, "path" | "needs" | "error">;

/** What the rows of one scan share. */
export interface ScanContext {
  /** By common directory: the work trees of one repository would fetch into each other's locks. */
  readonly fetches?: Map<string, Promise<GitgaugeError[]>>;
  readonly untracked?: "no" | "normal" | "all";
  readonly isScanned: (workTree: string) => boolean;
}

const NOTHING_KNOWN: Facts = {
  bare: false,
  gitDirectory: null,
  branch: null,
  upstream: null,
  counts: null,
  unpushed: [],
  stash: 0,
  operation: null,
  fetchedAt: null,
};

/** Each part that fails is named in `error`, and the other parts are still reported. */
export async function inspect(
  entered: Git,
  { path, isLeftover }: FoundRepository,
  { fetches, isScanned, untracked }: ScanContext,
): Promise<ScannedRepository> {
  // Its core.worktree may name a directory that has gone, at which git would stop.
  const git = isLeftover
    ? entered.with({ variables: { GIT_DIR: ".", GIT_WORK_TREE: "." } })
    : entered;
  const errors: string[] = [];
  const attempt = <T>(part: Promise<T>): Promise<T | undefined> =>
    part.catch((error) => void errors.push(nonFatalMessage(error)));
  let facts = NOTHING_KNOWN;
  const located = await attempt(locateHere(git));
  const repository = located && isLeftover ? { ...located, root: null } : located;
  if (repository) {
    if (fetches && !isLeftover) {
      errors.push(
        ...(await attempt(fetchOnce(git, repository, fetches)) ?? []).map(nonFatalMessage),
      );
    }
    const status = await attempt(workTreeStatus(git, repository, untracked, errors));
    facts = {
      ...facts,
      bare: repository.root === null,
      gitDirectory: commonDirectory(repository.gitDir).toWellFormed(),
      counts: status?.counts ?? null,
      ...await attempt(history(git, repository, status, isScanned)),
    };
    errors.push(...damagedRefs(git.warnings));
  }
  const needs = needsOf(facts).filter((need) => !isLeftover || need !== "behind");
  return { path, needs, error: [...new Set(errors)].join("; ") || null, ...facts };
}

/** Where `.git` is damaged, git looks further up and would answer for another repository. */
async function locateHere(git: Git): Promise<Repository> {
  const repository = await ignoringErrors(["not-a-repository"], locateQuickly(git));
  if (
    repository &&
    ([git.cwd, `${git.cwd}/.git`].includes(repository.gitDir) ||
      repository.gitDir === gitDirectoryOf(git.cwd))
  ) {
    return repository;
  }
  throw new GitgaugeError("git-failed", "not a git repository: its git directory is damaged");
}

async function fetchOnce(
  git: Git,
  repository: Repository,
  fetches: NonNullable<ScanContext["fetches"]>,
): Promise<GitgaugeError[]> {
  const safe = git.with({ config: safeFetchSettings(git, repository, await readConfig(git)) });
  const { fetchAll } = await import("../git/fetch/fetch.ts");
  const common = commonDirectory(repository.gitDir);
  if (!fetches.has(common)) fetches.set(common, fetchAll(safe, repository));
  return await fetches.get(common)!;
}

async function workTreeStatus(
  git: Git,
  repository: Repository,
  asked: ScanContext["untracked"],
  errors: string[],
): Promise<StatusSummary | undefined> {
  if (!hasWorkTree(repository)) return;
  // A file is lost with the disk whether or not the configuration shows it. But a work tree that
  // lies elsewhere is usually a whole home directory, of which few files are meant to be tracked.
  const untracked = asked ?? (repository.root === git.cwd ? "normal" : undefined);
  const status = await readUntrustedStatus(git, repository, { untracked, skipFollowUps: true });
  if (!status.complete) errors.push("git could not read all of the work tree");
  return status;
}

async function history(
  git: Git,
  repository: Repository,
  status: StatusSummary | undefined,
  isScanned: ScanContext["isScanned"],
): Promise<Omit<Facts, "bare" | "gitDirectory" | "counts">> {
  const operation = await readDetailedOperation(git, repository.gitDir);
  // Of a clone that is only read and pulled, the status has already told all but the tags.
  const { head, upstream } = status ?? {};
  if (
    head?.branch && upstream?.ahead === 0 && upstream.name !== head.branch &&
    git.fetchedRemotes.size === 0 && surelyHasOnlyBranch(git, head.branch) &&
    !findSuperproject(repository)
  ) {
    const fetchedAt = readFetchedRefs(repository.gitDir)[0]?.at ?? null;
    const unpushed = surelyHasNoTags(git) || surelyHasOnlyClonedTags(git)
      ? []
      : await onOtherRefs(git, repository, []);
    return { branch: head.branch, upstream, unpushed, stash: 0, operation, fetchedAt };
  }
  const refs = inBackground(listAllRefs(git));
  const { branches, fetchedAt } = await readBranches(git, {}, repository);
  const current = branches.find((branch) => branch.current);
  return {
    ...nameFields("branch", current ? exactName(current.name, current.nameBase64) : null),
    upstream: current?.upstream ?? null,
    unpushed: await unpushedWork(git, repository, branches, isScanned),
    // The ref still holds the newest stash when its reflog, which is the list, has been emptied.
    stash: (await refs).some(({ name }) => name === "refs/stash") ? await stashCount(git) || 1 : 0,
    operation,
    fetchedAt,
  };
}

function needsOf({ counts, unpushed, stash, operation, upstream }: Facts): Need[] {
  const holds: Record<Need, unknown> = {
    uncommitted: counts && hasChanges(counts),
    unpushed: unpushed.some(({ landed }) => !landed),
    stash,
    operation,
    behind: upstream?.behind,
  };
  return (Object.keys(holds) as Need[]).filter((need) => holds[need]);
}
