// Deno.watchFs drops events and cannot be asked whether any are pending. An inotify queue that is
// read on demand has neither fault, and costs nothing while nobody asks.
import { cString, type Libc, NONBLOCK_CLOEXEC } from "./libc.ts";

/** Modify, attrib and close-write. */
const IN_CONTENT = 0x2 | 0x4 | 0x8;
/** Both moves, create, delete, and the directory's own end. */
const IN_NAMES = 0x40 | 0x80 | 0x100 | 0x200 | 0x400 | 0x800;
const [IN_ONLYDIR, IN_DONT_FOLLOW, IN_ISDIR] = [0x1000000, 0x2000000, 0x40000000];
/** After this many, a scan of everything costs less than sorting them out. */
const MAX_EVENTS = 4096;

export interface WatchEvent {
  readonly watch: number;
  /** Empty for the watched directory itself. */
  readonly name: string;
  readonly isDirectory: boolean;
  /** A file was written, and none was made, moved or removed. */
  readonly isContentOnly: boolean;
}

/** One kernel queue for any number of subscribers, who may watch the same directories. */
export class Inotify implements Disposable {
  readonly libc: Libc;
  readonly #subscriptions = new Set<Subscription>();
  #queue = -1;

  constructor(libc: Libc) {
    this.libc = libc;
  }

  subscribe(): Subscription {
    if (this.#queue < 0) this.#queue = this.libc.calls.inotify_init1(NONBLOCK_CLOEXEC);
    return new Subscription(this.libc, this.#queue, this.#subscriptions);
  }

  untilEvent(signal: AbortSignal): Promise<void> {
    return this.libc.untilReadable(this.#queue, signal);
  }

  [Symbol.dispose](): void {
    if (this.#queue >= 0) this.libc.calls.close(this.#queue);
  }
}

export class Subscription implements Disposable {
  readonly #libc: Libc;
  readonly #queue: number;
  readonly #all: Set<Subscription>;
  /** How many times each watch was added. */
  readonly #watches = new Map<number, number>();
  #events: WatchEvent[] | null = [];

  constructor(libc: Libc, queue: number, all: Set<Subscription>) {
    this.#libc = libc;
    this.#queue = queue;
    this.#all = all.add(this);
  }

  get size(): number {
    return this.#watches.size;
  }

  /** The same directory always gives the same number. `null` if none can be had. */
  add(directory: string, followsLink = false): { watch: number; isNew: boolean } | null {
    const mask = IN_CONTENT | IN_NAMES | IN_ONLYDIR | (followsLink ? 0 : IN_DONT_FOLLOW);
    const watch = this.#libc.calls.inotify_add_watch(this.#queue, cString(directory), mask);
    if (watch < 0) return null;
    const count = this.#watches.get(watch) ?? 0;
    this.#watches.set(watch, count + 1);
    return { watch, isNew: count === 0 };
  }

  remove(watch: number): void {
    const count = this.#watches.get(watch) ?? 0;
    if (count > 1) this.#watches.set(watch, count - 1);
    else this.#release(watch);
  }

  #release(watch: number): void {
    this.#watches.delete(watch);
    if (this.#all.values().some((other) => other.#watches.has(watch))) return;
    this.#libc.calls.inotify_rm_watch(this.#queue, watch);
  }

  /**
   * The events since the last call; `null` if some were lost. The kernel queues an event before the
   * call that caused it returns, so none is on its way.
   */
  takeEvents(): WatchEvent[] | null {
    this.#readQueue();
    const events = this.#events;
    this.#events = [];
    return events;
  }

  #readQueue(): void {
    const { calls, buffer, view } = this.#libc;
    let count = 0;
    for (let end; (end = calls.read(this.#queue, buffer, buffer.length)) > 0;) {
      for (let at = 0; at < end; at += 16 + view.getUint32(at + 12, true)) {
        const watch = view.getInt32(at, true);
        // A writer could keep this loop fed for ever.
        const isEndless = ++count > 16 * MAX_EVENTS;
        for (const each of this.#all) {
          if (watch === -1 || isEndless || each.#events?.length === MAX_EVENTS) each.#events = null;
          if (each.#watches.has(watch)) each.#events?.push(this.#eventAt(at));
        }
        if (isEndless) return;
      }
    }
  }

  #eventAt(at: number): WatchEvent {
    const { view } = this.#libc;
    const mask = view.getUint32(at + 4, true);
    return {
      watch: view.getInt32(at, true),
      name: view.getUint32(at + 12, true) ? this.#libc.nameAt(at + 16) : "",
      isDirectory: (mask & IN_ISDIR) !== 0,
      isContentOnly: (mask & ~IN_CONTENT) === 0,
    };
  }

  [Symbol.dispose](): void {
    this.#all.delete(this);
    for (const watch of this.#watches.keys()) this.#release(watch);
  }
}
