// Most repositories are an ordinary `.git` folder with ordinary settings. For those, a look at a few
// files answers what would otherwise take a git each. At any doubt the answer is left to git.
import {
  lstatIfPresent,
  readDirectoryIfPresent,
  readTextIfPresent,
  realPath,
} from "../base/files.ts";
import { ancestry, IS_WINDOWS, join } from "../base/paths.ts";
import { hasPermission } from "../base/permissions.ts";
import { UNSET_REPOSITORY_VARIABLES } from "./environment.ts";
import type { Git } from "./git.ts";
import { IndexSnapshot } from "./index_snapshot.ts";

export interface PlainRepository {
  readonly root: string;
  readonly gitDir: string;
  /** The way from the root to the current directory. */
  readonly prefix: string;
  readonly shallow: boolean;
  /** The text of its configuration, which includes no other file. */
  readonly settings: string;
}

const DISCOVERY_VARIABLES = [
  ...Object.keys(UNSET_REPOSITORY_VARIABLES),
  "GIT_CEILING_DIRECTORIES",
  "GIT_REFERENCE_BACKEND",
];
/** Any occurrence, even in a value or a comment, leaves the repository to git. */
const RELOCATING_SETTINGS = /include|extensions|worktree|bare(?! = false$)/im;
const [FEW_REFS, BYTES_PER_PACKED_REF] = [200, 70];
/** Any other hash needs an extension. */
const SHA_1_BYTES = 20;

export function plainRepository(git: Git): PlainRepository | undefined {
  return git.once(
    `plain repository at ${git.cwd} ${git.variable("GIT_DIR")}`,
    () => orUndefined(() => discover(git)),
  );
}

function orUndefined<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function discover(git: Git): PlainRepository | undefined {
  if (IS_WINDOWS || !hasPermission("env") || !hasPermission("read")) return;
  if (DISCOVERY_VARIABLES.some((name) => git.variable(name) !== undefined)) return;
  const cwd = realPath(git.cwd);
  // On macOS, git may spell other names in another Unicode form than the disk does.
  if (Deno.build.os !== "linux" && /[^ -~]/.test(cwd)) return;
  for (const root of ancestry(cwd)) {
    const gitDir = join(root, ".git");
    const info = lstatIfPresent(gitDir);
    if (!info && !lstatIfPresent(join(root, "HEAD"))) continue;
    if (!info?.isDirectory || (root !== cwd && info.dev !== Deno.statSync(cwd).dev)) return;
    const names = new Set(Array.from(Deno.readDirSync(gitDir), ({ name }) => name));
    if (!names.has("objects") || !names.has("refs") || names.has("commondir")) return;
    const head = readTextIfPresent(`${gitDir}/HEAD`) ?? "";
    const settings = readTextIfPresent(`${gitDir}/config`) ?? "";
    if (!/^(?:ref: refs\/|[0-9a-f]{40})/.test(head) || RELOCATING_SETTINGS.test(settings)) return;
    const prefix = root === cwd ? "" : `${cwd.slice(join(root, "").length)}/`;
    return { root, gitDir, prefix, shallow: names.has("shallow"), settings };
  }
}

/** Whether it surely names no program for `git status`, and has no submodule that could. */
export function surelyNamesNoProgram(git: Git): boolean {
  const plain = plainRepository(git);
  return !!plain && !/filter(?! = )|lfs|fsmonitor/i.test(plain.settings) && !!orUndefined(() => {
    return IndexSnapshot.read(`${plain.gitDir}/index`, SHA_1_BYTES)?.gitlinks().length === 0;
  });
}

/** Whether listing all its refs costs less than a second git would. */
export function surelyHasFewRefs(git: Git): boolean {
  const gitDir = plainRepository(git)?.gitDir;
  return !!gitDir &&
    !!orUndefined(() =>
      (lstatIfPresent(`${gitDir}/packed-refs`)?.size ?? 0) < FEW_REFS * BYTES_PER_PACKED_REF &&
      (readDirectoryIfPresent(`${gitDir}/refs/tags`) ?? []).length < FEW_REFS
    );
}

export function surelyHasNoTags(git: Git): boolean {
  const gitDir = plainRepository(git)?.gitDir;
  return surelyHasFewRefs(git) &&
    !!orUndefined(() =>
      !readDirectoryIfPresent(`${gitDir}/refs/tags`)?.length &&
      !readTextIfPresent(`${gitDir}/packed-refs`)?.includes(" refs/tags/")
    );
}

/** Whether its refs are surely just this branch, remote-tracking ones and tags. */
export function surelyHasOnlyBranch(git: Git, branch: string): boolean {
  const gitDir = plainRepository(git)?.gitDir;
  const looseRefs = (folder: string): string[] =>
    [...Deno.readDirSync(`${gitDir}/${folder}`)].flatMap(({ name, isDirectory }) => {
      const ref = `${folder}/${name}`;
      return ref === "refs/remotes" || ref === "refs/tags"
        ? []
        : isDirectory
        ? looseRefs(ref)
        : ref;
    });
  return !!gitDir && !!orUndefined(() => {
    if (
      lstatIfPresent(`${gitDir}/worktrees`) || looseRefs("refs").join() !== `refs/heads/${branch}`
    ) return false;
    const packed = readTextIfPresent(`${gitDir}/packed-refs`) ?? "";
    return !/^\w+ refs\/(?!remotes\/|tags\/)/m.test(packed);
  });
}
