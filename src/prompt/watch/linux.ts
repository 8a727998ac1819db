// The system calls behind the watcher. Deno.watchFs drops events without saying so and cannot be
// asked whether any are pending; an inotify queue that is read on demand has neither fault.
import { decodeExact, encodeExact } from "../../base/names.ts";

const CALLS = {
  inotify_init1: { parameters: ["i32"], result: "i32" },
  inotify_add_watch: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  inotify_rm_watch: { parameters: ["i32", "i32"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  fstatfs: { parameters: ["i32", "buffer"], result: "i32" },
  getdents64: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  statx: { parameters: ["i32", "buffer", "i32", "u32", "buffer"], result: "i32" },
  syscall: { parameters: ["i64", "i64", "i64"], result: "i32" },
  poll: { parameters: ["buffer", "u32", "i32"], result: "i32", nonblocking: true },
} as const;

const [O_NONBLOCK, O_DIRECTORY, O_CLOEXEC] = [0o4000, 0o200000, 0o2000000];
const [DT_UNKNOWN, DT_DIR, DT_LNK] = [0, 4, 10];
const [AT_FDCWD, STATX_BASIC_STATS] = [-100, 0x7ff];
const [SYS_PIDFD_OPEN, POLLIN] = [434n, 1];
const [S_IFMT, S_IFDIR] = [0o170000, 0o040000];
/** Modify, attrib, close-write, both moves, create, delete, and the directory's own end. */
const IN_CHANGES = 0x2 | 0x4 | 0x8 | 0x40 | 0x80 | 0x100 | 0x200 | 0x400 | 0x800;
const [IN_ONLYDIR, IN_ISDIR] = [0x1000000, 0x40000000];

/** ext2 to ext4, XFS, Btrfs, tmpfs, overlayfs, ZFS, F2FS. Others may change behind the kernel. */
const LOCAL_FILE_SYSTEMS = [
  0xef53,
  0x58465342,
  0x9123683e,
  0x01021994,
  0x794c7630,
  0x2fc12fc1,
  0xf2f52010,
];

export interface WatchEvent {
  /** -1 when the queue overflowed and events were lost. */
  readonly watch: number;
  /** Empty for the watched directory itself. */
  readonly name: string;
  readonly isDirectory: boolean;
}

export interface Stamp {
  /** Differs if the file does. A directory's is only its identity. */
  readonly text: string;
  /** In milliseconds; 0 for a directory or a missing file. */
  readonly changedAt: number;
}

export function cString(path: string): Uint8Array<ArrayBuffer> {
  return encodeExact(`${path}\0`) as Uint8Array<ArrayBuffer>;
}

export class Linux {
  readonly #libc: Deno.DynamicLibrary<typeof CALLS>["symbols"];
  readonly #buffer = new Uint8Array(64 * 1024);
  readonly #view = new DataView(this.#buffer.buffer);
  #queue = -1;

  /** `null` on a platform where this was not tested, or without the permission. */
  static open(): Linux | null {
    if (Deno.build.os !== "linux" || Deno.build.arch !== "x86_64") return null;
    if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") return null;
    try {
      return new Linux();
    } catch {
      return null; // Not glibc 2.30 or later.
    }
  }

  private constructor() {
    this.#libc = Deno.dlopen("libc.so.6", CALLS).symbols;
  }

  /** The same directory always gives the same number. `null` if none can be had. */
  watch(directory: string): number | null {
    if (this.#queue < 0) this.#queue = this.#libc.inotify_init1(O_NONBLOCK | O_CLOEXEC);
    const watch = this.#libc.inotify_add_watch(
      this.#queue,
      cString(directory),
      IN_CHANGES | IN_ONLYDIR,
    );
    return watch < 0 ? null : watch;
  }

  unwatch(watch: number): void {
    this.#libc.inotify_rm_watch(this.#queue, watch);
  }

  /** The kernel queues an event before the call that caused it returns, so none is on its way. */
  pendingEvents(): WatchEvent[] {
    const events: WatchEvent[] = [];
    const view = this.#view;
    for (let end; (end = this.#libc.read(this.#queue, this.#buffer, this.#buffer.length)) > 0;) {
      for (let at = 0; at < end; at += 16 + view.getUint32(at + 12, true)) {
        events.push({
          watch: view.getInt32(at, true),
          name: view.getUint32(at + 12, true) ? this.#nameAt(at + 16) : "",
          isDirectory: (view.getUint32(at + 4, true) & IN_ISDIR) !== 0,
        });
      }
      // A writer could keep this loop fed for ever; by now there is nothing left to prove.
      if (events.length > 50_000) return [{ watch: -1, name: "", isDirectory: false }];
    }
    return events;
  }

  /** Unlike Deno.readDir, with every name. `null` if unreadable or not on a local file system. */
  list(directory: string): { directories: string[]; links: string[] } | null {
    const descriptor = this.#libc.open(cString(directory), O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) return null;
    try {
      if (this.#libc.fstatfs(descriptor, this.#buffer) < 0) return null;
      if (!LOCAL_FILE_SYSTEMS.includes(this.#view.getUint32(0, true))) return null;
      const [directories, links]: [string[], string[]] = [[], []];
      for (let end; (end = this.#libc.getdents64(descriptor, this.#buffer, this.#buffer.length));) {
        if (end < 0) return null;
        for (let at = 0; at < end; at += this.#view.getUint16(at + 16, true)) {
          const type = this.#buffer[at + 18];
          if (type === DT_UNKNOWN) return null;
          if (type === DT_DIR) directories.push(this.#nameAt(at + 19));
          if (type === DT_LNK) links.push(this.#nameAt(at + 19));
        }
      }
      return { directories: directories.filter((name) => name !== "." && name !== ".."), links };
    } finally {
      this.#libc.close(descriptor);
    }
  }

  /** Follows symlinks. The offsets are those of `struct statx`. */
  stamp(path: Uint8Array<ArrayBuffer>): Stamp {
    if (this.#libc.statx(AT_FDCWD, path, 0, STATX_BASIC_STATS, this.#buffer) < 0) {
      return { text: "", changedAt: 0 };
    }
    const word = (offset: number): number => this.#view.getUint32(offset, true);
    const mode = this.#view.getUint16(28, true);
    const identity = `${word(136)}:${word(140)} ${word(32)}:${word(36)} ${mode} ${word(20)}`;
    if ((mode & S_IFMT) === S_IFDIR) return { text: identity, changedAt: 0 };
    const changedAt = word(96) * 1000 + word(104) / 1e6;
    return { text: `${identity} ${word(40)} ${word(96)}.${word(104)}`, changedAt };
  }

  /** Waits without waking. `null` before Linux 5.3, or if the process has gone already. */
  untilExit(pid: number): Promise<void> | null {
    const descriptor = this.#libc.syscall(SYS_PIDFD_OPEN, BigInt(pid), 0n);
    if (descriptor < 0) return null;
    const wanted = Int32Array.of(descriptor, POLLIN);
    // A signal interrupts the wait.
    const wait = async (): Promise<void> => {
      while (await this.#libc.poll(wanted, 1, -1) < 0);
    };
    return wait();
  }

  #nameAt(start: number): string {
    return decodeExact(this.#buffer.subarray(start, this.#buffer.indexOf(0, start)));
  }
}
