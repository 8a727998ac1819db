// Decides when to ask git, when to stop it, and when to say that the answer is late. It is a pure
// function: the server tells it what has happened, and does what it says.
import type { Request } from "./protocol.ts";
import type { PromptState } from "./state.ts";

/** How long a new request waits for the git of an old one. It doubles, so slow repositories finish. */
const MIN_PATIENCE_MS = 2000;
/** How long an answer that came too late for one prompt may stand for the next. */
const LATE_ANSWER_MS = 10_000;

/** A request, and when it came or when git was started for it. */
interface TimedRequest {
  readonly request: Request;
  readonly at: number;
}

type Activity =
  | { readonly kind: "idle" }
  /** Idle, after an answer that the shell had stopped waiting for, and that no watcher vouches for. */
  | { readonly kind: "late"; readonly answered: TimedRequest; readonly answer: PromptState }
  /** git works, and nobody waits for it. */
  | { readonly kind: "upkeep"; readonly read: TimedRequest }
  /** git works on what the shell waits for. */
  | { readonly kind: "answering"; readonly read: TimedRequest; readonly waiting: TimedRequest }
  /** git works on something older, and must end before the waiting request is read. */
  | { readonly kind: "queued"; readonly read: TimedRequest; readonly waiting: TimedRequest };

export type ServerState = Activity & { readonly patienceMs: number };

export type ServerEvent =
  /** `remembered` is the answer, if it is proven that nothing has changed. */
  | { readonly kind: "request"; readonly request: Request; readonly remembered?: PromptState }
  | { readonly kind: "half-waited" }
  | { readonly kind: "out-of-patience"; readonly read: TimedRequest }
  | { readonly kind: "read-stopped" }
  | {
    readonly kind: "read-done";
    readonly answer: PromptState;
    readonly isWatched: boolean;
    /** There is work that is better done now than at the next prompt. */
    readonly needsUpkeep: boolean;
  };

export type Action =
  | { readonly kind: "reply"; readonly request: Request; readonly answer: PromptState }
  | { readonly kind: "reply-stale"; readonly request: Request }
  | { readonly kind: "start-read"; readonly request: Request }
  | { readonly kind: "stop-read" }
  /** A reply and a new request each cancel all timers. */
  | { readonly kind: "set-timer"; readonly ms: number; readonly event: ServerEvent };

export type Transition = readonly [ServerState, ...Action[]];

export const INITIAL_STATE: ServerState = { kind: "idle", patienceMs: MIN_PATIENCE_MS };

export function nextState(state: ServerState, event: ServerEvent, now: number): Transition {
  const { patienceMs } = state;
  const isAwaited = state.kind === "answering" || state.kind === "queued";
  switch (event.kind) {
    case "request":
      return afterRequest(state, event, now);
    case "half-waited":
      return isAwaited ? [state, { kind: "reply-stale", request: state.waiting.request }] : [state];
    case "out-of-patience":
      if (!isAwaited || state.read !== event.read) return [state];
      return [{ ...state, patienceMs: 2 * patienceMs }, { kind: "stop-read" }];
    case "read-stopped":
      return isAwaited ? startRead(state.waiting, patienceMs, now) : [{ kind: "idle", patienceMs }];
    case "read-done":
      return afterRead(state, event, now);
  }
}

function afterRequest(
  state: ServerState,
  { request, remembered }: ServerEvent & { kind: "request" },
  now: number,
): Transition {
  const { patienceMs } = state;
  const waiting = { request, at: now };
  const staleTimer = timer(request.wait / 2, { kind: "half-waited" });
  if (state.kind === "idle" || state.kind === "late") {
    const answer = remembered ?? lateAnswer(state, request, now);
    if (answer) return [{ kind: "idle", patienceMs }, { kind: "reply", request, answer }];
    return [...startRead(waiting, patienceMs, now), staleTimer];
  }
  const { read } = state;
  const isShared = state.kind === "answering" && isSamePrompt(read.request, request);
  return [
    { kind: isShared ? "answering" : "queued", read, waiting, patienceMs },
    staleTimer,
    // A read that began earlier is let finish, or a user who types quickly would never see one.
    read.request.key === request.key
      ? timer(read.at + patienceMs - now, { kind: "out-of-patience", read })
      : { kind: "stop-read" },
  ];
}

function afterRead(
  state: ServerState,
  { answer, isWatched, needsUpkeep }: ServerEvent & { kind: "read-done" },
  now: number,
): Transition {
  if (state.kind === "idle" || state.kind === "late") return [state];
  const patienceMs = Math.max(MIN_PATIENCE_MS, 2 * (now - state.read.at));
  if (state.kind === "upkeep") return [{ kind: "idle", patienceMs }];
  if (state.kind === "queued") return startRead(state.waiting, patienceMs, now);
  const { request, at } = state.waiting;
  const reply: Action = { kind: "reply", request, answer };
  const timed = { request, at: now };
  if (needsUpkeep) {
    return [{ kind: "upkeep", read: timed, patienceMs }, reply, { kind: "start-read", request }];
  }
  return !isWatched && now - at > request.wait * 0.9
    ? [{ kind: "late", answered: timed, answer, patienceMs }, reply]
    : [{ kind: "idle", patienceMs }, reply];
}

function startRead(waiting: TimedRequest, patienceMs: number, now: number): Transition {
  const { request } = waiting;
  return [
    { kind: "answering", read: { request, at: now }, waiting, patienceMs },
    { kind: "start-read", request },
  ];
}

function timer(ms: number, event: ServerEvent): Action {
  return { kind: "set-timer", ms: Math.max(0, ms), event };
}

/** bash cannot repaint, so it shows a late answer at the next prompt, if no command ran between. */
function lateAnswer(state: ServerState, request: Request, now: number): PromptState | undefined {
  if (state.kind !== "late" || !isSamePrompt(state.answered.request, request)) return;
  const age = now - state.answered.at;
  return age >= 0 && age < LATE_ANSWER_MS ? state.answer : undefined;
}

/** Whether the shell only drew its prompt again, with no command in between. */
function isSamePrompt(a: Request, b: Request): boolean {
  return a.key === b.key && !!a.settings.COMMAND && a.settings.COMMAND === b.settings.COMMAND;
}
