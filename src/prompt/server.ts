// Does what `nextState` decides.
import { LONGEST_TIMER_MS } from "../base/async.ts";
import { ProcessScope } from "../git/run/scope.ts";
import type { Request } from "./protocol.ts";
import { type Action, INITIAL_STATE, nextState, type ServerEvent } from "./server_state.ts";
import type { PromptState } from "./state.ts";
import type { PromptStateCache } from "./state_cache.ts";

export type Reply = (request: Request, state: PromptState) => void;

export class PromptServer implements AsyncDisposable {
  readonly #cache: PromptStateCache;
  readonly #reply: Reply;
  readonly #timers: ReturnType<typeof setTimeout>[] = [];
  /** For the scans that no prompt waits for. */
  readonly #background = new ProcessScope({}, true);
  #state = INITIAL_STATE;
  #read: { readonly stop: AbortController; readonly ended: Promise<void> } | undefined;

  constructor(cache: PromptStateCache, reply: Reply) {
    this.#cache = cache;
    this.#reply = reply;
  }

  accept(request: Request): void {
    this.#clearTimers();
    this.#handle({ kind: "request", request, remembered: this.#cache.current(request) });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#clearTimers();
    this.#state = INITIAL_STATE;
    this.#read?.stop.abort();
    await Promise.all([this.#read?.ended, this.#background[Symbol.asyncDispose]()]);
  }

  #handle(event: ServerEvent): void {
    const [state, ...actions] = nextState(this.#state, event, Date.now());
    this.#state = state;
    for (const action of actions) this.#perform(action);
  }

  #perform(action: Action): void {
    switch (action.kind) {
      case "reply":
        this.#clearTimers();
        this.#reply(action.request, action.answer);
        // From a timer, so that the reply is written first.
        if (this.#cache.needsVerifying(action.request)) {
          this.#after(0, () => this.#cache.verify(this.#background, action.request));
        }
        return;
      case "reply-stale":
        return this.#reply(action.request, this.#cache.stale(action.request));
      case "start-read": {
        const stop = new AbortController();
        const ended = this.#ask(action.request, stop.signal).then((event) => this.#handle(event));
        this.#read = { stop, ended };
        return;
      }
      case "stop-read":
        return this.#read?.stop.abort();
      case "set-timer":
        return this.#after(action.ms, () => this.#handle(action.event));
    }
  }

  async #ask(request: Request, signal: AbortSignal): Promise<ServerEvent> {
    await using scope = new ProcessScope({ signal }, true);
    const answer = await this.#cache.read(scope, request).catch(() => undefined);
    if (!answer) return { kind: "read-stopped" };
    const isWatched = this.#cache.isWatching(request);
    const needsUpkeep = isWatched && !answer.error && !this.#cache.current(request);
    return { kind: "read-done", answer, isWatched, needsUpkeep };
  }

  #after(ms: number, action: () => void): void {
    this.#timers.push(setTimeout(action, Math.min(ms, LONGEST_TIMER_MS)));
  }

  #clearTimers(): void {
    this.#timers.splice(0).forEach((timer) => clearTimeout(timer));
  }
}
