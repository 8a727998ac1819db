import { encodeExact } from "../base/names.ts";
import { IS_WINDOWS } from "../base/paths.ts";
import { type Ending, Messages } from "./messages.ts";
import { type Launch, spawnGit, stopGroup } from "./spawn.ts";

const HELD_PIPE_CHECK_MS = 200;

export interface ProcessOptions {
  readonly input?: string;
  /** Sees each line of stderr. */
  readonly onMessage?: (line: string) => void;
}

/** One running git: stdout is streamed while stderr is drained. */
export class GitProcess {
  readonly pid: number;
  readonly #child: Deno.ChildProcess;
  readonly #stdout: ReadableStreamDefaultReader<Uint8Array>;
  readonly #stderr: ReadableStreamDefaultReader<Uint8Array>;
  readonly #messages: Promise<string[]>;
  /** When the read that is pending on each pipe began. */
  readonly #waitingSince = new Map<object, number>();
  #heldPipeCheck: ReturnType<typeof setInterval> | undefined;
  #stopping: Promise<void> | undefined;
  #finished = false;
  lastHeardAt: number = performance.now();

  constructor(launch: Omit<Launch, "stdin" | "output">, { input, onMessage }: ProcessOptions) {
    const stdin = input === undefined ? "null" : "piped";
    this.#child = spawnGit({ ...launch, stdin, output: "piped" });
    this.pid = this.#child.pid;
    this.#stdout = this.#child.stdout.getReader();
    this.#stderr = this.#child.stderr.getReader();
    this.#messages = this.#drainStderr(new Messages(onMessage));
    if (input !== undefined) this.#feed(input);
    this.#child.status.then(({ signal }) => signal ? this.#stopGroup() : this.#watchHeldPipes());
  }

  /** The next chunk of stdout, or nothing at its end. */
  read(): Promise<Uint8Array | undefined> {
    return this.#read(this.#stdout);
  }

  /** To be awaited once stdout has ended. */
  async ending(): Promise<Ending> {
    const [{ code, signal }, messages] = await Promise.all([this.#child.status, this.#messages]);
    this.#finish();
    await this.#stopping;
    return { code, signal, messages };
  }

  async stop(): Promise<void> {
    if (this.#finished) return await this.#stopping;
    this.#finish();
    await this.#stopGroup();
  }

  #finish(): void {
    this.#finished = true;
    clearInterval(this.#heldPipeCheck);
  }

  #stopGroup(): Promise<void> {
    return this.#stopping ??= stopGroup(this.#child).then(async () => {
      await Promise.allSettled([this.#stdout.cancel(), this.#stderr.cancel()]);
    });
  }

  /**
   * A child that outlives git can hold a pipe open for ever. One read has to stay pending through
   * two checks: a single late timer could fire before the data that is already waiting.
   */
  #watchHeldPipes(): void {
    if (this.#finished) return;
    let before = new Map<object, number>();
    this.#heldPipeCheck = setInterval(() => {
      for (const reader of [this.#stdout, this.#stderr]) {
        const since = this.#waitingSince.get(reader);
        if (since === undefined || since !== before.get(reader)) continue;
        // Windows finds children through their parent, whose id may by now be another's.
        if (!IS_WINDOWS) this.#stopping ??= stopGroup(this.#child);
        reader.cancel().catch(() => {});
      }
      before = new Map(this.#waitingSince);
    }, HELD_PIPE_CHECK_MS);
    Deno.unrefTimer(this.#heldPipeCheck);
  }

  async #read(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<Uint8Array | undefined> {
    this.#waitingSince.set(reader, performance.now());
    const { value } = await reader.read();
    this.#waitingSince.delete(reader);
    this.lastHeardAt = performance.now();
    return value;
  }

  async #drainStderr(messages: Messages): Promise<string[]> {
    for (let chunk; (chunk = await this.#read(this.#stderr));) messages.add(chunk);
    return messages.finish();
  }

  /** A write fails only when git has stopped reading, and its exit code then says why. */
  #feed(input: string): void {
    const writer = this.#child.stdin.getWriter();
    writer.write(encodeExact(input)).then(() => writer.close()).catch(() => {});
  }
}
