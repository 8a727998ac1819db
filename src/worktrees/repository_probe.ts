// Thousands of directories are asked for a `.git`, and nearly none has one. Deno takes far longer to
// build the error for a missing file than the system takes to look.
import { openCLibrary } from "../base/c_library.ts";
import { realPathIfPresent } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { holdsRepository } from "../git/files/git_directory.ts";
import { usesShortcuts } from "../git/files/shortcuts.ts";

const CALLS = { access: { parameters: ["buffer", "i32"], result: "i32" } } as const;
const EXISTS = 0;
/** For fewer, opening the library takes longer than it saves. */
const MANY = 20;

/** Those of the paths under `root` that have a `.git`. One that is a broken link holds nothing. */
export function repositoriesAmong(root: string, paths: readonly string[]): string[] {
  const library = paths.length >= MANY && usesShortcuts() ? openCLibrary(CALLS) : null;
  const encoder = new TextEncoder();
  try {
    return paths.filter((path) => {
      const top = join(root, path);
      return library?.symbols.access(encoder.encode(`${top}/.git\0`), EXISTS) !== -1 &&
        holdsRepository(top) && realPathIfPresent(`${top}/.git`) !== null;
    });
  } finally {
    library?.close();
  }
}
