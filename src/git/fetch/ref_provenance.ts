// How a ref under refs/remotes/ got there. git's own pruning does not ask, and so also takes refs
// that were fetched by hand, such as those of pull requests.
import { isNamedLikePullRequest } from "../config/ref_names.ts";
import { parseFetchRefspec, sourcesOf } from "../config/refspecs.ts";
import { fetchArguments, type ReflogEntry } from "../repository/reflog.ts";

export type RefOrigin = "configured refspec" | "fetched by hand" | "unknown";

const HIDES_REFSPECS = / --(?:refmap|stdin)/;
const RENAMED = /^remote: renamed (\S+) to /;

/** `sources` are the refs of `remote` that its configured refspecs store under this name. */
export function originOf(
  { name, sources }: { readonly name: string; readonly sources: readonly string[] },
  log: readonly ReflogEntry[],
  remote: string,
): RefOrigin {
  // `git remote rename` only changes the name under which the ref was last written.
  const at = log.findLastIndex(({ message }) => !RENAMED.test(message));
  const written = log[at];
  // A refspec may have come from an option, or from settings that have gone, and left no trace.
  const looksFetchedByHand = isNamedLikePullRequest(name) &&
    sources.every((source) => source.startsWith("refs/heads/"));
  const untold = looksFetchedByHand ? "unknown" : "configured refspec";
  // A clone leaves no reflog, nor does a bare repository, and one expires.
  if (!written) return untold;
  const words = fetchArguments(written);
  if (!words) {
    return /^(?:update by push|clone)/.test(written.message) ? "configured refspec" : "unknown";
  }
  const nameThen = RENAMED.exec(log[at + 1]?.message ?? "")?.[1] ?? name;
  const typed = sourcesOf(words.map(parseFetchRefspec), nameThen);
  if (typed.length === 0) return HIDES_REFSPECS.test(written.message) ? "unknown" : untold;
  const isFromRemote = words.includes(remote) ||
    words.some((word) => nameThen.startsWith(`refs/remotes/${word}/`));
  const isAsConfigured = isFromRemote &&
    typed.some((source) => sources.includes(source) || sources.includes(`refs/heads/${source}`));
  return isAsConfigured ? "configured refspec" : "fetched by hand";
}
