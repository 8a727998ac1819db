import type { Comparison } from "../base/comparison.ts";
import { exactName } from "../base/names.ts";
import { lstatIfPresent, readDirectoryIfPresent, readTextIfPresent } from "../base/system.ts";
import type { Git } from "./git.ts";
import { commonDirectory } from "./repository.ts";

/** `--progress` keeps a healthy fetch talking, so a silence this long means that it is stuck. */
const PATIENCE_MS = 30_000;

/** git runs without a terminal, so a remote that wants a typed password fails at once. */
export async function fetchRemotes(git: Git, which: "default" | "all"): Promise<void> {
  const said = new Set<string>();
  await git.with({ warnings: said }).text([
    "fetch",
    "--progress",
    "--no-auto-gc",
    "--no-recurse-submodules",
    ...which === "all" ? ["--all"] : [],
  ], {
    onlinePatience: PATIENCE_MS,
    variables: { GCM_INTERACTIVE: "never", SSH_ASKPASS_REQUIRE: "never" },
  });
  for (const line of said) if (/^(?:warning|error): /.test(line)) git.warnings.add(line);
}

export interface FetchRecord {
  readonly at: string;
  readonly text: string;
}

/** Newest first. Each worktree has its own FETCH_HEAD, and a failed fetch leaves it empty. */
export function fetchRecords(gitDir: string): FetchRecord[] {
  const common = commonDirectory(gitDir);
  const linked = readDirectoryIfPresent(`${common}/worktrees`) ?? [];
  return [common, ...linked.map(({ name }) => `${common}/worktrees/${name}`)]
    .flatMap((directory) => {
      const path = `${directory}/FETCH_HEAD`;
      const at = lstatIfPresent(path)?.mtime?.toISOString();
      const text = at && readTextIfPresent(path);
      return text ? [{ at, text }] : [];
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
