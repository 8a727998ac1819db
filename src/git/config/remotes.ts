// What the configuration says about remotes and upstreams.
import type { Config } from "./config.ts";
import { isNamedLikePullRequest, isRemoteTracking, shortRefName } from "./ref_names.ts";
import { destinationsOf, parseFetchRefspec, type Refspec, sourcesOf } from "./refspecs.ts";

/** Those that `git fetch --all` takes. */
export function remotesToFetch(config: Config): string[] {
  return config.remoteNames.filter((name) =>
    !config.flag(`remote.${name}.skipfetchall`, `remote.${name}.skipdefaultupdate`)
  );
}

/** The names of the remotes, and the URLs that branches have in place of one. */
export function remotesInUse(config: Config): string[] {
  const upstreams = config.entries.filter(({ key }) => /^branch\..+\.remote$/s.test(key));
  return [...new Set([...config.remoteNames, ...upstreams.map(({ value }) => value)])];
}

/** The remote that a plain `git fetch` takes on this branch. It need not exist. */
export function defaultRemote(config: Config, branch: string | null): string {
  const names = config.remoteNames;
  return branch && config.get(`branch.${shortRefName(branch)}.remote`) ||
    names.length === 1 && names[0] || "origin";
}

/** With `url.*.insteadOf` applied. Where a remote's name is expected, git also takes a URL. */
export function remoteUrl(config: Config, remote: string): string {
  const url = config.all(`remote.${remote}.url`)[0] ?? remote;
  const [longest] = config.entries
    .filter(({ key, value }) => /^url\..*\.insteadof$/s.test(key) && url.startsWith(value))
    .sort((a, b) => b.value.length - a.value.length);
  if (!longest) return url;
  return longest.key.slice("url.".length, -".insteadof".length) + url.slice(longest.value.length);
}

export function fetchRefspecs(config: Config, remote: string): Refspec[] {
  return config.all(`remote.${remote}.fetch`).map(parseFetchRefspec);
}

/** A ref as a remote names it. */
export interface RemoteRef {
  /** A remote's name, a URL, or "." for the repository itself. */
  readonly remote: string;
  readonly ref: string;
}

export function configuredUpstream(config: Config, branch: string): RemoteRef | null {
  const section = `branch.${shortRefName(branch)}`;
  const remote = config.get(`${section}.remote`);
  const [merge] = config.all(`${section}.merge`);
  if (!remote || !merge) return null;
  return { remote, ref: merge.startsWith("refs/") ? merge : `refs/heads/${merge}` };
}

/** The local ref in which fetches store it; empty if they do not. */
export function trackingRef(config: Config, { remote, ref }: RemoteRef): string {
  return remote === "." ? ref : destinationsOf(fetchRefspecs(config, remote), ref)[0] ?? "";
}

/** Whether each fetch and push of this ref is recorded in a remote-tracking branch. */
export function isTracked(config: Config, { remote, ref }: RemoteRef): boolean {
  return destinationsOf(fetchRefspecs(config, remote), ref).some(isRemoteTracking);
}

export function tracksBranches(config: Config): boolean {
  return config.remoteNames.flatMap((remote) => fetchRefspecs(config, remote))
    .some(({ destination }) => destination && isRemoteTracking(destination));
}

/** The remote that a name such as `origin/main` starts with. One remote's name may begin another's. */
export function leadingRemote(config: Config, name: string): string | undefined {
  return config.remoteNames.filter((remote) => name.startsWith(`${remote}/`))
    .sort((a, b) => b.length - a.length)[0];
}

function isCovered(config: Config, ref: string): boolean {
  return config.remoteNames.some((name) => sourcesOf(fetchRefspecs(config, name), ref).length);
}

/** What a remote-tracking branch stands for if no refspec covers it, so that no fetch updates it. */
export function uncoveredSource(config: Config, ref: string): RemoteRef | undefined {
  const remote = isRemoteTracking(ref) ? leadingRemote(config, shortRefName(ref)) : undefined;
  if (remote === undefined || isNamedLikePullRequest(ref) || isCovered(config, ref)) return;
  return { remote, ref: `refs/heads/${ref.slice(`refs/remotes/${remote}/`.length)}` };
}

/** As one that a removed remote left. GitHub's checkout, git-p4 and git-svn keep theirs there too. */
export function belongsToNoRemote(config: Config, ref: string): boolean {
  return leadingRemote(config, shortRefName(ref)) === undefined && !isCovered(config, ref) &&
    !/^refs\/remotes\/(?:(?:pull|pr)\/\d|p4\/)/.test(ref) && !isOfGitSvn(config, ref);
}

/** git-svn's patterns may have several stars, and it adds `@12` or `@12-` to some names. */
function isOfGitSvn(config: Config, ref: string): boolean {
  return config.entries.some(({ key, value }) => {
    const [, start, star] = /:(refs\/remotes\/[^*]*)(\*)?/.exec(value) ?? [];
    if (!key.startsWith("svn-remote.") || !start) return false;
    return star ? ref.startsWith(start) : [ref, ref.replace(/@\d+-*$/, "")].includes(start);
  });
}
