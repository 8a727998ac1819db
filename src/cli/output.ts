import { GitgaugeError, systemReason } from "../base/errors.ts";
import { encodeExact } from "../base/names.ts";
import type { Chunk } from "../render/printer.ts";
import { untilReady } from "./blocking.ts";

/** The reader has had enough, which is no failure. */
export class ClosedPipe extends Error {}

/** A write can take part of its bytes. */
async function writeAll(stream: Pick<typeof Deno.stdout, "write">, chunk: Chunk): Promise<void> {
  const bytes = typeof chunk === "string" ? encodeExact(chunk) : chunk;
  for (let done = 0; done < bytes.length;) {
    done += await untilReady(() => stream.write(bytes.subarray(done)));
  }
}

const encoder = new TextEncoder();
const reused = new Uint8Array(256 * 1024);

/** A new buffer for each piece of a long stream would pile up between garbage collections. */
async function printText(text: string): Promise<void> {
  for (let done = 0; done < text.length;) {
    const { read, written } = encoder.encodeInto(text.slice(done), reused);
    await writeAll(Deno.stdout, reused.subarray(0, written));
    done += read;
  }
}

/** Calls must not overlap, because they share a buffer. */
export async function print(chunks: readonly Chunk[]): Promise<void> {
  try {
    for (const chunk of chunks) {
      if (typeof chunk === "string" && chunk.isWellFormed()) await printText(chunk);
      else await writeAll(Deno.stdout, chunk);
    }
  } catch (cause) {
    if (cause instanceof Deno.errors.BrokenPipe) throw new ClosedPipe();
    throw new GitgaugeError("output-failed", `cannot write the output: ${systemReason(cause)}`, {
      cause,
    });
  }
}

/** If stderr fails too, the exit code is all that is left. */
export async function printToStderr(text: string): Promise<void> {
  await writeAll(Deno.stderr, text).catch(() => {});
}

/** A pipe has no size. */
export function terminalSize(): { columns: number; rows: number } | undefined {
  if (!Deno.stdout.isTerminal()) return;
  try {
    const { columns, rows } = Deno.consoleSize();
    return { columns: columns || 80, rows: rows || 24 };
  } catch {
    return { columns: 80, rows: 24 };
  }
}
