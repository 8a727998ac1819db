// FETCH_HEAD: what the last fetch in each work tree received, and when.
import { lstatIfPresent, readTextIfPresent, unlessDenied } from "../base/files.ts";
import type { Config } from "./config.ts";
import { remoteUrl } from "./remotes.ts";
import { worktreeGitDirectories } from "./repository.ts";

export interface FetchedRef {
  /** In ISO 8601. */
  readonly at: string;
  readonly id: string;
  /** The remote's name for it. A commit that was fetched by its id has that id here. */
  readonly ref: string;
  readonly url: string;
}

const LINE =
  /^([0-9a-f]+)\t[^\t]*\t(?:(branch |tag |remote-tracking branch |)'([^ ]+)' of )?(.+)$/gm;
const FOLDERS: Readonly<Record<string, string>> = {
  "branch ": "refs/heads/",
  "tag ": "refs/tags/",
  "remote-tracking branch ": "refs/remotes/",
};

/** Newest first. A failed fetch leaves none, and `git fetch .` learns nothing about a remote. */
export function readFetchedRefs(gitDir: string): FetchedRef[] {
  const read = (directory: string): FetchedRef[] => {
    const path = `${directory}/FETCH_HEAD`;
    const at = lstatIfPresent(path)?.mtime?.toISOString();
    if (!at) return [];
    return Array.from(
      (readTextIfPresent(path) ?? "").matchAll(LINE),
      ([, id, kind = "", name = "HEAD", url]) => ({
        at,
        id: id!,
        ref: (FOLDERS[kind] ?? "") + name,
        url: url!,
      }),
    );
  };
  return (unlessDenied(() => worktreeGitDirectories(gitDir).flatMap(read)) ?? [])
    .filter(({ url }) => url !== ".")
    .sort((a, b) => a.at < b.at ? 1 : a.at > b.at ? -1 : 0);
}

export function fetchedFrom(
  fetched: readonly FetchedRef[],
  config: Config,
  remote: string,
): FetchedRef[] {
  const wanted = asRecorded(remoteUrl(config, remote));
  const urls = [...new Set(fetched.map(({ url }) => url))].filter((url) =>
    asRecorded(url) === wanted
  );
  return fetched.filter(({ url }) => urls.includes(url));
}

/** FETCH_HEAD leaves out the user name and the `.git` ending. */
function asRecorded(url: string): string {
  return url.replace(/^([\w+.-]+:\/\/)?[^/]*@/, "$1").replace(/\/*(?:\.git)?\/*$/, "");
}
