import type { Sandbox } from "./sandbox.ts";
import { eventually } from "./test.ts";

/** A repository whose status hangs in a filter that ignores polite signals. */
export const HANGING = `repository
  filtered 'trap "" TERM INT HUP; touch "$SANDBOX/hanging"; sleep 600'`;

export function untilHanging(box: Sandbox) {
  return eventually("git hangs", () => box.exists("hanging"));
}

/** Runs `script` in place of `git status`, and the real git for all else. */
export function fakeStatus(box: Sandbox, script: string) {
  return box.program(
    "git",
    `PATH=\${PATH#*:}\ncase "$*" in *"status --porcelain"*) ${script}\n;; *) exec git "$@" ;; esac`,
  );
}

export function untilNoProcess(box: Sandbox) {
  return eventually("no process is left", () => box.processes().length === 0)
    .catch(() => Promise.reject(new Error(`left behind: ${JSON.stringify(box.processes())}`)));
}

/** Every name, mode, time and byte of the repository. */
export function fingerprint(box: Sandbox) {
  return box.sh(`find . -printf '%p %m %T@ %C@\\n' | sort
    find . -type f -print0 | sort -z | xargs -0 sha256sum`);
}
