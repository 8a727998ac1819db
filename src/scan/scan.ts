import { limiter } from "../base/async.ts";
import { Diagnostics } from "../base/diagnostics.ts";
import { GitgaugeError, usageError } from "../base/errors.ts";
import { compareNames } from "../base/names.ts";
import { enterRepository } from "../git/repository/inherited_variables.ts";
import type { Git } from "../git/run/git.ts";
import { findRepositories } from "./find.ts";
import { inspect, type ScanContext } from "./inspect.ts";
import type { ScannedRepository, ScanOptions, ScanReport } from "./report.ts";

export async function scanDirectories(
  git: Git,
  directories: readonly string[],
  options: ScanOptions,
): Promise<ScanReport> {
  const { jobs, onProgress } = options;
  if (jobs !== undefined && !(jobs >= 1)) throw usageError("jobs must be 1 or more");
  const tops = directories.length ? directories : ["."];
  const onFound = (found: number): void => onProgress?.({ found, done: 0 });
  const { repositories: found, errors, skippedLinks } = await findRepositories(
    git.scope,
    git.cwd,
    tops,
    options,
    onFound,
  );
  if (found.length === 0 && errors.length) throw new GitgaugeError("bad-path", errors.join("; "));

  const diagnostics = new Diagnostics();
  for (const path of skippedLinks) diagnostics.warn("symlink-not-followed", path);
  const locations = new Set(found.map(({ location }) => location));
  const context: ScanContext = {
    fetches: options.fetch ? new Map() : undefined,
    untracked: options.untracked,
    diagnostics,
    isScanned: (workTree) => locations.has(workTree),
  };
  const limit = limiter(jobs);
  let done = 0;
  const rows = await Promise.all(found.map((each) =>
    limit(async () => {
      const row = await inspect(enterRepository(git, each.location), each, context);
      done++;
      onProgress?.({ found: found.length, done });
      return each.isLeftover && !row.needs.length && !row.error ? [] : row;
    })
  ));
  const repositories = rows.flat().filter((row) => isWanted(row, options)).sort((a, b) =>
    compareNames(a.path, b.path)
  );
  return { repositories, errors: errors.sort(), warnings: diagnostics.lines().sort() };
}

/** A repository that could not be read may have any need. */
function isWanted({ needs, error }: ScannedRepository, { only }: ScanOptions): boolean {
  return !only || error !== null || needs.some((need) => only === true || only.includes(need));
}
