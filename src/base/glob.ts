/** As `git branch --list` reads a glob, so `*` crosses a slash. A plain name also matches below it. */
export function globPattern(pattern: string): RegExp {
  const source = pattern.replace(/(?<=.)\/$/, "").replace(
    /\*+|\?|\[([!^]?)([^\]\\]+)\]|[\\^$.+(){}|[\]]/g,
    (token, negation?: string, members?: string) => {
      if (members !== undefined) return `[${negation && "^"}${members}]`;
      return token === "?" ? "." : token[0] === "*" ? ".*" : `\\${token}`;
    },
  );
  try {
    return new RegExp(`^${source}${hasGlob(pattern) ? "$" : "(?:$|/)"}`, "s");
  } catch {
    return /(?!)/; // A range that runs backwards matches nothing.
  }
}

export function hasGlob(pattern: string): boolean {
  return /[*?[]/.test(pattern);
}
