import { GitgaugeError, systemReason } from "../base/errors.ts";
import { encodeExact } from "../base/names.ts";
import { environmentVariable } from "../base/variables.ts";
import type { Chunk } from "../render/printer.ts";
import { ANSI_PAINT, type Display, NO_PAINT } from "../render/text/style.ts";
import type { Arguments } from "./arguments.ts";

/** The reader has had enough, which is no failure. */
export class ClosedPipe extends Error {}

/** A write can take part of its bytes; or none, if another program made the pipe non-blocking. */
async function writeAll(stream: Pick<typeof Deno.stdout, "write">, chunk: Chunk): Promise<void> {
  const bytes = typeof chunk === "string" ? encodeExact(chunk) : chunk;
  for (let done = 0; done < bytes.length;) {
    try {
      done += await stream.write(bytes.subarray(done));
    } catch (error) {
      if (!(error instanceof Deno.errors.WouldBlock)) throw error;
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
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

/** One call at a time. */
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

export function wantsColour(args: Arguments, isTerminal = Deno.stdout.isTerminal()): boolean {
  const when = args.text("color") ?? "auto";
  if (when !== "auto") return when === "always";
  return isTerminal && !environmentVariable("NO_COLOR") && environmentVariable("TERM") !== "dumb";
}

export function displayFor(args: Arguments): Display {
  const columns = Deno.stdout.isTerminal() ? terminalColumns() : null;
  return { paint: wantsColour(args) ? ANSI_PAINT : NO_PAINT, columns, now: Date.now() };
}

function terminalColumns(): number {
  try {
    return Deno.consoleSize().columns || 80;
  } catch {
    return 80;
  }
}
