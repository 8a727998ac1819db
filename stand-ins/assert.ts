// Stands in for @std/assert where JSR is out of reach.
export {
  deepStrictEqual as assertEquals,
  match as assertMatch,
  notDeepStrictEqual as assertNotEquals,
  ok as assert,
} from "node:assert";

export function assertStringIncludes(actual: string, expected: string): void {
  if (actual.includes(expected)) return;
  throw new Error(`Expected ${JSON.stringify(actual)} to contain ${JSON.stringify(expected)}`);
}

export async function assertRejects(action: () => Promise<unknown>): Promise<unknown> {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error("Expected the function to reject");
}
