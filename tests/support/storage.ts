import type { Sandbox } from "./sandbox.ts";
import { REFTABLE_GIT } from "./test.ts";

/** Makes every repository of the sandbox use these formats, with a git that has them all. */
export function useFormats(box: Sandbox, refs: "files" | "reftable", hash = "sha1") {
  Object.assign(box.env, {
    PATH: `${box.path}/bin:${REFTABLE_GIT}:${box.env.PATH}`,
    GIT_DEFAULT_REF_FORMAT: refs,
    GIT_DEFAULT_HASH: hash,
  });
}
