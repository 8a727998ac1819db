// Asks git about one directory, from inside it: asked from outside, git may say nothing.
import { inBackground } from "../base/async.ts";
import { ignoringErrors } from "../base/errors.ts";
import { realPathIfPresent } from "../base/files.ts";
import { ancestry } from "../base/paths.ts";
import { gitAtRoot } from "../git/commands/locate.ts";
import { ignoredAmong, pathsInHead, trackedPaths } from "../git/commands/ls_files.ts";
import { gitFor, inheritsRepository } from "../git/repository/inherited_variables.ts";
import { Repository } from "../git/repository/repository.ts";
import { withoutUntrustedPrograms } from "../git/repository/trust.ts";
import { meansIncompleteStatus, unreadPath } from "../git/run/complaints.ts";
import { DEFAULT_PATHSPEC_RULES } from "../git/run/environment.ts";
import type { Git } from "../git/run/git.ts";
import { type RunningStatus, startStatus } from "../status/records.ts";
import { type StateNode, StateTree } from "./state_tree.ts";

/** What is known about the names in a directory. */
export interface DirectoryStatus {
  /** Absent outside any work tree, and where git had nothing to say. */
  readonly node?: StateNode;
  /** The directory's path from the root, empty or ending in "/". */
  readonly prefix: string;
  /** git names only the top of an ignored tree, and the state passes down. */
  readonly isIgnored: boolean;
  /** Runs at the root. Absent outside any work tree. */
  readonly git?: Git;
}

export const OUTSIDE: DirectoryStatus = { prefix: "", isIgnored: false };

const NOT_IN_A_WORK_TREE = ["not-a-repository", "no-work-tree"] as const;
/** More than this might not fit on a command line. */
const MAX_PATHSPECS = 200;

export function subdirectoryStatus(status: DirectoryStatus, name: string): DirectoryStatus {
  if (name === ".git") return OUTSIDE;
  const node = status.node?.find(name);
  const isIgnored = status.isIgnored || node?.own?.kind === "ignored";
  return { node, prefix: `${status.prefix}${name}/`, isIgnored, git: status.git };
}

/** git does not mention an ignored directory that stands where a tracked file was. */
export async function withIgnoredChecked(status: DirectoryStatus): Promise<DirectoryStatus> {
  const { git, node, prefix, isIgnored } = status;
  if (!git || !node || node.children || isIgnored || prefix === "") return status;
  return { ...status, isIgnored: (await ignoredAmong(git, [prefix])).has(prefix) };
}

export interface DirectoryRequest {
  /** A real path. */
  readonly directory: string;
  readonly depth: number;
  /** Ask only about these names. */
  readonly names?: readonly string[];
  /** The listing led here; the user did not name it. */
  readonly isUntrusted?: boolean;
}

interface Wants {
  readonly countsClean: boolean;
  readonly findsUntracked: boolean;
}

/** `caller` is where gitgauge was started, and is told of any warnings. */
export async function readDirectoryStatus(
  caller: Repository,
  request: DirectoryRequest,
  wants: Wants,
): Promise<DirectoryStatus> {
  const git = (await gitFor(caller.git, request.directory)).with({
    variables: DEFAULT_PATHSPEC_RULES,
  });
  const isCallers = !inheritsRepository(caller.git) &&
    realPathIfPresent(caller.git.cwd) === request.directory;
  const repository = isCallers ? caller.withOwnDiagnostics().using(git) : Repository.at(git);
  const status = await ignoringErrors(NOT_IN_A_WORK_TREE, ask(repository, request, wants));
  caller.diagnostics.add(repository.diagnostics);
  return status ?? OUTSIDE;
}

/** git's pathspecs mind the case even where its disk does not, and so does the current directory. */
function pathspecsFor(names: readonly string[] | undefined, anyCaseFrom?: string): string[] {
  const lead = anyCaseFrom === undefined ? ":(literal)" : `:(top,icase,literal)${anyCaseFrom}`;
  return names && names.length <= MAX_PATHSPECS && !names.includes(".")
    ? names.map((name) => lead + name)
    : [anyCaseFrom === undefined ? `${lead}.` : lead];
}

async function ask(
  found: Repository,
  { directory, depth, names, isUntrusted }: DirectoryRequest,
  { countsClean, findsUntracked }: Wants,
): Promise<DirectoryStatus> {
  const repository = isUntrusted ? await withoutUntrustedPrograms(found) : found;
  const { git } = repository;
  const start = (pathspecs: string[]): Promise<RunningStatus> =>
    inBackground(startStatus(repository, {
      pathspecs,
      untracked: findsUntracked ? "all" : "no",
      ignored: findsUntracked && "matching",
      aheadBehind: false,
    }));
  // Linux's disks nearly all mind the case, so there the status does not wait for the settings.
  const early = Deno.build.os === "linux" ? start(pathspecsFor(names)) : undefined;
  const inHead = countsClean || depth > 1 ? undefined : inBackground(pathsInHead(git));
  const [config, workTree] = await Promise.all([
    ignoringErrors(["git-failed"], repository.config()),
    repository.workTree(),
  ]);
  if (!workTree.isInsideWorkTree || ancestry(directory).includes(workTree.gitDir)) return OUTSIDE;
  const { prefix } = workTree;
  const ignoresCase = !!config?.flag("core.ignorecase");
  const pathspecs = pathspecsFor(names, ignoresCase ? prefix : undefined);
  const { batches } = await (!ignoresCase && early || start(pathspecs));

  const tree = new StateTree(prefix, depth, ignoresCase);
  const addEntries = async (): Promise<void> => {
    for await (const records of batches) {
      for (const record of records) if (record.kind !== "header") tree.addEntry(record);
    }
  };
  const addTracked = async (): Promise<void> => {
    // Reading the index takes long in a large repository. HEAD's entries for this directory will do,
    // since the status names every difference from them. The index is still needed to count the files
    // below a directory, and to tell whether a name that is not UTF-8 is on the disk.
    const paths = ignoresCase ? undefined : await inHead;
    await tree.addTracked(
      paths?.every((path) => path.isWellFormed())
        ? [paths]
        : trackedPaths(git, workTree, pathspecs),
    );
  };
  await Promise.all([addEntries(), addTracked()]);
  for (const { message } of [...repository.diagnostics].filter(meansIncompleteStatus)) {
    tree.addUnread(unreadPath(message));
  }
  return await withIgnoredChecked({
    node: tree.root,
    prefix,
    isIgnored: tree.root.own?.kind === "ignored",
    git: gitAtRoot(git, workTree),
  });
}
