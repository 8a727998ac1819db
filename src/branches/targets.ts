// Where a branch is pulled from and pushed to, in the cases where for-each-ref does not say.
import type { Config } from "../git/config.ts";
import { branchName } from "../git/refs.ts";
import { remoteNames, splitRefspec } from "../git/remotes.ts";
import type { Ref } from "./refs.ts";

/** The ref under which fetches from `remote` store its `ref`; empty if they do not. */
function trackingRef(config: Config, remote: string, ref: string): string {
  if (remote === ".") return ref;
  for (const refspec of config.all(`remote.${remote}.fetch`)) {
    const { source, destination } = splitRefspec(refspec);
    const [before = "", after] = source.split("*");
    if (!destination) continue;
    if (source === ref) return destination;
    if (after === undefined || !ref.startsWith(before) || !ref.endsWith(after)) continue;
    return destination.replace("*", () => ref.slice(before.length, ref.length - after.length));
  }
  return "";
}

/** for-each-ref omits a branch that has no commit yet. */
export function unbornUpstream(config: Config, ref: string): string {
  const remote = config.get(`branch.${branchName(ref)}.remote`);
  const [merge] = config.all(`branch.${branchName(ref)}.merge`);
  return remote && merge ? trackingRef(config, remote, merge) : "";
}

/** For the refspecs that `%(push)` cannot read: all but full names and globs. */
function pushedTo(refspec: string, ref: string): string | undefined {
  const { source, destination } = splitRefspec(refspec);
  const isMatching = source === "" && destination === "";
  const names = ["HEAD", "@", ref, ref.slice("refs/".length), branchName(ref)];
  if (!isMatching && !names.includes(source)) return;
  return destination?.replace(/^(?!refs\/|$)(?:heads\/)?/, "refs/heads/") || ref;
}

/** Follows `git push` itself: `%(push)` is empty in a triangular set-up. */
export function pushTargets(config: Config): (ref: Ref) => string {
  const remotes = remoteNames(config);
  const mode = config.get("push.default") ?? "simple";
  return (ref) => {
    if (ref.kind !== "local") return "";
    const section = `branch.${branchName(ref.name)}`;
    const source = config.get(`${section}.remote`) ??
      (remotes.length === 1 ? remotes[0]! : "origin");
    const remote = config.get(`${section}.pushremote`) ?? config.get("remote.pushdefault") ??
      source;
    const sameName = trackingRef(config, remote, ref.name);
    const refspecs = config.all(`remote.${remote}.push`);
    if (refspecs.length) {
      const destination = refspecs.map((refspec) => pushedTo(refspec, ref.name)).find(Boolean);
      return ref.push || (destination ? trackingRef(config, remote, destination) : "");
    }
    if (config.flag(`remote.${remote}.mirror`)) return ref.push;
    if (mode === "nothing") return "";
    if (mode === "current" || mode === "matching") return sameName;
    if (remote !== source) return mode === "simple" ? sameName : "";
    if (config.get(`${section}.merge`) === undefined) {
      return config.flag("push.autosetupremote") ? sameName : "";
    }
    return mode !== "simple" || ref.upstream === sameName ? ref.upstream : "";
  };
}
