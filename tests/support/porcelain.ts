import { parsePorcelain } from "../../mod.ts";
import { encodeExact } from "../../src/base/names.ts";
import { CHECKOUT } from "./environment.ts";
import { assertEquals, assertMatch, assertRejects } from "./test.ts";

export function recorded(name: string) {
  return Deno.readFileSync(`${CHECKOUT}/fixtures/recorded/${name}`);
}

export function parse(input) {
  return Array.fromAsync(parsePorcelain(typeof input === "string" ? encodeExact(input) : input));
}

export async function assertMalformed(input, offset: number, message: RegExp) {
  const error = await assertRejects(() => parse(input));
  assertEquals([error.code, error.offset], ["malformed-input", offset], error.message);
  assertMatch(error.message, message);
}

/** Through one buffer that is overwritten each time, as a reader of a file does. */
export function* cut(bytes: Uint8Array, sizes: number[]) {
  const buffer = new Uint8Array(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const piece = bytes.subarray(at, at += sizes[turn % sizes.length]);
    buffer.fill(0x58).set(piece);
    yield buffer.subarray(0, piece.length);
  }
}
