import { inBackground, limiter } from "../base/async.ts";
import { GitgaugeError, usageError } from "../base/errors.ts";
import { compareNames } from "../base/names.ts";
import type { Git } from "../git/git.ts";
import { gitVersion } from "../git/version.ts";
import { findRepositories } from "./find.ts";
import { type Fetches, inspect } from "./inspect.ts";
import type { ScannedRepository, ScanOptions, ScanReport } from "./report.ts";

export async function scanDirectories(
  git: Git,
  directories: readonly string[],
  options: ScanOptions,
): Promise<ScanReport> {
  const { depth = Infinity, jobs, onProgress } = options;
  if (jobs !== undefined && !(jobs >= 1)) throw usageError("jobs must be 1 or more");
  await gitVersion(git);
  const limit = limiter(jobs);
  const fetches: Fetches | undefined = options.fetch ? new Map() : undefined;
  const errors: string[] = [];
  const rows: Promise<ScannedRepository>[] = [];
  let done = 0;
  const tops = directories.length ? directories : ["."];
  for await (
    const { path, location } of findRepositories(git.scope, git.cwd, tops, depth, errors)
  ) {
    rows.push(inBackground(limit(async () => {
      const there = git.enter(location);
      const row = await inspect(there, path, fetches);
      for (const line of there.warnings) git.warnings.add(`${line} (in ${path})`);
      done++;
      onProgress?.({ found: rows.length, done });
      return row;
    })));
    onProgress?.({ found: rows.length, done });
  }
  if (rows.length === 0 && errors.length) throw new GitgaugeError("bad-path", errors.join("; "));
  const repositories = (await Promise.all(rows)).sort((a, b) => compareNames(a.path, b.path));
  return { repositories, errors: errors.sort(), warnings: [...git.warnings].sort() };
}
