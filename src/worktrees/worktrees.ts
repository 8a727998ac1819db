// Every work tree of a repository, and whether it can go.
import { inBackground, limiter } from "../base/async.ts";
import { nameFields } from "../base/names.ts";
import {
  type Base,
  defaultBase,
  mainlineNames,
  namedBase,
  noDefaultBase,
} from "../branches/base.ts";
import { compareBranches } from "../branches/compare.ts";
import { ownCommitPredicate } from "../branches/deletable.ts";
import type { Branch } from "../branches/report.ts";
import type { Ref } from "../git/commands/ref_list.ts";
import { commitsOf } from "../git/commands/revisions.ts";
import { shortRefName } from "../git/config/ref_names.ts";
import { madeCommit, readReflogs } from "../git/repository/reflog.ts";
import type { Repository } from "../git/repository/repository.ts";
import { disposableByName } from "./disposable.ts";
import { findLosses, inGitDirectory, type Losses } from "./losses.ts";
import { type RegisteredTree, registeredTrees } from "./registered.ts";
import type { Worktree, WorktreesOptions, WorktreesReport } from "./report.ts";

export async function readWorktrees(
  repository: Repository,
  options: WorktreesOptions,
): Promise<WorktreesReport> {
  inBackground(repository.branches());
  inBackground(repository.config());
  const { gitDir, root } = await repository.location();
  const [trees, base] = await Promise.all([
    registeredTrees(repository),
    chooseBase(repository, options),
  ]);
  const [losses, { branches, withOwnCommits }] = await Promise.all([
    allLosses(repository, trees, options),
    compareTrees(repository, trees, base),
  ]);
  const worktrees = losses.map(
    ({ tree, missing, counts, operation, wouldLose, ignored }): Worktree => {
      const { base = null, upstream = null, unpushed = 0, unpushedDoubt, landed = null } =
        branches.get(tree) ?? {};
      const current = root !== null && tree.gitDir === gitDir;
      const isUsed = tree.isMain || current || tree.isLocked || !withOwnCommits.has(tree);
      return {
        ...nameFields("path", tree.path),
        main: tree.isMain,
        current,
        ...nameFields("branch", tree.branch && shortRefName(tree.branch)),
        commit: tree.commit,
        locked: tree.isLocked,
        missing,
        counts,
        operation,
        base,
        upstream,
        unpushed,
        ...unpushedDoubt && { unpushedDoubt },
        landed,
        removable: !!landed && wouldLose.length === 0 && !isUsed,
        wouldLose,
        ignored,
      };
    },
  );
  return {
    worktrees: worktrees.filter(({ removable }) => removable || !options.removable),
    warnings: repository.diagnostics.lines(),
  };
}

async function chooseBase(
  repository: Repository,
  { base, removable }: WorktreesOptions,
): Promise<Base | null> {
  const found = base ? await namedBase(repository, base) : await defaultBase(repository);
  if (!found && removable) throw noDefaultBase();
  return found;
}

async function allLosses(
  repository: Repository,
  trees: readonly RegisteredTree[],
  { onProgress }: WorktreesOptions,
): Promise<(Losses & { tree: RegisteredTree })[]> {
  const context = {
    isDisposable: disposableByName(await repository.config()),
    main: trees.find(({ isMain }) => isMain)?.path,
    linked: trees.filter(({ isMain }) => !isMain).map(({ path }) => path),
  };
  const inTurn = limiter();
  let done = 0;
  return await Promise.all(trees.map((tree) =>
    inTurn(async () => {
      const losses = await findLosses(repository, tree, context);
      onProgress?.({ found: trees.length, done: ++done });
      return { ...losses, tree };
    })
  ));
}

/** By the verdicts of `branch-status`. */
async function compareTrees(
  repository: Repository,
  trees: readonly RegisteredTree[],
  base: Base | null,
): Promise<
  { branches: Map<RegisteredTree, Branch | undefined>; withOwnCommits: Set<RegisteredTree> }
> {
  const byName = new Map((await repository.branches()).map((ref) => [ref.name, ref]));
  // A damaged HEAD names no commit. That tree's losses are unknown, and the others go on.
  const detached = await commitsOf(
    repository.git,
    trees.flatMap(({ branch, commit }) => !branch && commit || []),
  );
  const tips = trees.flatMap((tree) => {
    const commit = detached.get(tree.commit ?? "");
    const ref = byName.get(tree.branch ?? "") ?? (commit && detachedHead(commit));
    return ref ? { tree, ref } : [];
  });
  const compared = await compareBranches(repository, tips.map(({ ref }) => ref), {
    base,
    landed: true,
  });
  // The base's own branch has nowhere to land. In a bare clone, its tree stands for the main one.
  const mainlines = await mainlineNames(repository, base);
  const landed = tips.filter(({ ref }, at) =>
    compared[at]?.landed && !mainlines.has(shortRefName(ref.name))
  );
  const hadOwnCommit = base && landed.length
    ? await ownCommitPredicate(repository, base, landed.map(({ ref }) => ref))
    : () => false;
  const withOwnCommits = new Set<RegisteredTree>();
  for (const { tree, ref } of landed) {
    if (tree.branch ? hadOwnCommit(ref) : await hasMadeCommit(repository, tree)) {
      withOwnCommits.add(tree);
    }
  }
  return { branches: new Map(tips.map(({ tree }, at) => [tree, compared[at]])), withOwnCommits };
}

/** A detached HEAD has only the reflog of its work tree to tell. */
async function hasMadeCommit({ git }: Repository, { gitDir }: RegisteredTree): Promise<boolean> {
  const logs = gitDir
    ? await readReflogs(inGitDirectory(git, gitDir), gitDir, ["HEAD"])
    : undefined;
  return !!logs?.get("HEAD")?.some(madeCommit);
}

function detachedHead(commit: string): Ref {
  const none = { symref: "", upstream: "", worktree: "", subject: "" };
  return { ...none, name: "HEAD", id: commit, commit, time: 0, taggedAt: null, isHead: false };
}
