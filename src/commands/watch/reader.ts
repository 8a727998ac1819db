import { openCLibrary } from "../../base/c_library.ts";
import { sleep } from "../../base/time.ts";

const CHECK_MS = 250;
const [STDOUT, POLLOUT, POLLERR_OR_POLLHUP] = [1, 4, 8 | 16];

/** Ends only if stdout is a pipe that is closed, which a write would notice only at the next report. */
export async function untilReaderLeaves(signal: AbortSignal): Promise<void> {
  const library = openCLibrary({ poll: { parameters: ["buffer", "u32", "i32"], result: "i32" } });
  while (library && !signal.aborted) {
    // macOS reports a closed pipe only when asked about writing. That is answered at once, so the
    // waiting is done here.
    const pollfd = Int16Array.of(STDOUT, 0, POLLOUT, 0);
    library.symbols.poll(pollfd, 1, 0);
    const [, , , returnedEvents = 0] = pollfd;
    if (returnedEvents & POLLERR_OR_POLLHUP) return;
    await sleep(CHECK_MS, signal);
  }
  await new Promise(() => {});
}
