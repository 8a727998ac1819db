// Decides when to ask git, when to stop it, and when to say that the answer is late.
import { LONGEST_TIMER_MS } from "../base/async.ts";
import { isYounger } from "../base/time.ts";
import { ProcessScope } from "../git/run/scope.ts";
import type { Request } from "./protocol.ts";
import type { PromptState } from "./state.ts";
import type { PromptStateCache } from "./state_cache.ts";

export type Reply = (request: Request, state: PromptState) => void;

/** How long a new request waits for the git of an old one. It doubles, so slow repositories finish. */
const MIN_PATIENCE_MS = 2000;
/** How long an answer that came too late for one prompt may stand for the next. */
const LATE_ANSWER_MS = 10_000;

interface RunningRead {
  readonly request: Request;
  /** Nobody is waiting for it. */
  readonly isUpkeep: boolean;
  readonly startedAt: number;
  readonly stop: AbortController;
}

export class PromptServer implements AsyncDisposable {
  readonly #cache: PromptStateCache;
  readonly #reply: Reply;
  /** The latest request, until it is answered. */
  #waiting: Request | undefined;
  #running: RunningRead | undefined;
  #working: Promise<void> | undefined;
  #timers: ReturnType<typeof setTimeout>[] = [];
  #patience = MIN_PATIENCE_MS;
  #lateAnswer: { request: Request; state: PromptState; at: number } | undefined;

  constructor(cache: PromptStateCache, reply: Reply) {
    this.#cache = cache;
    this.#reply = reply;
  }

  accept(request: Request): void {
    this.#clearTimers();
    const running = this.#running;
    const known = (!running || running.isUpkeep) && this.#cache.current(request) ||
      this.#takeLateAnswer(request);
    if (known) {
      this.#waiting = undefined;
      this.#reply(request, known);
      if (this.#cache.hasUpkeep(request)) this.#working ??= this.#work(request);
      return;
    }
    this.#waiting = request;
    this.#after(request.wait / 2, () => this.#reply(request, this.#cache.stale(request)));
    if (running) this.#reconsider(running, request);
    this.#working ??= this.#work();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#clearTimers();
    this.#waiting = undefined;
    this.#running?.stop.abort();
    await this.#working;
  }

  /** bash cannot repaint, so it shows a late answer at the next prompt, if no command ran between. */
  #takeLateAnswer(request: Request): PromptState | undefined {
    const late = this.#lateAnswer;
    this.#lateAnswer = undefined;
    const isUsable = late && isSamePrompt(late.request, request) &&
      isYounger(late.at, LATE_ANSWER_MS);
    return isUsable && !this.#cache.isWatching(request) ? late.state : undefined;
  }

  /** A read that began earlier is let finish, or a user who types quickly would never see one. */
  #reconsider(running: RunningRead, request: Request): void {
    if (running.request.key !== request.key) return running.stop.abort();
    this.#after(running.startedAt + this.#patience - performance.now(), () => {
      if (this.#running !== running) return;
      this.#patience *= 2;
      running.stop.abort();
    });
  }

  async #work(upkeepFor?: Request): Promise<void> {
    let retried: Request | undefined;
    for (let request; (request = this.#waiting ?? upkeepFor);) {
      const isUpkeep = !this.#waiting;
      upkeepFor = undefined;
      const stop = new AbortController();
      await using scope = new ProcessScope({ signal: stop.signal }, true);
      const startedAt = performance.now();
      this.#running = { request, isUpkeep, startedAt, stop };
      const state = await this.#cache.read(scope, request, isUpkeep).catch(() => undefined);
      this.#running = undefined;
      // Ctrl-C at the shell can reach git too.
      const isInterrupted = state?.error?.includes("killed by SIGINT") && request !== retried;
      if (isInterrupted) retried = request;
      if (!state || isInterrupted) continue;
      this.#patience = Math.max(MIN_PATIENCE_MS, 2 * (performance.now() - startedAt));
      const waiting = this.#waiting;
      if (!waiting || (waiting !== request && (isUpkeep || !isSamePrompt(request, waiting)))) {
        continue;
      }
      this.#waiting = undefined;
      this.#clearTimers();
      this.#reply(waiting, state);
      const isLate = performance.now() - waiting.receivedAt > waiting.wait * 0.9;
      if (isLate) this.#lateAnswer = { request: waiting, state, at: Date.now() };
      if (this.#cache.hasUpkeep(waiting)) upkeepFor = waiting;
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

/** Whether the shell only drew its prompt again, with no command in between. */
function isSamePrompt(a: Request, b: Request): boolean {
  return a.key === b.key && !!a.settings.COMMAND && a.settings.COMMAND === b.settings.COMMAND;
}
