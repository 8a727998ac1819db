import { GitgaugeError } from "../base/errors.ts";
import type { Config } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import { branchName, resolveCommit } from "../git/refs.ts";
import { remoteNames } from "../git/remotes.ts";
import type { Ref } from "./refs.ts";

export interface Base {
  readonly name: string;
  readonly commit: string;
}

export interface Surroundings {
  readonly refs: ReadonlyMap<string, Ref>;
  readonly config: () => Promise<Config>;
  readonly head: string | null;
  readonly isBare: boolean;
}

export const USUAL_NAMES: readonly string[] = ["main", "master", "trunk"];

/** A branch wins over a tag of the same name: this command is about branches. */
export async function namedBase(git: Git, { refs }: Surroundings, name: string): Promise<Base> {
  const branch = refs.get(`refs/heads/${name}`) ?? refs.get(`refs/remotes/${name}`);
  const commit = branch?.commit ?? await resolveCommit(git, name);
  if (commit) return { name: branchName(name), commit };
  throw new GitgaugeError(
    "bad-ref",
    `unknown base '${name}': pass a branch, tag or commit, as in --base=origin/main`,
  );
}

export async function defaultBase(around: Surroundings): Promise<Base | null> {
  const { refs } = around;
  const named = [...refs.values()].filter((ref) =>
    ref.kind === "remote" && ref.symref && ref.name.endsWith("/HEAD")
  );
  const names = named.length === 1 ? [named[0]!.symref] : await candidates(around);
  const found = names.map((name) => refs.get(name ?? "")).find((ref) => ref?.commit);
  return found ? { name: branchName(found.name), commit: found.commit! } : null;
}

/** The best first. */
async function candidates(around: Surroundings): Promise<(string | null | undefined)[]> {
  const { refs, head, isBare } = around;
  const config = await around.config();
  const preferred = [
    config.get("checkout.defaultremote"),
    "origin",
    head && config.get(`branch.${branchName(head)}.remote`),
  ];
  const remotes = [...preferred.filter(Boolean), ...remoteNames(config)];
  const names = [config.get("init.defaultbranch") ?? [], USUAL_NAMES].flat();
  return [
    ...remotes.map((remote) => refs.get(`refs/remotes/${remote}/HEAD`)?.symref),
    isBare ? head : null,
    ...names.map((name) => `refs/heads/${name}`),
    ...remotes.flatMap((remote) => names.map((name) => `refs/remotes/${remote}/${name}`)),
  ];
}

export function noDefaultBase(): GitgaugeError {
  return new GitgaugeError(
    "bad-ref",
    "found no default branch: pass one as --base=REF, or run 'git remote set-head REMOTE --auto'",
  );
}
