// Fetches with a depth. git cuts the history at that depth even where the clone had more, and has
// no option against it, so such cuts are taken back.
import { GitgaugeError, pathError } from "../../base/errors.ts";
import { readTextIfPresent } from "../../base/files.ts";
import { hasPermission } from "../../base/permissions.ts";
import { commonDirectory } from "../files/git_directory.ts";
import type { Repository } from "../repository/repository.ts";
import { type FetchOptions, runFetch } from "./network.ts";

/** Only for a clone that is shallow already. The history of `tips` is kept too, even if no ref holds them. */
export async function fetchShallow(
  repository: Repository,
  remote: string,
  options: FetchOptions,
  tips: readonly string[] = [],
): Promise<void> {
  if (!hasPermission("read") || !hasPermission("write")) {
    const message = "fetching into a shallow clone needs --allow-read and --allow-write";
    throw new GitgaugeError("permission-denied", message);
  }
  const path = `${commonDirectory((await repository.location()).gitDir)}/shallow`;
  const cutBefore = new Set(readCuts(path));
  const listing = await repository.git.text(["rev-list", "--all", "--reflog", ...tips, "--"]);
  const hadParents = new Set(listing.split("\n")).difference(cutBefore);
  try {
    await runFetch(repository, remote, options);
  } finally {
    removeCuts(path, hadParents);
  }
}

/** Gets `count` more generations behind `cuts`, which are ancestors of `tips`. */
export async function deepen(
  repository: Repository,
  remote: string,
  { cuts, tips, count }: { cuts: readonly string[]; tips: readonly string[]; count: number },
): Promise<void> {
  const fetch = (refspecs: readonly string[], depth: FetchOptions["depth"]): Promise<void> =>
    fetchShallow(repository, remote, { refspecs, depth, isNarrow: true }, tips);
  try {
    await fetch(cuts, `--depth=${count + 1}`);
  } catch (error) {
    // The old protocol may refuse a commit's id. Then git deepens every cut, given any ref.
    const isRefusal = error instanceof GitgaugeError &&
      /unadvertised object|not our ref/.test(error.stderr ?? "");
    if (!isRefusal) throw error;
    await fetch(["HEAD"], `--deepen=${count}`);
  }
}

function readCuts(path: string): string[] {
  return readTextIfPresent(path)?.match(/\w+/g) ?? [];
}

/** Under git's own lock. */
function removeCuts(path: string, unwanted: ReadonlySet<string>): void {
  if (!readCuts(path).some((id) => unwanted.has(id))) return;
  const lock = `${path}.lock`;
  try {
    Deno.writeTextFileSync(lock, "", { createNew: true });
    try {
      const kept = readCuts(path).filter((id) => !unwanted.has(id));
      Deno.writeTextFileSync(lock, kept.map((id) => `${id}\n`).join(""));
      // Even an empty file makes a clone shallow.
      if (kept.length === 0) [path, lock].forEach((each) => Deno.removeSync(each));
      else Deno.renameSync(lock, path);
    } catch (error) {
      Deno.removeSync(lock);
      throw error;
    }
  } catch (error) {
    throw pathError("write", path, error);
  }
}
