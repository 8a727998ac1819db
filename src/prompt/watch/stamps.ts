import { cString, type Linux } from "./linux.ts";

/** File times come from a coarse clock, so a file written this recently could change unseen. */
const CLOCK_TICK_MS = 20;

/** Proof that some single files have not changed, or are still missing. */
export class Stamps {
  readonly #linux: Linux;
  readonly #files: readonly { path: Uint8Array<ArrayBuffer>; text: string }[];
  readonly #isSettled: boolean;

  /** `readAt`: when the reading began that these files must not have changed since. */
  constructor(linux: Linux, paths: readonly string[], readAt: number) {
    const files = paths.map(cString).map((path) => ({ path, ...linux.stamp(path) }));
    this.#linux = linux;
    this.#files = files;
    this.#isSettled = files.every(({ changedAt }) => changedAt < readAt - CLOCK_TICK_MS);
  }

  hold(): boolean {
    return this.#isSettled &&
      this.#files.every(({ path, text }) => this.#linux.stamp(path).text === text);
  }
}
