// The system calls of Linux that the watcher needs. Their numbers and layouts are the same on x86-64 and arm64.
import { openCLibrary } from "../../base/c_library.ts";
import { decodeExact, encodeExact } from "../../base/names.ts";

const CALLS = {
  inotify_init1: { parameters: ["i32"], result: "i32" },
  inotify_add_watch: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  inotify_rm_watch: { parameters: ["i32", "i32"], result: "i32" },
  eventfd: { parameters: ["u32", "i32"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  write: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  fstatfs: { parameters: ["i32", "buffer"], result: "i32" },
  getdents64: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  statx: { parameters: ["i32", "buffer", "i32", "u32", "buffer"], result: "i32" },
  syscall: { parameters: ["i64", "i64", "i64"], result: "i32" },
  poll: { parameters: ["buffer", "u32", "i32"], result: "i32", nonblocking: true },
} as const;

type Library = Deno.DynamicLibrary<typeof CALLS>;

export const NONBLOCK_CLOEXEC = 0o4000 | 0o2000000;
const POLLIN = 1;
const SYS_PIDFD_OPEN = 434n;

export function cString(path: string): Uint8Array<ArrayBuffer> {
  return encodeExact(`${path}\0`) as Uint8Array<ArrayBuffer>;
}

export class Libc implements Disposable {
  readonly #library: Library;
  readonly calls: Library["symbols"];
  /** For the results of one call at a time. */
  readonly buffer = new Uint8Array(64 * 1024);
  readonly view = new DataView(this.buffer.buffer);

  private constructor(library: Library) {
    this.#library = library;
    this.calls = library.symbols;
  }

  /** `null` on another system, before glibc 2.30, or without the permission. */
  static open(): Libc | null {
    const library = Deno.build.os === "linux" ? openCLibrary(CALLS) : null;
    return library && new Libc(library);
  }

  /** The NUL-ended name at this place in the buffer. */
  nameAt(start: number): string {
    return decodeExact(this.buffer.subarray(start, this.buffer.indexOf(0, start)));
  }

  /** Sleeps until the descriptor can be read, or until the signal. */
  async untilReadable(descriptor: number, signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    const alarm = this.calls.eventfd(0, NONBLOCK_CLOEXEC);
    const wake = (): number => this.calls.write(alarm, BigUint64Array.of(1n), 8);
    signal.addEventListener("abort", wake);
    const wanted = Int32Array.of(descriptor, POLLIN, alarm, POLLIN);
    // A signal to the process interrupts the wait.
    while (await this.calls.poll(wanted, 2, -1) < 0 && !signal.aborted);
    signal.removeEventListener("abort", wake);
    this.calls.close(alarm);
  }

  /** `null` before Linux 5.3, or if the process has gone already. */
  untilExit(pid: number, signal: AbortSignal): Promise<void> | null {
    const descriptor = this.calls.syscall(SYS_PIDFD_OPEN, BigInt(pid), 0n);
    return descriptor < 0 ? null : this.untilReadable(descriptor, signal);
  }

  [Symbol.dispose](): void {
    this.#library.close();
  }
}
