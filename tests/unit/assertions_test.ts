// This runs with @std/assert or with its stand-in, and so holds the stand-in to what @std refuses.
import {
  assert,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "jsr:@std/assert@1.0.19";

class Hidden {
  #value;
  constructor(value) {
    this.#value = value;
  }
  get value() {
    return this.#value;
  }
}

const throwing = () => {
  throw new RangeError("too far");
};
const rejecting = () => Promise.reject(new RangeError("too far"));

const WRONG = {
  "a false value": () => assert(0),
  "another type": () => assertEquals([1], ["1"]),
  "a key that is undefined": () => assertEquals({ a: undefined }, {}),
  "what a getter hides": () => assertEquals([new Hidden(1)], [new Hidden(2)]),
  "zeros with different signs": () => assertNotEquals({ a: [0] }, { a: [-0] }),
  "no match": () => assertMatch("a", /b/),
  "a missing text": () => assertStringIncludes("a", "b"),
  "no throw": () => assertThrows(() => {}),
  "a throw of another class": () => assertThrows(throwing, TypeError),
  "a throw with another message": () => assertThrows(throwing, RangeError, "near"),
  "no rejection": () => assertRejects(() => Promise.resolve()),
  "a throw in place of a rejection": () => assertRejects(throwing),
  "a rejection of another class": () => assertRejects(rejecting, TypeError),
  "a rejection with another message": () => assertRejects(rejecting, RangeError, "near"),
  "a rejection that is no error": () => assertRejects(() => Promise.reject("too far"), Error),
};

Deno.test("the assertions refuse what is wrong", async () => {
  for (const [name, check] of Object.entries(WRONG)) {
    if (await Promise.try(check).then(() => true, () => false)) throw new Error(`${name} passed`);
  }
});

Deno.test("an expected error is returned", async () => {
  assertEquals(assertThrows(throwing, RangeError, "far").message, "too far");
  assertEquals((await assertRejects(rejecting, Error, "far")).message, "too far");
});
