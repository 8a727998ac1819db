// What would be lost with the directory of a work tree.
import { Diagnostics } from "../base/diagnostics.ts";
import { nonFatalMessage, systemReason } from "../base/errors.ts";
import { lstatIfPresent, realPathIfPresent } from "../base/files.ts";
import { exactPath } from "../base/names.ts";
import { ancestry, isWithin, join } from "../base/paths.ts";
import { holdsRepository } from "../git/files/git_directory.ts";
import { Repository } from "../git/repository/repository.ts";
import { withoutUntrustedPrograms } from "../git/repository/trust.ts";
import type { Git } from "../git/run/git.ts";
import type { FoundRepository } from "../scan/find.ts";
import { inspect } from "../scan/inspect.ts";
import { readWorkTree } from "../status/read.ts";
import { type Counts, hasChanges } from "../status/report.ts";
import { withEntries } from "../status/status.ts";
import type { IsDisposable } from "./disposable.ts";
import { findHiddenFiles } from "./hidden_files.ts";
import { lossPredicate } from "./ignored_paths.ts";
import type { Loss } from "./report.ts";
import { hasUnusableName } from "./repository_probe.ts";

/** With these, git looks at every file itself, takes no monitor's word, and no name for another. */
const THOROUGH = [
  "core.fsmonitor=",
  "core.checkStat=default",
  "core.trustctime=true",
  "core.ignoreCase=false",
];

export interface FileContext {
  readonly isDisposable: IsDisposable;
  /** The tops of the repository's work trees. */
  readonly main: string | undefined;
  readonly linked: readonly string[];
  /** Told why something is unknown. */
  onUnknown(reason: string): void;
}

export interface LostFiles {
  readonly counts: Counts;
  readonly losses: ReadonlySet<Loss>;
  readonly ignored: readonly string[];
}

/** `repository` is at the top of the work tree, or of a repository that lies at `prefix` in it. */
export async function findLostFiles(
  repository: Repository,
  context: FileContext,
  root: string,
  prefix = "",
): Promise<LostFiles> {
  const git = repository.git.with({ config: THOROUGH });
  const options = {
    untracked: "normal",
    ignored: "matching",
    ignoreSubmodules: "none",
    aheadBehind: false,
    followUps: [],
  } as const;
  const [status, hidden] = await Promise.all([
    withEntries((keep) => readWorkTree(repository.using(git), options, keep)),
    findHiddenFiles(git),
  ]);
  const losses = new Set<Loss>();
  if (hasChanges(status.counts) || hidden.hasChanges) losses.add("uncommitted");
  if (!status.complete) context.onUnknown("git could not read all of the work tree");

  const nested = new Set(hidden.repositories.map((path) => prefix + path));
  const wouldBeLost = lossPredicate({
    tracked: new Set([...ancestry(`${prefix}.`), ...hidden.folders.map((path) => prefix + path)]),
    root,
    isDisposable: context.isDisposable,
    copyOf: (path) => copyInMain(context, root, path),
    onRepository: (path) => nested.add(path),
  });
  const ignored: string[] = [];
  for (const entry of status.entries) {
    await git.scope.yieldToEvents();
    const path = prefix + exactPath(entry);
    const bare = path.replace(/\/$/, "");
    if (entry.kind === "untracked" && holdsRepository(join(root, bare))) nested.add(bare);
    try {
      if (entry.kind === "ignored" && wouldBeLost(bare)) ignored.push(path);
    } catch (error) {
      context.onUnknown(`${path}: ${systemReason(error)}`);
    }
  }
  for (const path of nested) {
    const inner = await lostInRepository(git, context, root, path);
    if (inner.hasOwnWork) losses.add("repository");
    ignored.push(...inner.ignored);
  }
  const holdsWorkTree = context.linked.some((top) =>
    top !== root && isWithin(top, root) && lstatIfPresent(top)
  );
  if (holdsWorkTree && root !== context.main) losses.add("repository");
  if (ignored.length) losses.add("ignored");
  return { counts: { ...status.counts, ignored: 0 }, losses, ignored };
}

/** A copy that is a link into a linked work tree may go with that tree. */
function copyInMain({ main, linked }: FileContext, root: string, path: string): string | undefined {
  if (main === undefined || main === root) return;
  const real = realPathIfPresent(join(main, path));
  return real && linked.some((top) => isWithin(real, top)) ? undefined : join(main, path);
}

async function lostInRepository(
  outer: Git,
  context: FileContext,
  root: string,
  path: string,
): Promise<{ hasOwnWork: boolean; ignored: readonly string[] }> {
  const directory = join(root, path);
  // Another work tree of this repository has a row of its own, which people often keep in the main one.
  if (context.linked.includes(directory) || directory === context.main) {
    return { hasOwnWork: root !== context.main, ignored: [] };
  }
  if (hasUnusableName(directory)) {
    context.onUnknown(
      `${path}: cannot look into a directory whose name is not UTF-8`.toWellFormed(),
    );
    return { hasOwnWork: false, ignored: [] };
  }
  const git = outer.enter(directory);
  const hasCommits = await holdsOwnWork(git, { path, location: directory }, context);
  if (!holdsRepository(directory)) return { hasOwnWork: hasCommits, ignored: [] };
  try {
    const repository = await withoutUntrustedPrograms(Repository.at(git));
    const { losses, ignored } = await findLostFiles(repository, context, root, `${path}/`);
    return {
      hasOwnWork: hasCommits || losses.has("uncommitted") || losses.has("repository"),
      ignored,
    };
  } catch (error) {
    context.onUnknown(`${path}: ${nonFatalMessage(error)}`);
    return { hasOwnWork: hasCommits, ignored: [] };
  }
}

/** By the verdict of `scan`. */
export async function holdsOwnWork(
  git: Git,
  found: FoundRepository,
  { onUnknown }: FileContext,
): Promise<boolean> {
  const { needs, error } = await inspect(git, found, {
    isScanned: () => false,
    diagnostics: new Diagnostics(),
  });
  if (error) onUnknown(`${found.path}: ${error}`);
  return needs.some((need) => need !== "behind");
}
