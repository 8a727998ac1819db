// A parent may have made our pipes non-blocking, as Node and Python do. Deno then fails a read or a
// write that would have to wait, and has no way to wait for the pipe.
import { sleep } from "../base/time.ts";

const LONGEST_PAUSE_MS = 50;

export async function untilReady<T>(transfer: () => T | Promise<T>): Promise<T> {
  for (let pause = 1;; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      return await transfer();
    } catch (error) {
      if (!(error instanceof Deno.errors.WouldBlock)) throw error;
      await sleep(pause);
    }
  }
}
