// The one place that decides what would be lost with a work tree: with its directory, and with its
// part of the git directory, which pruning deletes.
import { GitgaugeError, nonFatalMessage } from "../base/errors.ts";
import { lstatIfPresent, readDirectoryIfPresent } from "../base/files.ts";
import { toLossyText } from "../base/names.ts";
import { forEachRef } from "../git/commands/revisions.ts";
import { headOrEmptyTree } from "../git/commands/status_diffs.ts";
import {
  gitDirectoryOf,
  looksLikeGitDirectory,
  storesRefsAsFiles,
} from "../git/files/git_directory.ts";
import { readOperation } from "../git/repository/operation.ts";
import { withOperationDetails } from "../git/repository/operation_details.ts";
import { Repository } from "../git/repository/repository.ts";
import type { Git } from "../git/run/git.ts";
import { unreachedCommits } from "../history/unreached.ts";
import { type FileContext, findLostFiles, holdsOwnWork, type LostFiles } from "./lost_files.ts";
import type { RegisteredTree } from "./registered.ts";
import type { Loss, Worktree } from "./report.ts";

const ORDER: readonly Loss[] = [
  "uncommitted",
  "commits",
  "operation",
  "ignored",
  "repository",
  "unknown",
];
/** Each work tree has its own refs in these folders, and a stash is soon dropped. */
const PASSING_REFS = ["refs/stash", "refs/worktree/", "refs/bisect/", "refs/rewritten/"];

export type Losses = Pick<Worktree, "missing" | "counts" | "operation" | "wouldLose" | "ignored">;

export async function findLosses(
  repository: Repository,
  tree: RegisteredTree,
  shared: Omit<FileContext, "onUnknown">,
): Promise<Losses> {
  const losses = new Set<Loss>();
  const onUnknown = (reason: string): void => {
    losses.add("unknown");
    repository.diagnostics.warn("work-tree-unreadable", tree.path, reason);
  };
  const attempt = async <T>(part: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await part();
    } catch (error) {
      onUnknown(nonFatalMessage(error));
    }
  };
  const context = { ...shared, onUnknown };
  const { path, gitDir } = tree;
  const missing = !!await attempt(() => path.isWellFormed() && !lstatIfPresent(path));
  if (!gitDir) {
    onUnknown("its part of the git directory was not found");
    return { missing, counts: null, operation: null, wouldLose: [...losses], ignored: [] };
  }
  const git = inGitDirectory(repository.git, gitDir);
  const [files, hasStaged, operation, hasCommits, hasSubmoduleWork] = await Promise.all([
    missing ? undefined : attempt(() => readDirectory(repository, tree, gitDir, context)),
    missing && attempt(() => hasStagedChanges(git)),
    attempt(async () => {
      const begun = await readOperation(git, gitDir);
      return begun && await withOperationDetails(git, gitDir, begun);
    }),
    attempt(() => holdsOnlyCopyOfCommits(repository, git, tree, gitDir)),
    !tree.isMain && attempt(() => holdsSubmoduleWork(git, `${gitDir}/modules`, context)),
  ]);
  files?.losses.forEach((loss) => losses.add(loss));
  if (hasStaged) losses.add("uncommitted");
  const mergesNotes = await attempt(() =>
    readDirectoryIfPresent(`${gitDir}/NOTES_MERGE_WORKTREE`)?.length
  );
  if (operation || mergesNotes) losses.add("operation");
  if (hasCommits) losses.add("commits");
  if (hasSubmoduleWork) losses.add("repository");
  return {
    missing,
    counts: files?.counts ?? null,
    operation: operation ?? null,
    wouldLose: ORDER.filter((loss) => losses.has(loss)),
    ignored: files?.ignored.map(toLossyText) ?? [],
  };
}

/** That is there even if the work tree is not. */
export function inGitDirectory(git: Git, gitDir: string): Git {
  return git.enter(gitDir).with({
    variables: { GIT_DIR: ".", GIT_WORK_TREE: "." },
    config: ["core.fsmonitor="],
  });
}

async function readDirectory(
  repository: Repository,
  { path: root, isMain }: RegisteredTree,
  gitDir: string,
  context: FileContext,
): Promise<LostFiles> {
  // git would otherwise answer for a repository further up, or for one that has taken its place.
  if (!isMain && gitDirectoryOf(root) !== gitDir) {
    throw new GitgaugeError("git-failed", "its .git does not lead to this repository");
  }
  if (root === gitDir) {
    throw new GitgaugeError("git-failed", "git does not know where its files are");
  }
  const location = {
    ...await repository.location(),
    gitDir,
    root,
    prefix: "",
    isInsideWorkTree: true,
    isBare: false,
  };
  const tree = Repository.at(
    repository.git.enter(root).with({ variables: { GIT_DIR: gitDir, GIT_WORK_TREE: root } }),
    { location },
  );
  const files = await findLostFiles(tree, context, root);
  repository.diagnostics.add(
    Array.from(tree.diagnostics, (each) => ({ ...each, path: root.toWellFormed() })),
  );
  return files;
}

async function hasStagedChanges(git: Git): Promise<boolean> {
  const args = [
    "diff-index",
    "--cached",
    "--name-only",
    "--diff-filter=d",
    "--ignore-submodules=none",
  ];
  return await git.text([...args, await headOrEmptyTree(git), "--"]) !== "";
}

/** Another tree's HEAD does not count as a holder, since both trees may be removed. */
async function holdsOnlyCopyOfCommits(
  repository: Repository,
  git: Git,
  { branch, commit }: RegisteredTree,
  gitDir: string,
): Promise<boolean> {
  const mayHaveRefs = !storesRefsAsFiles(git, gitDir) || lstatIfPresent(`${gitDir}/refs/worktree`);
  const own = mayHaveRefs ? await forEachRef(git, { id: "objectname" }, ["refs/worktree"]) : [];
  const tips = [...own.map(({ id }) => id), ...!branch && commit ? [commit] : []];
  if (tips.length === 0) return false;
  const shared = (await repository.allRefs()).filter(({ name }) =>
    !PASSING_REFS.some((folder) => name.startsWith(folder))
  );
  return (await unreachedCommits(git, tips, shared.map((ref) => ref.commit))).size > 0;
}

/** The git directories of a linked tree's submodules go with it, also those that are not checked out. */
async function holdsSubmoduleWork(
  git: Git,
  directory: string,
  context: FileContext,
): Promise<boolean> {
  const entries = readDirectoryIfPresent(directory) ?? [];
  if (looksLikeGitDirectory(entries.map(({ name }) => name))) {
    const found = { path: directory, location: directory, isLeftover: true };
    return await holdsOwnWork(git.enter(directory), found, context) ||
      await hasStagedChanges(inGitDirectory(git, directory)) ||
      await holdsSubmoduleWork(git, `${directory}/modules`, context);
  }
  for (const { name } of entries.filter(({ isDirectory }) => isDirectory)) {
    if (await holdsSubmoduleWork(git, `${directory}/${name}`, context)) return true;
  }
  return false;
}
