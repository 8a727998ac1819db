/** A longer timer would fire at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

export type Limiter = <T>(job: () => Promise<T>) => Promise<T>;

function defaultJobs(): number {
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

/** Flattens batches. An async generator would do, at several promises for each item. */
export function flattenBatches<T>(batches: AsyncGenerator<readonly T[]>): AsyncIterableIterator<T> {
  let batch: readonly T[] = [];
  let index = 0;
  let refill: Promise<boolean> | undefined;
  const iterator: AsyncIterableIterator<T> = {
    [Symbol.asyncIterator]: () => iterator,
    next() {
      if (index < batch.length) return Promise.resolve({ done: false, value: batch[index++]! });
      refill ??= batches.next().then(({ done, value }) => {
        [batch, index] = [done ? [] : value, 0];
        return !done;
      }).finally(() => refill = undefined);
      return refill.then((hasMore) => hasMore ? iterator.next() : { done: true, value: undefined });
    },
    async return() {
      batch = [];
      await batches.return(undefined);
      return { done: true, value: undefined };
    },
  };
  return iterator;
}
