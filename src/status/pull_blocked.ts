// The uncommitted work over which `git pull` would refuse. git has no dry run that takes no lock,
// so this follows its rules, and the tests hold it to real merges and rebases.
import { exactPath } from "../base/names.ts";
import { resolveCommit } from "../git/commands/revisions.ts";
import { headOrEmptyTree } from "../git/commands/status_diffs.ts";
import type { Repository } from "../git/repository/repository.ts";
import { type Git, MAY_BE_ABSENT } from "../git/run/git.ts";
import { pathsWrittenByMerge } from "../history/merge/written_paths.ts";
import type { ChangedEntry, StatusEntry } from "../porcelain/records.ts";
import { overlookedEdits } from "./overlooked_edits.ts";
import { startStatus } from "./records.ts";

/** `repository` is at its root. `upstream` is the upstream's commit, if it has one. */
export async function entriesBlockingPull(
  repository: Repository,
  branch: string,
  upstream: string | null,
): Promise<StatusEntry[]> {
  const { git } = repository;
  const [config, entries, head] = await Promise.all([
    repository.config(),
    readEntries(repository),
    resolveCommit(git, "HEAD"),
  ]);
  const conflicts = entries.filter(({ kind }) => kind === "unmerged");
  if (conflicts.length) return conflicts;
  const rebases = !!head &&
    (config.flag(`branch.${branch}.rebase`) ?? config.flag("pull.rebase") ?? false);
  const stashes = !!head &&
    (config.flag("pull.autostash") ??
      config.flag(rebases ? "rebase.autostash" : "merge.autostash"));
  const changed = stashes ? [] : entries.filter((entry) => entry.kind === "changed");
  const untracked = entries.filter(({ kind }) => kind === "untracked");
  const base = head && upstream && await git.text(["merge-base", head, upstream], MAY_BE_ABSENT);
  const hasNews = !!upstream && base !== upstream;

  if (rebases) {
    const dirty = changed.filter(({ submodule }) => !submodule);
    if (!hasNews) return dirty;
    const replayed = await git.text([
      "log",
      "--no-show-signature",
      "--format=",
      "--name-only",
      "-z",
      "--no-renames",
      "--diff-filter=A",
      `${upstream}..${head}`,
      "--",
    ]);
    const written = [
      ...(await checkoutChanges(git, head ?? "HEAD", upstream)).keys(),
      ...replayed.split("\0"),
    ];
    const inTheWay = untracked.filter(collidesWith(written));
    return [...dirty, ...await overlookedEdits(git, written), ...inTheWay];
  }
  if (!hasNews) return [];
  const isNoFf = /(?:^|\s)--no-ff\b/.test(config.get(`branch.${branch}.mergeoptions`) ?? "");
  const mayFastForward = config.flag("pull.ff") ?? (!isNoFf && (config.flag("merge.ff") ?? true));
  if (!head || (base === head && mayFastForward)) {
    const incoming = await checkoutChanges(git, await headOrEmptyTree(git), upstream);
    const collides = collidesWith(incoming.keys().filter((path) => incoming.get(path) !== ABSENT));
    return [
      ...changed.filter((entry) => blocksCheckout(entry, incoming.get(exactPath(entry)), collides)),
      ...await overlookedEdits(git, incoming.keys()),
      ...untracked.filter((entry) => collides(entry) || incoming.has(exactPath(entry))),
    ];
  }
  // A true merge needs an index that equals HEAD.
  const written = base ? [...await pathsWrittenByMerge(git, base, head, upstream)] : [];
  const collides = collidesWith(written);
  return [
    ...changed.filter((entry) =>
      entry.staged || entry.unstaged === "added" || (isEdited(entry) && collides(entry))
    ),
    ...await overlookedEdits(git, written),
    ...untracked.filter(collides),
  ];
}

async function readEntries(repository: Repository): Promise<StatusEntry[]> {
  const options = {
    untracked: "all",
    renames: false,
    ignoreSubmodules: "dirty",
    aheadBehind: false,
  } as const;
  const { batches } = await startStatus(repository.withOwnDiagnostics(), options);
  return (await Array.fromAsync(batches)).flat().filter((record) => record.kind !== "header");
}

const ABSENT = "000000";

/** For each path that differs, its new mode and id; `ABSENT` if it is deleted. */
async function checkoutChanges(git: Git, from: string, to: string): Promise<Map<string, string>> {
  const output = await git.text([
    "diff-tree",
    "-r",
    "-z",
    "--no-renames",
    "--ignore-submodules=none",
    from,
    to,
  ]);
  return new Map(
    output.matchAll(/:\d+ (\d+) \w+ (\w+) \w\0([^\0]+)\0/g)
      .map(([, mode, id, path = ""]) => [path, mode === ABSENT ? ABSENT : `${mode} ${id}`]),
  );
}

/** A file that is gone from the disk has nothing to lose, and git leaves a submodule's alone. */
function isEdited({ unstaged, submodule }: ChangedEntry): boolean {
  return unstaged !== null && unstaged !== "deleted" && !submodule;
}

function blocksCheckout(
  entry: ChangedEntry,
  incoming: string | undefined,
  collides: (entry: StatusEntry) => boolean,
): boolean {
  const { modes, objects, staged, unstaged } = entry;
  if (incoming === undefined) {
    return (staged === "added" || unstaged === "added") && collides(entry);
  }
  if (!staged) return isEdited(entry);
  // What is staged already stays, edits and all.
  return incoming !== (staged === "deleted" ? ABSENT : `${modes?.index} ${objects?.index}`);
}

/** A test for whether an entry is at one of the paths, inside one, or where one needs a directory. */
function collidesWith(paths: Iterable<string>): (entry: StatusEntry) => boolean {
  const above = (path: string): string[] =>
    Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
  const files = new Set(paths);
  const directories = new Set([...files].flatMap(above));
  return (entry) => {
    const path = exactPath(entry);
    return files.has(path) || directories.has(path) || above(path).some((each) => files.has(each));
  };
}
