import { branchName } from "../git/refs.ts";
import type { Ref } from "./refs.ts";
import type { Branch, BranchOptions } from "./report.ts";

const ON_NO_BRANCH = "warning: HEAD is on no branch";
const NO_MATCH = "warning: nothing matches";

/** Whether a warning says that something asked for is not in the list. */
export function isUnmetRequest(warning: string): boolean {
  return warning === ON_NO_BRANCH || warning.startsWith(NO_MATCH);
}

export function selectRefs(
  refs: readonly Ref[],
  head: string | null,
  options: BranchOptions,
  warnings: Set<string>,
): Ref[] {
  const wanted = {
    local: options.all || options.current || !(options.remotes || options.tags),
    remote: options.all || options.remotes,
    tag: options.tags,
  };
  if (options.current && head === null) warnings.add(ON_NO_BRANCH);
  const candidates = refs.filter((ref) =>
    wanted[ref.kind] && !(ref.kind === "remote" && ref.symref) &&
    (!options.current || ref.name === head)
  );
  if (!options.patterns?.length) return candidates;
  const matched = new Set<Ref>();
  for (const pattern of options.patterns) {
    const glob = globPattern(pattern);
    const found = candidates.filter(({ name }) => glob.test(branchName(name)) || glob.test(name));
    if (found.length === 0 && pattern !== "") warnings.add(`${NO_MATCH} '${pattern}'`);
    found.forEach((ref) => matched.add(ref));
  }
  return candidates.filter((ref) => matched.has(ref));
}

/** As `git branch --list` reads a glob; a plain name also matches what lies below it. */
function globPattern(pattern: string): RegExp {
  const source = pattern.replace(/(?<=.)\/$/, "").replace(
    /\*+|\?|\[([!^]?)([^\]\\]+)\]|[\\^$.+(){}|[\]]/g,
    (token, negation?: string, members?: string) => {
      if (members !== undefined) return `[${negation && "^"}${members}]`;
      return token === "?" ? "." : token[0] === "*" ? ".*" : `\\${token}`;
    },
  );
  try {
    return new RegExp(`^${source}${/[*?[]/.test(pattern) ? "$" : "(?:$|/)"}`, "s");
  } catch {
    return /(?!)/; // A range that runs backwards matches nothing.
  }
}

/** The input is in git's order, by full name, and ties keep it. */
export function sortBranches(branches: readonly Branch[], options: BranchOptions): Branch[] {
  const { sort = "name" } = options;
  const usesBase = !!options.base || options.merged !== undefined;
  const rank = (branch: Branch): number => {
    if (sort === "name") return 0;
    if (sort === "date") return Date.parse(branch.date ?? "") || 0;
    return (usesBase ? branch.base : branch.upstream)?.[sort] ?? -1;
  };
  return branches.toSorted((a, b) => rank(b) - rank(a));
}
