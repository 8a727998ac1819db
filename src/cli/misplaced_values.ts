// An optional value must be attached, as in git. After a space it is an operand, and
// `status --check -u no` would check a path called "no", and always pass.
import { usageError } from "../base/errors.ts";
import { hasGlob } from "../base/glob.ts";
import { join } from "../base/paths.ts";
import { lstatIfPresent } from "../base/files.ts";
import type { MisplacedValue } from "./normal_form.ts";

/** Throws where the operand is surely a mistake, and returns hints where it may be one. */
export function checkMisplacedValues(misplaced: readonly MisplacedValue[], cwd: string): string[] {
  return misplaced.flatMap(({ value, word, attachedForm }) => {
    if (value.kind === "refs") {
      const isPattern = hasGlob(word) || word.endsWith("/");
      return isPattern
        ? []
        : `hint: '${word}' is taken as a pattern; did you mean ${attachedForm}?`;
    }
    if (!value.isList && lstatIfPresent(join(cwd, word))) {
      return `hint: '${word}' is taken as a path; did you mean ${attachedForm}?`;
    }
    throw usageError(`write ${attachedForm}, or put -- before a path of that name`);
  });
}
