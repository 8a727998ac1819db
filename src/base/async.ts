export type Limiter = <T>(job: () => Promise<T>) => Promise<T>;

export function defaultJobs(): number {
  return Math.min(8, Math.max(4, navigator.hardwareConcurrency));
}

/** Runs at most `jobs` of the functions it is given at a time. */
export function limiter(jobs: number = defaultJobs()): Limiter {
  const waiting: (() => void)[] = [];
  let free = jobs;
  return async (job) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await job();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}

/** For work started now and awaited later, or never: its failure is not "unhandled" meanwhile. */
export function inBackground<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

export async function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  const { promise: expired, resolve } = Promise.withResolvers<boolean>();
  const timer = setTimeout(() => resolve(false), ms);
  const settled = await Promise.race([promise.then(() => true, () => true), expired]);
  clearTimeout(timer);
  return settled;
}
