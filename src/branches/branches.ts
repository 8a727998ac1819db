import { inBackground } from "../base/async.ts";
import { type Comparison, counted, uncounted } from "../base/comparison.ts";
import { hasCode } from "../base/errors.ts";
import { nameFields } from "../base/names.ts";
import { type Config, readConfig } from "../git/config.ts";
import { fetchAll, fetchRecords } from "../git/fetch.ts";
import type { Git } from "../git/git.ts";
import { branchName, commitsOf, headRef } from "../git/refs.ts";
import { locate, type Repository } from "../git/repository.ts";
import { countCommits } from "../history/count.ts";
import { type Base, defaultBase, namedBase, noDefaultBase, type Surroundings } from "./base.ts";
import { bareRef, readRefs, type Ref } from "./refs.ts";
import type { Branch, BranchOptions, BranchReport } from "./report.ts";
import { selectRefs, sortBranches } from "./select.ts";
import { pushTargets, unbornUpstream } from "./targets.ts";

interface Options extends BranchOptions {
  /** Compare with the default branch if there is one, and say nothing if not. */
  readonly baseIfFound?: boolean;
}

export async function readBranches(
  git: Git,
  options: Options,
  known?: Repository,
): Promise<BranchReport> {
  // Starting git costs as much as a short walk, so this and `headRef` run only where needed.
  let settings: Promise<Config> | undefined;
  const config = (): Promise<Config> => settings ??= readConfig(git);
  if (options.fetch) {
    await locate(git);
    await fetchAll(git, await config());
  }
  const reading = inBackground(readRefs(git, options));
  const repository = known ?? await locate(git);
  const found = await reading;
  const head = found.find((ref) => ref.isHead)?.name ?? await headRef(git);
  const { isBare } = repository;
  const refs = new Map(found.map((ref) => [ref.name, ref]));
  // A bare repository's HEAD often names a branch that nobody means to create.
  if (head && !refs.has(head) && !(isBare && found.length)) {
    found.unshift({ ...bareRef(head), upstream: unbornUpstream(await config(), head) });
  }
  const surroundings = { refs, config, head, isBare };
  const base = await chooseBase(git, surroundings, options);
  const selected = selectRefs(found, head, options, git.warnings);
  const branches = (await compareAll(git, surroundings, selected, base, options))
    .filter(({ base }) => options.merged === undefined || (base?.ahead === 0) === options.merged);
  return {
    branches: sortBranches(branches, options),
    shallow: repository.shallow,
    fetchedAt: lastFetch(repository),
    warnings: [...git.warnings],
  };
}

async function chooseBase(git: Git, around: Surroundings, options: Options): Promise<Base | null> {
  if (typeof options.base === "string") return await namedBase(git, around, options.base);
  const isNeeded = options.base || options.merged !== undefined;
  const base = isNeeded || options.baseIfFound ? await defaultBase(around) : null;
  if (isNeeded && !base) throw noDefaultBase();
  return base;
}

/** What a ref is compared with. No commit: it is gone. */
interface Target {
  readonly name: string;
  readonly commit: string | undefined;
}

async function compareAll(
  git: Git,
  { refs, config, head }: Surroundings,
  selected: readonly Ref[],
  base: Base | null,
  options: Options,
): Promise<Branch[]> {
  const pushTarget = options.push ? pushTargets(await config()) : () => "";
  // A refspec can put an upstream outside the branches that were listed.
  const unlisted = selected.flatMap((ref) => [ref.upstream, pushTarget(ref)])
    .filter((name) => name !== "" && !/^refs\/(?:heads|remotes)\//.test(name));
  const elsewhere = await commitsOf(git, unlisted);
  const target = (name: string): Target | null =>
    name ? { name: branchName(name), commit: refs.get(name)?.commit ?? elsewhere.get(name) } : null;
  const rows = selected.map((ref) => ({
    ref,
    upstream: target(ref.upstream),
    push: target(pushTarget(ref)),
  }));

  const answers = await countCommits(git, {
    pairs: rows.flatMap(({ ref, upstream, push }) =>
      [upstream, push, base].flatMap((other) =>
        ref.commit && other?.commit ? [[ref.commit, other.commit] as const] : []
      )
    ),
    unpushed: selected.flatMap((ref) => ref.commit ?? []),
    remotes: [...refs.values()].flatMap((ref) => ref.kind === "remote" ? ref.commit! : []),
  });
  const compare = ({ commit }: Ref, other: Target | null): Comparison | null => {
    if (!other) return null;
    if (!commit || !other.commit) return uncounted(other.name, commit ? "gone" : "unknown");
    const { ahead, behind } = answers.between(commit, other.commit);
    return counted(other.name, ahead, behind);
  };
  return rows.map(({ ref, upstream, push }) => ({
    ...nameFields("name", branchName(ref.name)),
    ...nameFields("ref", ref.name),
    kind: ref.kind,
    commit: ref.commit,
    date: ref.date,
    current: ref.name === head,
    ...nameFields("worktree", ref.name !== head && ref.worktree || null),
    upstream: compare(ref, upstream),
    base: compare(ref, base),
    push: compare(ref, push),
    unpushed: ref.commit ? answers.unpushed(ref.commit) : 0,
  }));
}

function lastFetch({ gitDir }: Repository): string | null {
  try {
    return fetchRecords(gitDir)[0]?.at ?? null;
  } catch (error) {
    if (hasCode(error, "permission-denied")) return null;
    throw error;
  }
}
