import { inBackground } from "../base/async.ts";
import { GitgaugeError } from "../base/errors.ts";
import { readConfig } from "../git/config.ts";
import { readFetchedRefs } from "../git/fetch_head.ts";
import type { Git } from "../git/git.ts";
import { listAllRefs, listBranches } from "../git/ref_list.ts";
import { currentBranch, forEachRef } from "../git/refs.ts";
import { configuredUpstream, trackingRef } from "../git/remotes.ts";
import { locateRepository, type Repository } from "../git/repository.ts";
import { type Base, defaultBase, namedBase, noDefaultBase, resolveRevision } from "./base.ts";
import { compareBranches, type CompareOptions } from "./compare.ts";
import type { BranchOptions, BranchReport } from "./report.ts";
import { type ListedRef, passesFilters, selectRefs, sortBranches, usesBase } from "./select.ts";

interface Options extends BranchOptions {
  /** For people: compare with the default branch if there is one, and see what has landed in it. */
  readonly baseIfFound?: boolean;
}

/** Keeps the table for people quick when a branch is years old. */
const TABLE_SEARCH_LIMIT = 250;

export async function readBranches(
  git: Git,
  options: Options,
  known?: Repository,
): Promise<BranchReport> {
  const listing = inBackground(options.tags ? listAllRefs(git) : listBranches(git));
  const repository = known ?? await locateRepository(git);
  const base = inBackground(chooseBase(git, repository, options));
  const refs: ListedRef[] = [...await listing];
  const head = refs.find((ref) => ref.isHead)?.name ?? await currentBranch(git);
  // A bare repository's HEAD often names a branch that nobody means to create.
  if (head && !refs.some((ref) => ref.isHead) && !(repository.isBare && refs.length)) {
    refs.unshift(await unbornBranch(git, head));
  }
  const isAsked = options.landed || options.deletable;
  const comparisons: CompareOptions = {
    base: await base,
    push: options.push,
    landed: isAsked || options.baseIfFound,
    searchLimit: isAsked ? undefined : TABLE_SEARCH_LIMIT,
  };
  const selected = await containing(
    git,
    selectRefs(refs, head, options, git.warnings),
    options.contains,
  );
  const branches = await compareBranches(git, repository, selected, comparisons);
  return {
    branches: sortBranches(branches.filter((branch) => passesFilters(branch, options)), options),
    shallow: repository.shallow,
    fetchedAt: readFetchedRefs(repository.gitDir)[0]?.at ?? null,
    warnings: [...git.warnings],
  };
}

async function containing(git: Git, refs: ListedRef[], revision?: string): Promise<ListedRef[]> {
  if (revision === undefined) return refs;
  const found = await resolveRevision(git, revision);
  if (!found) throw new GitgaugeError("bad-ref", `unknown revision '${revision}' for --contains`);
  const folders = new Set(refs.map(({ name }) => name.split("/", 2).join("/")));
  const rows = await forEachRef(git, { name: "refname" }, [
    `--contains=${found.commit}`,
    ...folders,
  ]);
  const names = new Set(rows.map(({ name }) => name));
  return refs.filter(({ name }) => names.has(name));
}

/** for-each-ref omits a branch that has no commit yet. */
async function unbornBranch(git: Git, name: string): Promise<ListedRef> {
  const config = await readConfig(git);
  const configured = configuredUpstream(config, name);
  const upstream = configured ? trackingRef(config, configured) : "";
  return { name, commit: null, isHead: true, symref: "", upstream, worktree: "" };
}

async function chooseBase(
  git: Git,
  repository: Repository,
  options: Options,
): Promise<Base | null> {
  if (typeof options.base === "string") return await namedBase(git, options.base);
  if (usesBase(options)) {
    return await defaultBase(git, repository) ?? Promise.reject(noDefaultBase());
  }
  if (!options.baseIfFound) return null;
  return await defaultBase(git, repository).catch((error) => {
    if (!(error instanceof GitgaugeError) || error.code !== "bad-ref") throw error;
    git.warnings.add(`warning: ${error.message}`);
    return null;
  });
}
