import { cString, type Libc } from "./libc.ts";

const [AT_FDCWD, AT_SYMLINK_NOFOLLOW, STATX_BASIC_STATS] = [-100, 0x100, 0x7ff];
const [S_IFMT, S_IFDIR] = [0o170000, 0o040000];
/** File times come from a coarse clock, so a file written this recently could change unseen. */
const CLOCK_TICK_MS = 20;

/** Proof that some single files have not changed, or are still missing. */
export class FileStamps {
  readonly #libc: Libc;
  readonly #files: readonly { path: Uint8Array<ArrayBuffer>; text: string }[];
  readonly #isSettled: boolean;

  /** `readAt`: when the reading began that these files must not have changed since. */
  constructor(libc: Libc, paths: readonly string[], readAt: number) {
    const files = [...new Set(paths)].map(cString).map((path) => ({ path, ...stamp(libc, path) }));
    this.#libc = libc;
    this.#files = files;
    // A time in the future comes from another clock, and would never settle.
    this.#isSettled = files.every(({ changedAt }) =>
      changedAt < readAt - CLOCK_TICK_MS || changedAt > Date.now() + 1000
    );
  }

  areUnchanged(): boolean {
    return this.#isSettled &&
      this.#files.every(({ path, text }) => stamp(this.#libc, path).text === text);
  }
}

/** Follows symlinks. A directory's stamp is only its identity. The offsets are `struct statx`'s. */
function stamp(libc: Libc, path: Uint8Array<ArrayBuffer>): { text: string; changedAt: number } {
  if (libc.calls.statx(AT_FDCWD, path, 0, STATX_BASIC_STATS, libc.buffer) < 0) {
    return { text: "", changedAt: 0 };
  }
  const word = (offset: number): number => libc.view.getUint32(offset, true);
  const mode = libc.view.getUint16(28, true);
  const identity = `${word(136)}:${word(140)} ${word(32)}:${word(36)} ${mode} ${word(20)}`;
  if ((mode & S_IFMT) === S_IFDIR) return { text: identity, changedAt: 0 };
  const changedAt = word(96) * 1000 + word(104) / 1e6;
  return { text: `${identity} ${word(40)} ${word(96)}.${word(104)}`, changedAt };
}

/** Unlike Deno, it can ask about a name that is not UTF-8. It does not follow a symlink. */
export function typeOfPath(libc: Libc, path: string): "directory" | "other" | undefined {
  const { calls, buffer, view } = libc;
  if (calls.statx(AT_FDCWD, cString(path), AT_SYMLINK_NOFOLLOW, STATX_BASIC_STATS, buffer) < 0) {
    return;
  }
  return (view.getUint16(28, true) & S_IFMT) === S_IFDIR ? "directory" : "other";
}

export function hasOtherHardLinks(libc: Libc, path: string): boolean {
  return typeOfPath(libc, path) === "other" && libc.view.getUint32(16, true) > 1;
}
