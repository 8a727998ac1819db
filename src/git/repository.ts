import { GitgaugeError, ignoringErrors } from "../base/errors.ts";
import { ancestry, join } from "../base/paths.ts";
import {
  lstatIfPresent,
  readDirectoryIfPresent,
  readTextIfPresent,
  realPathIfPresent,
  unlessDenied,
} from "../base/files.ts";
import type { Git } from "./git.ts";
import type { ExitResult } from "./process/stderr.ts";
import { plainRepository } from "./plain_repository.ts";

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

function lacksWorkTree(ending: ExitResult): boolean {
  return ending.messages.some((line) => line.includes("must be run in a work tree"));
}

export function locateRepository(git: Git): Promise<Repository> {
  return git.once(`repository of ${git.cwd} ${git.variable("GIT_DIR")}`, () => findRepository(git));
}

/** For where it is done hundreds of times, or the user is waiting: it spares a git if it can. */
export function locateQuickly(git: Git): Promise<Repository> {
  const plain = plainRepository(git);
  if (!plain) return locateRepository(git);
  const { root, gitDir, prefix, shallow } = plain;
  return Promise.resolve({ root, gitDir, prefix, shallow, isInsideWorkTree: true, isBare: false });
}

async function findRepository(git: Git): Promise<Repository> {
  const [inside, bare, shallow, gitDir, prefix, root] = await askRevParse(git);
  if (!gitDir) throw new GitgaugeError("git-failed", "git rev-parse named no git directory");
  return {
    gitDir,
    root: root || null,
    prefix: prefix ?? "",
    isInsideWorkTree: inside === "true",
    isBare: bare === "true",
    shallow: shallow === "true",
  };
}

async function askRevParse(git: Git): Promise<string[]> {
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
    const reason = cause instanceof GitgaugeError && cause.stderr !== undefined &&
      (NO_REPOSITORY.exec(cause.stderr)?.[1] ?? emptyGitFile(git));
    throw reason ? new GitgaugeError("not-a-repository", reason, { cause }) : cause;
  }
}

/** Some tools leave an empty `.git` in their caches, to keep git from looking further up. */
function emptyGitFile({ cwd }: Git): string | undefined {
  const nearest = unlessDenied(() =>
    ancestry(realPathIfPresent(cwd) ?? cwd).values()
      .map((directory) => lstatIfPresent(join(directory, ".git"))).find(Boolean)
  );
  return nearest?.isFile && nearest.size === 0 ? "not a git repository: .git is empty" : undefined;
}

/** Whether it has a `.git` with anything in it. */
export function holdsRepository(directory: string): boolean {
  try {
    const path = join(directory, ".git");
    const info = directory.isWellFormed() && lstatIfPresent(path);
    if (!info || !info.isDirectory) return !!info && (info.size > 0 || info.isSymlink);
    return !isEmptyDirectory(path);
  } catch {
    return false; // It cannot be entered, which matters only to one who then tries to list it.
  }
}

function isEmptyDirectory(path: string): boolean {
  try {
    return !lstatIfPresent(`${path}/HEAD`) && readDirectoryIfPresent(path)?.length === 0;
  } catch {
    return false;
  }
}

export function hasWorkTree(repository: Repository): repository is WorkTree {
  return repository.root !== null;
}

export async function locateWorkTree(git: Git): Promise<WorkTree> {
  const repository = await locateRepository(git).catch((error) => {
    // Under safe.bareRepository=explicit, git refuses even to say where it is.
    if (!(error instanceof GitgaugeError && error.stderr?.includes("cannot use bare"))) throw error;
  });
  if (repository && hasWorkTree(repository)) return repository;
  const message = "no work tree here: this is a bare repository, or inside a git directory";
  throw new GitgaugeError("no-work-tree", message);
}

/** The repository checked out at exactly `git.cwd`. Elsewhere git would answer for the parent. */
export async function locateChild(git: Git): Promise<WorkTree | null> {
  const found = await ignoringErrors(["not-a-repository", "no-work-tree"], locateWorkTree(git))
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

/** Runs at the root, also where git would not find the repository from there. */
export function gitAtRoot(git: Git, { root, gitDir }: WorkTree): Git {
  const isFoundThere = !(git.variable("GIT_DIR") ?? git.variable("GIT_WORK_TREE")) &&
    (!root.isWellFormed() || (unlessDenied(() => gitDirectoryOf(root) === gitDir) ?? true));
  return git.with({
    cwd: root,
    variables: isFoundThere ? {} : { GIT_DIR: gitDir, GIT_WORK_TREE: root },
  });
}

/** git leaves this HEAD behind wherever refs are not plain files, as with reftable. */
export function storesRefsAsFiles(git: Git, gitDir: string): boolean {
  return readTextIfPresent(`${gitDir}/HEAD`)?.trim() !== "ref: refs/heads/.invalid" &&
    git.variable("GIT_REFERENCE_BACKEND") === undefined;
}

/** The git directory of each work tree of the repository, that of the main one first. */
export function worktreeGitDirectories(gitDir: string): string[] {
  const common = commonDirectory(gitDir);
  const linked = readDirectoryIfPresent(`${common}/worktrees`) ?? [];
  return [common, ...linked.map(({ name }) => `${common}/worktrees/${name}`)];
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

export function mayBeSparse({ gitDir }: Repository): boolean {
  return !gitDir.isWellFormed() ||
    unlessDenied(() => lstatIfPresent(`${gitDir}/info/sparse-checkout`)) !== null;
}
