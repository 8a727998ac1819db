import { openCLibrary } from "../../base/c_library.ts";
import { IS_WINDOWS } from "../../base/paths.ts";

/** Ctrl-C comes as a key only on Windows. */
const QUIT_KEYS = ["q", "\x03"].map((key) => key.charCodeAt(0));

/** Whether keys can be read. A job in the background would be stopped for trying. */
export function hasKeyboard(): boolean {
  if (!Deno.stdin.isTerminal()) return false;
  const calls = openCLibrary({
    tcgetpgrp: { parameters: ["i32"], result: "i32" },
    getpgrp: { parameters: [], result: "i32" },
  })?.symbols;
  return !calls || calls.tcgetpgrp(0) === calls.getpgrp();
}

/** While they are taken, keys come at once and are not echoed. */
export function takeKeys(areTaken: boolean): void {
  try {
    Deno.stdin.setRaw(areTaken, { cbreak: !IS_WINDOWS });
  } catch {
    // The terminal has hung up.
  }
}

export async function untilQuitKey(): Promise<void> {
  const keys = new Uint8Array(64);
  for (let count; (count = await Deno.stdin.read(keys).catch(() => null));) {
    if (keys.subarray(0, count).some((key) => QUIT_KEYS.includes(key))) return;
  }
  await new Promise(() => {});
}
