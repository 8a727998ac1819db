import { GitgaugeError, systemReason } from "../base/errors.ts";
import { untilReady } from "./blocking.ts";

/**
 * One buffer for all reads keeps memory flat, so the reader must copy what it keeps.
 * `Deno.stdin.readable` would make a buffer for each, and fail on a pipe that does not block.
 */
export async function* standardInput(): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(64 * 1024);
  const read = (): Promise<number | null> =>
    untilReady(() => Deno.stdin.read(buffer)).catch((cause) => {
      throw new GitgaugeError("bad-path", `cannot read standard input: ${systemReason(cause)}`);
    });
  for (let length; (length = await read()) !== null;) yield buffer.subarray(0, length);
}
