import type { Comparison } from "../base/comparison.ts";
import { exactName } from "../base/names.ts";
import { lstatIfPresent, readDirectoryIfPresent, readTextIfPresent } from "../base/system.ts";
import { type Config, readConfig } from "./config.ts";
import type { Git } from "./git.ts";
import { fetchedRemotes, keepsToItself, overwritesBranches, remoteNames } from "./remotes.ts";
import { commonDirectory } from "./repository.ts";

/** `--progress` keeps a healthy fetch talking, so a silence this long means that it is stuck. */
const PATIENCE_MS = 30_000;

/** The remote that a plain `git fetch` takes. */
export async function fetchDefault(git: Git): Promise<void> {
  const config = await readConfig(git);
  await fetch(git, config, remoteNames(config), []);
}

/**
 * One by one, because `git fetch --all` passes on neither `--progress` nor, before git 2.41,
 * `--no-recurse-submodules`. A remote that fails does not keep the others from being fetched.
 */
export async function fetchAll(
  git: Git,
  config: Config,
  { sparesBranches = false } = {},
): Promise<void> {
  const failures: unknown[] = [];
  let append: string[] = [];
  for (const remote of fetchedRemotes(config)) {
    if (sparesBranches && overwritesBranches(config, remote)) {
      git.warnings.add(`warning: ${remote} was not fetched: that would overwrite local branches`);
      continue;
    }
    await fetch(git, config, [remote], [...append, "--", remote]).catch((e) => failures.push(e));
    append = ["--append"];
  }
  git.scope.signal.throwIfAborted();
  if (failures.length) throw failures[0];
}

/** git runs without a terminal, so a remote that wants a typed password fails at once. */
async function fetch(git: Git, config: Config, remotes: string[], args: string[]): Promise<void> {
  // Unpruned, a branch that was deleted on the remote would still count as pushed.
  const prunes = config.get("fetch.prune") === undefined &&
    remotes.every((remote) => keepsToItself(config, remote));
  const said = new Set<string>();
  await git.with({ warnings: said, config: prunes ? ["fetch.prune=true"] : [] }).text(
    ["fetch", "--progress", "--no-auto-gc", "--no-recurse-submodules", "--no-prune-tags", ...args],
    {
      onlinePatience: PATIENCE_MS,
      variables: { GCM_INTERACTIVE: "never", SSH_ASKPASS_REQUIRE: "never" },
    },
  );
  for (const line of said) if (/^(?:warning|error): /.test(line)) git.warnings.add(line);
}

export interface FetchRecord {
  readonly at: string;
  readonly text: string;
}

/** `git fetch .` learns nothing about any remote. */
const FROM_ITSELF = /^(?:.*[\t ]\.\n)+$/;

/** Newest first. Each worktree has its own FETCH_HEAD, and a failed fetch leaves it empty. */
export function fetchRecords(gitDir: string): FetchRecord[] {
  const common = commonDirectory(gitDir);
  const linked = readDirectoryIfPresent(`${common}/worktrees`) ?? [];
  return [common, ...linked.map(({ name }) => `${common}/worktrees/${name}`)]
    .flatMap((directory) => {
      const path = `${directory}/FETCH_HEAD`;
      const at = lstatIfPresent(path)?.mtime?.toISOString();
      const text = at && readTextIfPresent(path);
      return text && !FROM_ITSELF.test(text) ? [{ at, text }] : [];
    })
    .sort((a, b) => a.at < b.at ? 1 : -1);
}

/** The URL of the current branch's remote. This does not contact it. */
export function remoteUrl(git: Git): Promise<string> {
  return git.text(["ls-remote", "--get-url"], { accepts: () => true });
}

/** A fetch of another remote, or of another branch alone, says nothing about this upstream. */
export function lastFetchOf(
  upstream: Comparison,
  url: string,
  records: readonly FetchRecord[],
): string | null {
  const name = `/${exactName(upstream.name, upstream.nameBase64)}`;
  const remote = asRecorded(url);
  return records.find(({ text }) =>
    text.matchAll(/\tbranch '([^ ]+)' of (.+)/g).some(([, branch, from]) =>
      asRecorded(from!) === remote && (upstream.state === "gone" || name.endsWith(`/${branch}`))
    )
  )?.at ?? null;
}

/** FETCH_HEAD leaves out the user name and the `.git` ending. */
function asRecorded(url: string): string {
  return url.replace(/^([\w+.-]+:\/\/)?[^/]*@/, "$1").replace(/(?:\.git)?\/*$/, "").replace(
    /\/+$/,
    "",
  );
}
