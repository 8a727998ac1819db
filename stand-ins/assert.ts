// Stands in for @std/assert where JSR is out of reach. What fails there must fail here.
import { AssertionError, deepStrictEqual } from "node:assert";
import { inspect, isDeepStrictEqual } from "node:util";

type ErrorClass = abstract new (...args: never[]) => Error;
type Expectation = [note?: string] | [type: ErrorClass, includes?: string, note?: string];

function fail(problem: string, note?: string): never {
  throw new AssertionError({ message: note ? `${problem}: ${note}` : problem });
}

export function assert(value: unknown, note?: string): asserts value {
  if (!value) fail("Expected a true value", note);
}

/** Node passes over what a class keeps behind getters, and over the stack of an error. */
function hiddenPartsEqual(a: unknown, b: unknown, seen = new Set<unknown>()): boolean {
  if (Object.is(a, b) || seen.has(a)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (ArrayBuffer.isView(a) || a instanceof Set) return true;
  seen.add(a);
  if (a instanceof Map && b instanceof Map) {
    return a.keys().every((key) => !b.has(key) || hiddenPartsEqual(a.get(key), b.get(key), seen));
  }
  return keysOf(a).every((key) => {
    const [ours, theirs] = [Reflect.get(a, key), Reflect.get(b, key)];
    return isDeepStrictEqual(ours, theirs) && hiddenPartsEqual(ours, theirs, seen);
  });
}

function keysOf(object: object | null): PropertyKey[] {
  if (object === null || object === Object.prototype || object === Array.prototype) return [];
  return [...Reflect.ownKeys(object), ...keysOf(Object.getPrototypeOf(object))];
}

export function assertEquals<T>(actual: T, expected: T, note?: string): void {
  try {
    deepStrictEqual(actual, expected);
  } catch (error) {
    fail(error instanceof Error ? error.message : String(error), note);
  }
  if (!hiddenPartsEqual(actual, expected)) {
    fail(`${inspect(actual)} and ${inspect(expected)} differ in what is not enumerable`, note);
  }
}

export function assertNotEquals<T>(actual: T, expected: T, note?: string): void {
  if (isDeepStrictEqual(loosened(actual), loosened(expected))) {
    fail(`Expected something other than ${inspect(expected)}`, note);
  }
}

/** Unlike Node, @std takes -0 for 0, and an object without a prototype for a plain one. */
function loosened(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(loosened);
  if (typeof value !== "object" || value === null) return value === 0 ? 0 : value;
  if (![null, Object.prototype].includes(Object.getPrototypeOf(value))) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, loosened(each)]));
}

export function assertMatch(actual: string, expected: RegExp, note?: string): void {
  if (typeof actual === "string" && expected.test(actual)) return;
  fail(`Expected ${JSON.stringify(actual)} to match ${expected}`, note);
}

export function assertStringIncludes(actual: string, expected: string, note?: string): void {
  if (actual.includes(expected)) return;
  fail(`Expected ${JSON.stringify(actual)} to contain ${JSON.stringify(expected)}`, note);
}

function checkThrown(error: unknown, [type, includes, note]: Expectation): unknown {
  if (typeof type !== "function") return error;
  if (!(error instanceof type)) fail(`Expected a ${type.name}, but got ${inspect(error)}`, note);
  if (includes !== undefined) assertStringIncludes(error.message, includes, note);
  return error;
}

function noteOf([first, , note]: Expectation): string | undefined {
  return typeof first === "string" ? first : note;
}

export function assertThrows(action: () => unknown, ...expectation: Expectation): unknown {
  try {
    action();
  } catch (error) {
    return checkThrown(error, expectation);
  }
  fail("Expected the function to throw", noteOf(expectation));
}

/** A function that throws before it has returned a promise has not rejected. */
export async function assertRejects(
  action: () => PromiseLike<unknown>,
  ...expectation: Expectation
): Promise<unknown> {
  return await action().then(
    () => fail("Expected the function to reject", noteOf(expectation)),
    (error) => checkThrown(error, expectation),
  );
}
