// Thousands of directories are asked for a `.git`, and nearly none has one. Deno takes far longer to
// build the error for a missing file than the system takes to look.
import { openCLibrary } from "../base/c_library.ts";
import { lazy } from "../base/lazy.ts";
import { encodeExact } from "../base/names.ts";
import { holdsRepository } from "../git/files/git_directory.ts";

const library = lazy(() =>
  openCLibrary({ access: { parameters: ["buffer", "i32"], result: "i32" } })
);
const EXISTS = 0;

/** As `holdsRepository`, but for a `.git` that is a broken link, which holds nothing. */
export function isRepositoryTop(directory: string): boolean {
  const isAbsent = library()?.symbols.access(encodeExact(`${directory}/.git\0`), EXISTS) === -1;
  return !isAbsent && holdsRepository(directory);
}
