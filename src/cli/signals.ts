// The signals that stop a run.
import { openCLibrary } from "../base/c_library.ts";
import { IS_WINDOWS } from "../base/paths.ts";
import { hasPermission } from "../base/permissions.ts";
import { sleep } from "../base/time.ts";

const NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 };
const SIG_IGN = 1n;
const CALLS = {
  sigaction: { parameters: ["i32", "pointer", "buffer"], result: "i32" },
  signal: { parameters: ["i32", "usize"], result: "usize" },
} as const;

export type Signal = keyof typeof NUMBERS;

/** A signal may reach gitgauge alone, or be ignored by a filter, so each one stops git's whole tree. */
export function listen(interruption: AbortController, isResident = false): () => void {
  const signals: Signal[] = IS_WINDOWS ? ["SIGINT"] : ["SIGTERM", "SIGHUP", "SIGINT", "SIGQUIT"];
  // The user's keys are not meant for a shell's server.
  const dropped = isResident && !Deno.stdin.isTerminal() ? ["SIGINT", "SIGQUIT"] : [];
  const ignored = ignoredAmong(signals);
  const listeners = signals.filter((signal) => !ignored.includes(signal)).map((signal) =>
    [signal, () => dropped.includes(signal) || interruption.abort(signal)] as const
  );
  for (const [signal, listener] of listeners) Deno.addSignalListener(signal, listener);
  ignoreAgain(ignored);
  return () =>
    listeners.forEach(([signal, listener]) => Deno.removeSignalListener(signal, listener));
}

/** Those that the parent has left ignored, as `nohup` does. */
function ignoredAmong(signals: Signal[]): Signal[] {
  if (!hasPermission("ffi")) return [];
  try {
    // This takes a tenth of the time that loading the C library does.
    const mask = /^SigIgn:\s*(\w+)/m.exec(Deno.readTextFileSync("/proc/self/status"))?.[1];
    return signals.filter((signal) => BigInt(`0x${mask}`) >> BigInt(NUMBERS[signal] - 1) & 1n);
  } catch {
    const library = openCLibrary(CALLS);
    return signals.filter((signal) => {
      // The handler is the first field.
      const action = new BigUint64Array(32);
      library?.symbols.sigaction(NUMBERS[signal], null, action);
      return action[0] === SIG_IGN;
    });
  }
}

/** At its first listener Deno handles them all, which undoes that for gitgauge and for each git. */
function ignoreAgain(signals: Signal[]): void {
  if (signals.length === 0) return;
  const library = openCLibrary(CALLS);
  for (const signal of signals) {
    if (library) library.symbols.signal(NUMBERS[signal], SIG_IGN);
    else Deno.addSignalListener(signal, () => {});
  }
}

/** A shell stops its loop only if the command really died of the signal. */
export async function dieOf(signal: Signal): Promise<never> {
  if (hasPermission("run") && !IS_WINDOWS && signal !== "SIGQUIT") {
    Deno.kill(Deno.pid, signal);
    await sleep(100);
  }
  return Deno.exit(128 + NUMBERS[signal]);
}
