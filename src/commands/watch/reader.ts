import { openCLibrary } from "../../base/c_library.ts";
import { sleep } from "../../base/time.ts";

const CHECK_MS = 250;
const [STDOUT, POLLOUT, POLLERR_OR_POLLHUP] = [1, 4, 8 | 16];

/** Without this, a closed pipe would be noticed only at the next report. It never ends otherwise. */
export async function untilReaderLeaves(signal: AbortSignal): Promise<void> {
  const library = openCLibrary({ poll: { parameters: ["buffer", "u32", "i32"], result: "i32" } });
  while (library && !signal.aborted) {
    // macOS reports a closed pipe only to one who asks whether it can be written, so this cannot block.
    const question = Int16Array.of(STDOUT, 0, POLLOUT, 0);
    library.symbols.poll(question, 1, 0);
    if (question[3]! & POLLERR_OR_POLLHUP) return;
    await sleep(CHECK_MS, signal);
  }
  await new Promise(() => {});
}
