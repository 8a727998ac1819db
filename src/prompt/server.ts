// Decides when to ask git, when to stop it, and when to say that the answer is late.
import { LONGEST_TIMER_MS } from "../base/async.ts";
import { Scope } from "../git/process/scope.ts";
import type { Memory } from "./memory.ts";
import type { Request } from "./protocol.ts";
import type { PromptState } from "./state.ts";

export type Reply = (request: Request, state: PromptState) => void;

/** How long a new request waits for the git of an old one. It doubles, so slow repositories finish. */
const MIN_PATIENCE_MS = 2000;

interface Flight {
  readonly request: Request;
  readonly startedAt: number;
  readonly stop: AbortController;
  readonly scope: Scope;
}

export class Server implements AsyncDisposable {
  readonly #memory: Memory;
  readonly #reply: Reply;
  /** The latest request, until it is answered. */
  #waiting: Request | undefined;
  #flight: Flight | undefined;
  #working: Promise<void> | undefined;
  #timers: ReturnType<typeof setTimeout>[] = [];
  #patience = MIN_PATIENCE_MS;

  constructor(memory: Memory, reply: Reply) {
    this.#memory = memory;
    this.#reply = reply;
  }

  accept(request: Request): void {
    this.#clearTimers();
    const proven = !this.#working && this.#memory.proven(request);
    if (proven) return this.#reply(request, proven);
    this.#waiting = request;
    this.#after(request.wait / 4, () => {
      if (this.#flight) this.#memory.refreshHead(this.#flight.scope, request).catch(() => {});
    });
    this.#after(request.wait / 2, () => this.#reply(request, this.#memory.stale(request)));
    if (this.#flight) this.#reconsider(this.#flight, request);
    this.#working ??= this.#work();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#clearTimers();
    this.#waiting = undefined;
    this.#flight?.stop.abort();
    await this.#working;
  }

  /** A scan that began before this request can answer it only if nothing has changed since. */
  #reconsider(flight: Flight, request: Request): void {
    if (flight.request.key !== request.key || this.#memory.isOvertaken()) {
      return flight.stop.abort();
    }
    this.#after(flight.startedAt + this.#patience - performance.now(), () => {
      if (this.#flight !== flight) return;
      this.#patience *= 2;
      flight.stop.abort();
    });
  }

  async #work(): Promise<void> {
    for (let request; (request = this.#waiting);) {
      const stop = new AbortController();
      await using scope = new Scope({ signal: stop.signal }, true);
      const startedAt = performance.now();
      this.#flight = { request, startedAt, stop, scope };
      const state = await this.#memory.ask(scope, request).catch(() => undefined);
      this.#flight = undefined;
      if (!state) continue;
      this.#patience = Math.max(MIN_PATIENCE_MS, 2 * (performance.now() - startedAt));
      if (this.#waiting !== request) continue;
      this.#waiting = undefined;
      this.#clearTimers();
      this.#reply(request, state);
    }
    this.#working = undefined;
  }

  #after(ms: number, action: () => void): void {
    this.#timers.push(setTimeout(action, Math.min(Math.max(0, ms), LONGEST_TIMER_MS)));
  }

  #clearTimers(): void {
    this.#timers.splice(0).forEach((timer) => clearTimeout(timer));
  }
}
