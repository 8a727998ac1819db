// The records of `git status`, also where a partial clone lacks what git would like to read.
import { inBackground } from "../base/async.ts";
import { GitgaugeError } from "../base/errors.ts";
import { readConfig } from "../git/config.ts";
import type { Git } from "../git/git.ts";
import { locateWorkTree, mayBeSparse, type WorkTree } from "../git/repository.ts";
import { type GitStatusOptions, statusRecords } from "../git/status.ts";
import type { PorcelainRecord } from "../porcelain/records.ts";

export interface RunningStatus {
  readonly repository: WorkTree;
  readonly batches: AsyncIterable<PorcelainRecord[]>;
}

type Batches = AsyncGenerator<PorcelainRecord[]>;

const NEEDS_FETCH = /promisor remote|lazy fetching|transport '.*' not allowed/;

/** `git status` takes longest, so it starts first; but not being in a repository explains more. */
export async function startStatus(
  git: Git,
  options: GitStatusOptions,
  known?: WorkTree,
): Promise<RunningStatus> {
  const records = statusRecords(git, options);
  const first = inBackground(records.next());
  const repository = known ?? await locateWorkTree(git);
  async function* batches(): Batches {
    try {
      yield (await first).value;
    } catch (error) {
      if (!needsFetch(error)) throw error;
      return yield* withoutBlobs(git, repository, options);
    }
    yield* records;
  }
  return {
    repository,
    batches: mayBeSparse(repository)
      ? withoutFalseUntracked(git, repository, batches())
      : batches(),
  };
}

function needsFetch(error: unknown): boolean {
  return error instanceof GitgaugeError && NEEDS_FETCH.test(error.stderr ?? "");
}

async function* withoutBlobs(git: Git, repository: WorkTree, options: GitStatusOptions): Batches {
  const { directoriesLackingRules, untrackedByRulesOnDisk } = await import("./missing_rules.ts");
  const setting = options.untracked ?? (await readConfig(git)).get("status.showuntrackedfiles");
  const wantsUntracked = !/^(?:no|false|off|0)$/.test(setting ?? "");
  const lacksRules = wantsUntracked && mayBeSparse(repository) &&
    (await directoriesLackingRules(git, repository)).length > 0;
  const tracked: GitStatusOptions = lacksRules
    ? { ...options, untracked: "no", ignored: "no" }
    : options;
  const attempt = lacksRules &&
    await Array.fromAsync(statusRecords(git, tracked)).catch((error) => {
      if (!needsFetch(error)) throw error;
    });
  if (attempt) yield* attempt;
  else {
    // Comparing contents needs blobs; comparing ids does not.
    git.warnings.add(
      "warning: only exact renames were detected: this partial clone would have to fetch for more",
    );
    const exactOnly = git.with({ config: ["status.renames=false"] });
    yield* statusRecords(exactOnly, { ...tracked, findRenames: "100%" });
  }
  const untracked = setting === "all" ? "all" : "normal";
  if (lacksRules) yield await untrackedByRulesOnDisk(git, repository, { ...options, untracked });
}

async function* withoutFalseUntracked(git: Git, repository: WorkTree, batches: Batches): Batches {
  let filter: ((records: PorcelainRecord[]) => PorcelainRecord[]) | undefined;
  for await (const records of batches) {
    if (!filter && records.some(({ kind }) => kind === "untracked")) {
      const { directoriesLackingRules, withoutPossiblyIgnored } = await import(
        "./missing_rules.ts"
      );
      const directories = await directoriesLackingRules(git, repository);
      filter = (all) => directories.length ? withoutPossiblyIgnored(git, all, directories) : all;
    }
    yield filter ? filter(records) : records;
  }
}
