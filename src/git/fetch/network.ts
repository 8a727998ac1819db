// The two git commands that may use the network.
import type { Git, RunOptions } from "../git.ts";

/** git runs without a terminal, so a remote that wants a typed password fails at once. */
const ONLINE: RunOptions = {
  // `--progress` keeps a healthy fetch talking, so a silence this long means that it is stuck.
  networkSilenceMs: 30_000,
  variables: { GCM_INTERACTIVE: "never", SSH_ASKPASS_REQUIRE: "never" },
};

export async function listRemoteRefs(git: Git, remote: string): Promise<Set<string>> {
  const listing = await git.withoutWarnings().text(["ls-remote", "--", remote], ONLINE);
  return new Set(listing.split("\n").map((line) => line.slice(line.indexOf("\t") + 1)));
}

interface FetchOptions {
  /** Adds to FETCH_HEAD instead of replacing it. */
  readonly appends: boolean;
  readonly prunes: boolean;
  /** In place of the configured ones. */
  readonly refspecs?: readonly string[];
}

const REJECTED =
  /^! \[rejected\] .* -> (\S+) +\((?:non-fast-forward|would clobber existing tag)\)$/;

/** A ref that could only be updated by force is left as it is, with a warning. */
export async function runFetch(git: Git, remote: string, options: FetchOptions): Promise<void> {
  const { appends, prunes, refspecs } = options;
  const flags = [
    ...["--progress", "--no-auto-gc", "--no-recurse-submodules", "--no-prune-tags"],
    // Under fetch.showForcedUpdates=false, git takes every update for a fast-forward.
    "--show-forced-updates",
    prunes ? "--prune" : "--no-prune",
    ...appends ? ["--append"] : [],
    // Without the empty --refmap, git would also apply the configured refspecs, with their force.
    ...refspecs ? ["--refmap=", "--stdin"] : [],
  ];
  const config = ["fetch.output=full"];
  if (refspecs && !remote.includes("=")) config.push(`remote.${remote}.followRemoteHEAD=never`);
  let [hasRejection, hasFailure] = [false, false];
  await git.with({ warnings: new Set(), config }).text(["fetch", ...flags, "--", remote], {
    ...ONLINE,
    input: refspecs?.map((refspec) => `${refspec}\n`).join(""),
    onMessage(line) {
      const ref = REJECTED.exec(line)?.[1];
      hasRejection ||= ref !== undefined;
      hasFailure ||= ref === undefined && /^(?:! |error: |fatal: )/.test(line);
      if (ref) {
        git.warnings.add(`warning: ${remote} was not fetched into ${ref}: that would overwrite it`);
      } else if (/^(?:warning|error): /.test(line)) git.warnings.add(line);
    },
    accepts: ({ code }) => code === 1 && hasRejection && !hasFailure,
  });
}
