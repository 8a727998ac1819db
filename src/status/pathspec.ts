// The user's pathspecs, carried into a submodule. git matches none across that border, except for
// tracked files. Only the leading part is matched here; the submodule's git matches the rest.
import { realPathIfPresent, unlessDenied } from "../base/files.ts";
import { ancestry, isAbsolute, isWithin, withSlashes } from "../base/paths.ts";
import type { WorkTree } from "../git/files/git_directory.ts";
import type { Git } from "../git/run/git.ts";

export interface Pathspec {
  /** In the long form, such as `exclude`, and with what the environment adds. Never `top`. */
  readonly magic: readonly string[];
  /** From the root. Empty for everything. */
  readonly pattern: string;
}

const MAGIC = /^:(?:\(((?:\\.|[^)])*)\)|([/!^]*):?)/s;
const SHORT_MAGIC: Readonly<Record<string, string>> = {
  "/": "top",
  "!": "exclude",
  "^": "exclude",
};
/** `**` with the slash after it, other stars, an escape, a bracket expression, or one character. */
const TOKEN = /(?<=^|\/)\*{2,}\/|\*+|\\.|\[[!^]?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|./gsu;

/** Whether a variable such as `GIT_LITERAL_PATHSPECS` is on. */
export function hasPathspecRule(git: Git, rule: "LITERAL" | "NOGLOB" | "GLOB" | "ICASE"): boolean {
  return !/^(?:false|no|off|0*)$/i.test(git.variable(`GIT_${rule}_PATHSPECS`) ?? "");
}

export function parsePathspec(git: Git, repository: WorkTree, text: string): Pathspec {
  const isLiteral = hasPathspecRule(git, "LITERAL");
  const [lead = "", long, short = ""] = !isLiteral && MAGIC.exec(text) || [];
  const magic = new Set<string>(
    long?.match(/(?:\\.|[^,])+/gs) ?? [...short].flatMap((sign) => SHORT_MAGIC[sign] ?? []),
  );
  if (isLiteral || (hasPathspecRule(git, "NOGLOB") && !magic.has("glob"))) magic.add("literal");
  if (hasPathspecRule(git, "GLOB") && !magic.has("literal")) magic.add("glob");
  if (hasPathspecRule(git, "ICASE")) magic.add("icase");
  const path = withSlashes(text.slice(lead.length));
  const prefix = magic.delete("top") ? "" : repository.prefix;
  const start = magic.has("literal") ? prefix : prefix.replace(/[*?[\\]/g, "\\$&");
  const pattern = isAbsolute(path) ? fromRoot(repository.root, path) : start + path;
  return { magic: [...magic], pattern: withoutDots(pattern) };
}

/** For a git that runs with `DEFAULT_PATHSPEC_RULES`. */
export function pathspecText({ magic, pattern }: Pathspec): string {
  return `:(${["top", ...magic].join(",")})${pattern}`;
}

/** What selects the same files inside `directory`: none for all of it, `null` for nothing. */
export function pathspecsInside(all: readonly Pathspec[], directory: string): Pathspec[] | null {
  const inside = all.flatMap((each) =>
    remainders(each, directory).map((pattern) => ({ ...each, pattern }))
  );
  const excludes = ({ magic }: Pathspec): boolean => magic.includes("exclude");
  const isEverything = ({ magic, pattern }: Pathspec): boolean =>
    pattern === "" && !magic.some((word) => word.startsWith("attr:"));
  const exclusions = inside.filter(excludes);
  if (exclusions.some(isEverything)) return null;
  if (all.every(excludes) || inside.some(isEverything)) return exclusions;
  return inside.length > exclusions.length ? inside : null;
}

/** The patterns that are left to match once `directory` has been matched. */
function remainders({ magic, pattern }: Pathspec, directory: string): string[] {
  const fold = (text: string): string => magic.includes("icase") ? text.toLowerCase() : text;
  // git first tries every pathspec as a plain path.
  if (pattern === "" || isWithin(fold(directory), fold(pattern).replace(/\/$/, ""))) return [""];
  if (isWithin(fold(pattern), fold(directory))) return [pattern.slice(directory.length + 1)];
  if (magic.includes("literal")) return [];

  const isGlob = magic.includes("glob");
  const tokens = (pattern.match(TOKEN) ?? [])
    .flatMap((token) => !isGlob && /^\*+\/$/.test(token) ? ["*", "/"] : token);
  const flags = magic.includes("icase") ? "isu" : "su";
  const matches = (count: number, text: string): boolean => {
    const source = tokens.slice(0, count).map((_, at) => tokenSource(tokens, at, isGlob)).join("");
    return new RegExp(`^${source}$`, flags).test(text);
  };
  if (matches(tokens.length, directory)) return [""];
  return tokens.flatMap((token, at) =>
    // A star that has begun to match can go on inside.
    matches(token.startsWith("*") ? at + 1 : at, `${directory}/`) && token !== "/"
      ? tokens.slice(at).join("")
      : []
  );
}

function tokenSource(tokens: readonly string[], at: number, isGlob: boolean): string {
  const token = tokens[at] ?? "";
  const any = isGlob ? "[^/]" : ".";
  if (/^\*+\/$/.test(token)) return "(?:.*/)?";
  if (token.startsWith("*")) {
    const isAllBelow = token.length > 1 && at === tokens.length - 1 &&
      (tokens[at - 1] ?? "/").endsWith("/");
    return isAllBelow ? ".*" : `${any}*`;
  }
  if (token === "?") return any;
  if (token.length > 2 && token.startsWith("[")) return `(?=${any})${bracketSource(token)}`;
  return characterSource(token);
}

/** A named class, such as `[:alpha:]`, stands for any character: too much is safer than too little. */
function bracketSource(token: string): string {
  if (token.includes("[:", 1)) return ".";
  const [, negation, members = ""] = /^\[([!^]?)(.*)\]$/s.exec(token) ?? [];
  const ranges = [...members.matchAll(/\\?(.)(?:-\\?(.))?/gsu)].map(([, from = "", to = from]) =>
    `${characterSource(from)}-${characterSource(to < from ? from : to)}`
  );
  return `[${negation ? "^" : ""}${ranges.join("")}]`;
}

function characterSource(token: string): string {
  return `\\u{${token.replace(/^\\(?=.)/s, "").codePointAt(0)?.toString(16)}}`;
}

/** The root may have been reached through a symlink. */
function fromRoot(root: string, path: string): string {
  const top = isWithin(path, root) ? root : ancestry(path).reverse()
    .find((above) => unlessDenied(() => realPathIfPresent(above)) === root);
  return path.slice(top?.length);
}

function withoutDots(path: string): string {
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return names.join("/") + (names.length && path.endsWith("/") ? "/" : "");
}
