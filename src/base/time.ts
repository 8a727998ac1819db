/** By the wall clock, which unlike the steady one runs while the machine sleeps. */
export function isYounger(since: number, maxAge: number): boolean {
  const age = Date.now() - since;
  return age >= 0 && age < maxAge;
}

/**
 * Runs `action` once, unless the result is called first. On Deno 2.9 the first `setTimeout` loads
 * Node's timers, which takes longer than a git does.
 */
export function after(ms: number, action: () => void): () => void {
  const timer = AbortSignal.timeout(ms);
  timer.addEventListener("abort", action);
  return () => timer.removeEventListener("abort", action);
}

/** Lets timers, signals and finished reads in. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => after(0, () => resolve()));
}

/** Ends early, and without an error, at the signal. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : ms);
    signal?.addEventListener("abort", end);
  });
}
