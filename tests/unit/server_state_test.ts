import { assertEquals } from "jsr:@std/assert@1.0.19";
import { INITIAL_STATE, nextState } from "../../src/prompt/server_state.ts";

const ANSWER = { tag: "v1" };

function ask(id, { key = "here", command = id, remembered = undefined } = {}) {
  const request = { id, key, wait: 100, settings: { COMMAND: command } };
  return { kind: "request", request, remembered };
}

function done(facts = {}) {
  return { kind: "read-done", answer: ANSWER, isWatched: true, needsUpkeep: false, ...facts };
}

/** Each step is a time, an event or the name of a timer, and the state and actions that follow. */
function story(name, steps) {
  Deno.test(`the server: ${name}`, () => {
    let state = INITIAL_STATE;
    const timers = {};
    for (const [now, event, expected] of steps) {
      const [next, ...actions] = nextState(state, timers[event] ?? event, now);
      state = next;
      for (const { event } of actions) if (event) timers[event.kind] = event;
      const words = actions.map(({ kind, request, event, ms }) =>
        event ? `${event.kind} in ${ms}` : `${kind} ${request?.id ?? ""}`.trim()
      );
      assertEquals([state.kind, ...words].join(", "), expected, `at ${now}`);
    }
  });
}

const FIRST = [0, ask("1"), "answering, start-read 1, half-waited in 50"];

story("a remembered answer needs no git", [[0, ask("1", { remembered: ANSWER }), "idle, reply 1"]]);

story("a slow answer follows a stale one", [
  FIRST,
  [50, "half-waited", "answering, reply-stale 1"],
  [200, done(), "idle, reply 1"],
  [300, "half-waited", "idle"],
]);

story("a read that began before a command does not answer for it", [
  FIRST,
  [
    500,
    ask("2", { remembered: ANSWER }),
    "queued, half-waited in 50, out-of-patience in 1500",
  ],
  [600, done(), "answering, start-read 2"],
  [2000, "out-of-patience", "answering"],
  [2100, done(), "idle, reply 2"],
]);

story("a prompt that is only drawn again shares the read", [
  FIRST,
  [500, ask("2", { command: "1" }), "answering, half-waited in 50, out-of-patience in 1500"],
  [600, done(), "idle, reply 2"],
]);

story("a read for another directory is stopped at once", [
  FIRST,
  [10, ask("2", { key: "there" }), "queued, half-waited in 50, stop-read"],
  [20, { kind: "read-stopped" }, "answering, start-read 2"],
]);

story("patience doubles each time that it runs out", [
  FIRST,
  [1000, ask("2"), "queued, half-waited in 50, out-of-patience in 1000"],
  [2000, "out-of-patience", "queued, stop-read"],
  [2000, { kind: "read-stopped" }, "answering, start-read 2"],
  [2000, ask("3"), "queued, half-waited in 50, out-of-patience in 4000"],
]);

story("upkeep follows a reply once, and answers nobody", [
  FIRST,
  [10, done({ needsUpkeep: true }), "upkeep, reply 1, start-read 1"],
  [20, done({ needsUpkeep: true }), "idle"],
]);

story("a request waits for upkeep, and is then read", [
  FIRST,
  [10, done({ needsUpkeep: true }), "upkeep, reply 1, start-read 1"],
  [10, ask("2", { command: "1" }), "queued, half-waited in 50, out-of-patience in 2000"],
  [20, done(), "answering, start-read 2"],
]);

const LATE = [FIRST, [500, done({ isWatched: false }), "late, reply 1"]];
const READ_AGAIN = "answering, start-read 2, half-waited in 50";

story("a late answer stands for the next prompt", [
  ...LATE,
  [900, ask("2", { command: "1" }), "idle, reply 2"],
]);
story("a late answer does not outlast a command", [...LATE, [900, ask("2"), READ_AGAIN]]);
story("a late answer does not outlast ten seconds", [
  ...LATE,
  [10_500, ask("2", { command: "1" }), READ_AGAIN],
]);
