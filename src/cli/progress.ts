import { printToStderr } from "./output.ts";

const CLEAR_LINE = "\r\x1b[K";
const REDRAW_MS = 80;

export interface ProgressLine extends AsyncDisposable {
  show(progress: { readonly found: number; readonly done: number }): void;
}

/** Nothing off a terminal. The spinner of `@std/cli` is not stable yet, and has a timer of its own. */
export function progressLine(what: string, stopped: AbortSignal): ProgressLine | null {
  if (!Deno.stderr.isTerminal()) return null;
  let written = Promise.resolve();
  let drawnAt = -Infinity;
  const draw = (text: string): Promise<void> =>
    written = written.then(() => printToStderr(CLEAR_LINE + text));
  return {
    show({ found, done }) {
      if (performance.now() - drawnAt < REDRAW_MS || stopped.aborted) return;
      drawnAt = performance.now();
      draw(`Scanning: ${done} of ${found} ${what} read`);
    },
    [Symbol.asyncDispose]: () => draw(""),
  };
}
