import { inBackground } from "../base/async.ts";
import { GitgaugeError, unless } from "../base/errors.ts";
import { join } from "../base/paths.ts";
import { lstatIfPresent, readTextIfPresent, realPathIfPresent } from "../base/system.ts";
import type { Git } from "./git.ts";
import type { Ending } from "./messages.ts";
import { gitVersion } from "./version.ts";

export interface Repository {
  readonly gitDir: string;
  /** `null` in a bare repository and inside a git directory. */
  readonly root: string | null;
  /** The way from the root to the current directory: empty, or ending in "/". */
  readonly prefix: string;
  /** False also when `GIT_WORK_TREE` names a place that the current directory is not in. */
  readonly isInsideWorkTree: boolean;
  readonly isBare: boolean;
  readonly shallow: boolean;
  readonly gitVersion: number;
}

export interface WorkTree extends Repository {
  readonly root: string;
}

const QUESTIONS = [
  "--is-inside-work-tree",
  "--is-bare-repository",
  "--is-shallow-repository",
  "--absolute-git-dir",
  "--show-prefix",
  "--show-toplevel", // Last, because git dies on it where there is no work tree.
];

/** A `.git` file that leads nowhere also says "not a git repository", but names no quoted path. */
const NO_REPOSITORY = /^fatal: (not a git repository(?: \(or any|: ').*)/m;

function lacksWorkTree(ending: Ending): boolean {
  return ending.messages.some((line) => line.includes("must be run in a work tree"));
}

export async function locate(git: Git): Promise<Repository> {
  const answers = inBackground(ask(git));
  // An old git may fail in any way, and its age is then the better message.
  const version = await gitVersion(git);
  const [inside, bare, shallow, gitDir, prefix, root] = await answers;
  if (!gitDir) throw new GitgaugeError("git-failed", "git rev-parse named no git directory");
  return {
    gitDir,
    root: root || null,
    prefix: prefix ?? "",
    isInsideWorkTree: inside === "true",
    isBare: bare === "true",
    shallow: shallow === "true",
    gitVersion: version,
  };
}

async function ask(git: Git): Promise<string[]> {
  const revParse = (questions: string[]): Promise<string> =>
    git.text(["rev-parse", ...questions], { accepts: lacksWorkTree });
  try {
    const lines = (await revParse(QUESTIONS)).split("\n");
    // A path can hold a line end, and rev-parse has no -z.
    const isPlain = lines.length === QUESTIONS.length
      ? lines.at(-1) !== ""
      : lines.length === QUESTIONS.length - 1;
    return isPlain ? lines : await Promise.all(QUESTIONS.map((question) => revParse([question])));
  } catch (cause) {
    const reason = cause instanceof GitgaugeError && NO_REPOSITORY.exec(cause.stderr ?? "")?.[1];
    throw reason ? new GitgaugeError("not-a-repository", reason, { cause }) : cause;
  }
}

export function hasWorkTree(repository: Repository): repository is WorkTree {
  return repository.root !== null;
}

export async function locateWorkTree(git: Git): Promise<WorkTree> {
  const repository = await locate(git).catch((error) => {
    // Under safe.bareRepository=explicit, git refuses even to say where it is.
    if (!(error instanceof GitgaugeError && error.stderr?.includes("cannot use bare"))) throw error;
  });
  if (repository && hasWorkTree(repository)) return repository;
  const message = "no work tree here: this is a bare repository, or inside a git directory";
  throw new GitgaugeError("no-work-tree", message);
}

/** The repository checked out at exactly `git.cwd`. Elsewhere git would answer for the parent. */
export async function locateChild(git: Git): Promise<WorkTree | null> {
  const found = await unless(["not-a-repository", "no-work-tree"], locateWorkTree(git))
    .catch((error) => {
      if (git.cwd.isWellFormed() && !lstatIfPresent(git.cwd)?.isDirectory) return undefined;
      throw error;
    });
  return found && folded(found.root) === folded(git.cwd) ? found : null;
}

/** On macOS and Windows, the disk may spell a name otherwise than the index does. */
function folded(path: string): string {
  return Deno.build.os === "linux" ? path : path.normalize().toLowerCase();
}

/** Runs at the root, also where a relative `GIT_DIR` led to the repository. */
export function atRoot(git: Git, { root, gitDir }: WorkTree): Git {
  const isNamed = git.variable("GIT_DIR") ?? git.variable("GIT_WORK_TREE");
  return git.with({
    cwd: root,
    variables: isNamed ? { GIT_DIR: gitDir, GIT_WORK_TREE: root } : {},
  });
}

/** What the worktrees of a repository share. */
export function commonDirectory(gitDir: string): string {
  const link = readTextIfPresent(`${gitDir}/commondir`)?.replace(/[\r\n]+$/, "");
  return link && realPathIfPresent(join(gitDir, link)) || gitDir;
}

/** Where the `.git` in a directory leads, if there is one. */
export function gitDirectoryOf(directory: string): string | null {
  const dotGit = join(directory, ".git");
  const link = /^gitdir: (.+?)[\r\n]*$/s.exec(readTextIfPresent(dotGit) ?? "")?.[1];
  return realPathIfPresent(link ? join(directory, link) : dotGit);
}

/** git's own first test, without a process. */
export function looksLikeGitDirectory(names: readonly string[]): boolean {
  return ["HEAD", "objects", "refs"].every((name) => names.includes(name));
}
