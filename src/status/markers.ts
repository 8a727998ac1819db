// The files that have gained conflict markers. Some files hold them on purpose, as examples.
import { exactName, exactPath, nameFields } from "../base/names.ts";
import { DEFAULT_PATHSPEC_RULES } from "../git/run/environment.ts";
import { type Git, MAY_BE_ABSENT } from "../git/run/git.ts";
import type { StatusEntry } from "../porcelain/records.ts";

/** A row of "=" alone is also a heading's underline. An attribute can make markers longer than 7. */
const MARKER = "^(<{7}|>{7}|[|]{7})([[:space:]]|$)|^(<{8,}|>{8,}) [^<>]+$";
const PATHS_PER_RUN = 200;

/** `git` runs at the root. An untracked directory is searched, and its files are named. */
export async function entriesWithNewMarkers(
  git: Git,
  entries: readonly StatusEntry[],
  head: string | null,
): Promise<StatusEntry[]> {
  const tracked = entries.filter(({ kind }) => kind === "changed" || kind === "unmerged");
  const untracked = entries.filter(({ kind }) => kind === "untracked").map(exactPath);
  const oldPath = (entry: StatusEntry): string =>
    entry.kind === "changed" && exactName(entry.from, entry.fromBase64) || exactPath(entry);
  const [onDisk, inIndex, inHead, inNewFiles] = await Promise.all([
    countInText(git, [], tracked.map(exactPath)),
    countInText(git, ["--cached"], tracked.map(exactPath)),
    head ? countMarkers(git, ["--text", head], tracked.map(oldPath)) : new Map<string, number>(),
    countInText(git, ["--untracked"], untracked),
  ]);
  const hasGained = (entry: StatusEntry): boolean =>
    [onDisk, inIndex].some((counts) =>
      (counts.get(exactPath(entry)) ?? 0) > (inHead.get(`${head}:${oldPath(entry)}`) ?? 0)
    );
  return [
    ...tracked.filter(hasGained),
    ...inNewFiles.keys().filter((path) =>
      untracked.some((each) => each === path || (each.endsWith("/") && path.startsWith(each)))
    )
      .map((path): StatusEntry => ({ kind: "untracked", ...nameFields("path", path), xy: "??" })),
  ];
}

/** `-I` skips binary files, but also text with the attribute `-diff`, as lock files often have. */
async function countInText(
  git: Git,
  where: readonly string[],
  paths: readonly string[],
): Promise<Map<string, number>> {
  const counts = await countMarkers(git, ["--text", ...where], paths);
  if (counts.size === 0) return counts;
  const input = counts.keys().map((path) => `${path}\0`).toArray().join("");
  const [text, attributes] = await Promise.all([
    countMarkers(git, ["-I", ...where], [...counts.keys()]),
    git.text(["check-attr", "--stdin", "-z", "diff", "binary"], { input }),
  ]);
  const isUndiffedText = (path: string): boolean =>
    `\0${attributes}`.includes(`\0${path}\0diff\0unset\0${path}\0binary\0unspecified`);
  return new Map(counts.entries().filter(([path]) => text.has(path) || isUndiffedText(path)));
}

async function countMarkers(
  git: Git,
  options: readonly string[],
  paths: readonly string[],
): Promise<Map<string, number>> {
  // Deno cannot pass a name that is not UTF-8, so a pattern stands in for it.
  const pathspecs = paths.map((path) =>
    path.isWellFormed()
      ? `:(literal)${path}`
      : `:(top)${
        path.replace(/[*?[\\]/g, "\\$&").replace(/\p{Surrogate}/gu, "?").replace(/\/$/, "/*")
      }`
  );
  const counts = new Map<string, number>();
  for (let start = 0; start < pathspecs.length; start += PATHS_PER_RUN) {
    const args = [
      "grep",
      "--count",
      "-z",
      "-E",
      "--no-color",
      "--no-recurse-submodules",
      "-e",
      MARKER,
    ];
    const output = await git.text(
      [...args, ...options, "--", ...pathspecs.slice(start, start + PATHS_PER_RUN)],
      { ...MAY_BE_ABSENT, variables: DEFAULT_PATHSPEC_RULES },
    );
    for (const [, path, count] of output.matchAll(/([^\0]+)\0(\d+)\n?/g)) {
      if (path) counts.set(path, Number(count));
    }
  }
  return counts;
}
