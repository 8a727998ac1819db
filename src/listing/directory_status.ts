// Asks git about one directory, from inside it: asked from outside, git may say nothing.
import { ignoringErrors } from "../base/errors.ts";
import { ancestry } from "../base/paths.ts";
import { meansIncompleteStatus, unreadPath } from "../git/complaints.ts";
import { DEFAULT_PATHSPEC_RULES } from "../git/environment.ts";
import { readConfig } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import { ignoredAmong, pathsInHead, trackedPaths } from "../git/index_file.ts";
import { gitFor } from "../git/inherited_repository.ts";
import { gitAtRoot, locateWorkTree } from "../git/repository.ts";
import { startStatus } from "../status/records.ts";
import { withoutUntrustedPrograms } from "../status/untrusted.ts";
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

export class DirectoryStatusReader {
  readonly #git: Git;
  readonly #wants: Wants;

  constructor(git: Git, wants: Wants) {
    this.#git = git;
    this.#wants = wants;
  }

  async read(request: DirectoryRequest): Promise<DirectoryStatus> {
    const git = await gitFor(this.#git, request.directory);
    const status = await ignoringErrors(NOT_IN_A_WORK_TREE, ask(git, request, this.#wants));
    git.warnings.forEach((line) => this.#git.warnings.add(line));
    return status ?? OUTSIDE;
  }
}

async function ask(
  plain: Git,
  { directory, depth, names, isUntrusted }: DirectoryRequest,
  { countsClean, findsUntracked }: Wants,
): Promise<DirectoryStatus> {
  const known = isUntrusted ? await locateWorkTree(plain) : undefined;
  const git = (known ? await withoutUntrustedPrograms(plain, known) : plain).with({
    variables: DEFAULT_PATHSPEC_RULES,
  });
  // git's pathspecs mind the case even where its disk does not, and so does the current directory.
  const [config, { prefix }] = await Promise.all([
    ignoringErrors(["git-failed"], readConfig(git)),
    locateWorkTree(git),
  ]);
  const ignoresCase = !!config?.flag("core.ignorecase");
  const lead = ignoresCase ? `:(top,icase,literal)${prefix}` : ":(literal)";
  const pathspecs = names && names.length <= MAX_PATHSPECS && !names.includes(".")
    ? names.map((name) => lead + name)
    : [ignoresCase ? lead : `${lead}.`];
  const options = {
    pathspecs,
    untracked: findsUntracked ? "all" : "no",
    ignored: findsUntracked && "matching",
    aheadBehind: false,
  } as const;
  const { repository, batches } = await startStatus(git, options, known);
  if (!repository.isInsideWorkTree || ancestry(directory).includes(repository.gitDir)) {
    return OUTSIDE;
  }

  const tree = new StateTree(repository.prefix, depth, ignoresCase);
  const addEntries = async (): Promise<void> => {
    for await (const records of batches) {
      for (const record of records) if (record.kind !== "header") tree.addEntry(record);
    }
  };
  const addTracked = async (): Promise<void> => {
    // The index can only be read whole. One tree of HEAD also tells what is tracked, since the
    // status names every difference. It gives no counts, though, and for a name that is not UTF-8
    // only those tell whether it is still on the disk.
    const inHead = countsClean || ignoresCase || depth > 1 ? undefined : await pathsInHead(git);
    const isEnough = inHead?.every((path) => path.isWellFormed());
    await tree.addTracked(isEnough ? [inHead!] : trackedPaths(git, repository, pathspecs));
  };
  await Promise.all([addEntries(), addTracked()]);
  for (const line of [...git.warnings].filter(meansIncompleteStatus)) {
    tree.addUnread(unreadPath(line));
  }
  return await withIgnoredChecked({
    node: tree.root,
    prefix: repository.prefix,
    isIgnored: tree.root.own?.kind === "ignored",
    git: gitAtRoot(git, repository),
  });
}
