// Where two commits part, and whether a shallow history proves it.
import { readBlobs } from "../git/commands/blobs.ts";
import { type Git, MAY_BE_ABSENT } from "../git/run/git.ts";

/** The best common ancestors that git can see. The first is the one that `git diff A...B` takes. */
export async function mergeBases(git: Git, tips: readonly [string, string]): Promise<string[]> {
  return ids(await git.text(["merge-base", "--all", ...tips], MAY_BE_ABSENT));
}

/**
 * Whether a full clone would find the same merge bases. Behind a cut there may be a way to a better
 * one, or from one of several to another, unless the cut is itself an ancestor of each.
 */
export async function areProven(
  git: Git,
  tips: readonly string[],
  bases: readonly string[],
  cuts: readonly string[],
): Promise<boolean> {
  // No common ancestor can be better than a tip.
  if (cuts.length === 0 || bases.some((base) => tips.includes(base))) return true;
  const below = await Promise.all(bases.map(async (base) => new Set(await roots(git, [base]))));
  return below.length > 0 && below.every((each) => cuts.every((cut) => each.has(cut)));
}

/** The ancestors of `tips` whose parents a shallow clone hides. */
export async function cutsBelow(git: Git, tips: readonly string[]): Promise<string[]> {
  const cuts = new Set(await roots(git, tips));
  // git lists a true first commit as shallow too. Its text tells them apart.
  for await (const { id, bytes } of readBlobs(git, [...cuts], Infinity)) {
    if (!/^tree \w+\nparent /.test(new TextDecoder().decode(bytes))) cuts.delete(id);
  }
  return [...cuts];
}

/** A walk that excludes nothing does not depend on commit dates. */
async function roots(git: Git, tips: readonly string[]): Promise<string[]> {
  return ids(await git.text(["rev-list", "--max-parents=0", ...tips, "--"]));
}

function ids(output: string): string[] {
  return output.split("\n").filter(Boolean);
}
