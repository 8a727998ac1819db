// The files besides the work tree that an answer from git depends on.
import { ancestry, join, splitLast } from "../base/paths.ts";
import type { Config } from "./config.ts";
import type { Git } from "./git.ts";

/** The folders of a git directory that matter. Objects do not: they only ever come with a ref. */
export const STATE_FOLDERS: readonly string[] = [
  "info",
  "logs",
  "rebase-apply",
  "rebase-merge",
  "refs",
  "reftable",
  "sequencer",
];

/** Names in a git directory that can change which files are tracked or ignored, or the settings. */
export const SHAPING_FILES =
  /^(?:index|HEAD|config|config\.worktree|commondir|shallow|exclude|attributes|tables\.list)$/;

/** A lock is no change yet, and reading a split index touches its shared part. */
export const PASSING_FILES = /\.lock$|^sharedindex\./;

/** These move parts of a git directory to where they would not be watched. */
export const RELOCATING_VARIABLES: readonly string[] = [
  "GIT_COMMON_DIR",
  "GIT_GRAFT_FILE",
  "GIT_INDEX_FILE",
  "GIT_REFERENCE_BACKEND",
  "GIT_SHALLOW_FILE",
];

export function storesRefsElsewhere(config: Config): boolean {
  return config.get("extensions.refstorage")?.includes("://") ?? false;
}

/** What git looks at to find the repository of a directory, whether it is there or not. */
export function discoveryFiles(git: Git): string[] {
  const named = ["GIT_DIR", "GIT_WORK_TREE"].flatMap((name) => git.variable(name) || []);
  return [...ancestry(git.cwd), ...named.map((path) => join(git.cwd, path))]
    .flatMap((directory) => ["", ".git", ".git/HEAD", "HEAD"].map((name) => join(directory, name)));
}

/**
 * Where configuration, ignore rules and attributes come from or could come from. `git` runs at the
 * root. `null` if a path is written in a form that only git can expand.
 */
export function settingFiles(git: Git, config: Config): string[] | null {
  const home = git.variable("HOME") ?? "";
  const xdg = `${git.variable("XDG_CONFIG_HOME") || `${home}/.config`}/git`;
  const files = [
    ...["config", "ignore", "attributes"].map((name) => `${xdg}/${name}`),
    git.variable("GIT_CONFIG_GLOBAL") ?? `${home}/.gitconfig`,
    git.variable("GIT_CONFIG_SYSTEM") ?? "/etc/gitconfig",
    "/etc/gitattributes",
  ];
  for (const { origin, key, value } of config.entries) {
    const source = /^file:(.+)/s.exec(origin)?.[1];
    if (source) files.push(source);
    const isInclude = /^include(?:if\..*)?\.path$/s.test(key);
    if (!isInclude && key !== "core.excludesfile" && key !== "core.attributesfile") continue;
    const path = value.replace(/^~(?=\/)/, () => home);
    if (/^(?:~|%\(|:\()/.test(path)) return null;
    files.push(isInclude && source ? join(splitLast(source).parent, path) : path);
  }
  return [...new Set(files)].map((path) => join(git.cwd, path));
}
