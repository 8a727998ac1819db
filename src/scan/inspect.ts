// One row of a scan.
import { GitgaugeError, partFailure, unless } from "../base/errors.ts";
import { exactName, nameFields } from "../base/names.ts";
import { readBranches } from "../branches/branches.ts";
import { readConfig } from "../git/config.ts";
import { fetchAll } from "../git/fetch.ts";
import type { Git } from "../git/git.ts";
import { brokenBranches } from "../git/messages.ts";
import { readOperation } from "../git/operation.ts";
import { resolveCommit, stashCount } from "../git/refs.ts";
import {
  commonDirectory,
  gitDirectoryOf,
  hasWorkTree,
  locate,
  type Repository,
} from "../git/repository.ts";
import { fetchSettings } from "../git/trust.ts";
import { countUnpushed } from "../history/count.ts";
import type { Counts } from "../status/report.ts";
import { readUnasked } from "../status/unasked.ts";
import type { Need, ScannedRepository } from "./report.ts";

type Facts = Omit<ScannedRepository, "path" | "needs" | "error">;

/** By common directory: the worktrees of one repository would fetch into each other's locks. */
export type Fetches = Map<string, Promise<void>>;

const NOTHING_KNOWN: Facts = {
  bare: false,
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
  git: Git,
  path: string,
  fetches?: Fetches,
): Promise<ScannedRepository> {
  const errors: string[] = [];
  const attempt = <T>(part: Promise<T>): Promise<T | undefined> =>
    part.catch((error) => void errors.push(partFailure(error)));
  let facts = NOTHING_KNOWN;
  const repository = await attempt(locateHere(git));
  if (repository) {
    if (fetches) await attempt(fetchOnce(git, repository, fetches));
    const counts = await attempt(uncommitted(git, repository, errors)) ?? null;
    facts = {
      ...facts,
      bare: repository.root === null,
      counts,
      ...await attempt(history(git, repository, errors)),
    };
  }
  return { path, needs: needsOf(facts), error: [...new Set(errors)].join("; ") || null, ...facts };
}

/** Where `.git` is damaged, git looks further up and would answer for another repository. */
async function locateHere(git: Git): Promise<Repository> {
  const repository = await unless(["not-a-repository"], locate(git));
  if (repository && [git.cwd, gitDirectoryOf(git.cwd)].includes(repository.gitDir)) {
    return repository;
  }
  throw new GitgaugeError("git-failed", "not a git repository: its git directory is damaged");
}

async function fetchOnce(git: Git, repository: Repository, fetches: Fetches): Promise<void> {
  const config = await readConfig(git);
  const safe = git.with({ config: fetchSettings(git, repository, config) });
  const common = commonDirectory(repository.gitDir);
  if (!fetches.has(common)) fetches.set(common, fetchAll(safe, config, { sparesBranches: true }));
  await fetches.get(common);
}

async function uncommitted(
  git: Git,
  repository: Repository,
  errors: string[],
): Promise<Counts | null> {
  if (!hasWorkTree(repository)) return null;
  // A file is lost with the disk whether or not the configuration shows it.
  const options = { untracked: "normal", aheadBehind: false } as const;
  const { counts, complete } = await readUnasked(git, repository, options);
  if (!complete) errors.push("git could not read all of the work tree");
  return counts;
}

async function history(
  git: Git,
  repository: Repository,
  errors: string[],
): Promise<Omit<Facts, "bare" | "counts">> {
  const { branches, fetchedAt, warnings } = await readBranches(git, {}, repository);
  errors.push(...brokenBranches(warnings));
  const current = branches.find((branch) => branch.current);
  const detached = current ? null : await resolveCommit(git, "HEAD");
  const isOffBranch = detached && branches.every(({ commit }) => commit !== detached);
  const unpushed = [
    ...isOffBranch ? [{ branch: null, commits: await countUnpushed(git, detached) }] : [],
    ...branches.map(({ name, nameBase64, unpushed }) => ({
      ...nameFields("branch", exactName(name, nameBase64)),
      commits: unpushed,
    })),
  ];
  return {
    ...nameFields("branch", current ? exactName(current.name, current.nameBase64) : null),
    upstream: current?.upstream ?? null,
    unpushed: unpushed.filter(({ commits }) => commits > 0),
    stash: await stashCount(git),
    operation: await readOperation(git, repository.gitDir),
    fetchedAt,
  };
}

function needsOf({ counts, unpushed, stash, operation, upstream }: Facts): Need[] {
  const holds: Record<Need, unknown> = {
    uncommitted: counts && counts.staged + counts.unstaged + counts.untracked + counts.conflicted,
    unpushed: unpushed.length,
    stash,
    operation,
    behind: upstream?.behind,
  };
  return (Object.keys(holds) as Need[]).filter((need) => holds[need]);
}
