/** By the wall clock, which unlike the steady one runs while the machine sleeps. */
export function isYounger(since: number, maxAge: number): boolean {
  const age = Date.now() - since;
  return age >= 0 && age < maxAge;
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
