import { globPattern } from "../base/glob.ts";
import { IS_WINDOWS, join, withSlashes } from "../base/paths.ts";

/** Windows leaves `*` and `?` to the program. As in sh, a pattern that matches nothing is kept. */
export function expandGlobs(operands: readonly string[], cwd: string): readonly string[] {
  if (!IS_WINDOWS) return operands;
  return operands.flatMap((operand) => {
    const matches = /[*?]/.test(withSlashes(operand)) ? expand(withSlashes(operand), cwd) : [];
    return matches.length ? matches : operand;
  });
}

function expand(pattern: string, cwd: string): string[] {
  const [, parent, glob, rest] = /^((?:[^*?]*\/)?)([^/]*[*?][^/]*)(.*)$/s.exec(pattern) ?? [];
  if (glob === undefined) return [pattern];
  // A bracket is an ordinary character there.
  const test = new RegExp(globPattern(glob.replaceAll("[", "[[]")).source, "is");
  try {
    return Array.from(Deno.readDirSync(join(cwd, parent || ".")))
      .filter(({ name, isFile }) =>
        test.test(name) && (glob[0] === "." || name[0] !== ".") && !(rest && isFile)
      )
      .flatMap(({ name }) => expand(parent + name + rest, cwd));
  } catch {
    return [];
  }
}
