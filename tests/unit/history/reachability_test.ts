import { assert, assertEquals } from "jsr:@std/assert@1.0.19";
import { randomHistory } from "../../../fixtures/history.ts";
import { baseSeed, Random } from "../../../fixtures/random.ts";
import { countPairs, PAIRS_PER_PASS } from "../../../src/history/reachability.ts";
import { graphOf, idOf } from "./graphs.ts";

function count(graph, pairs) {
  const numbers = (tips) => tips.map((tip) => graph.numberOf(idOf(tip)));
  const sides = pairs.map(({ left, right, aheadOnly = false }) => ({
    left: numbers(left),
    right: numbers(right),
    aheadOnly,
  }));
  return countPairs(graph.sorted(), sides);
}

/** The oracle: sets of ancestors, from the whole history. */
function trueCounts(history, { left, right, aheadOnly }) {
  const [ours, theirs] = [left, right].map((tips) => {
    const reached = new Set(tips);
    for (const commit of reached) for (const parent of history[commit]) reached.add(parent);
    return reached;
  });
  return [ours.difference(theirs).size, aheadOnly ? 0 : theirs.difference(ours).size];
}

Deno.test("counts are open until both sides meet, and then need no older commit", () => {
  const history = [[], [0], [1], [1], [3]];
  const after = (...read) => count(graphOf(history, read), [{ left: [4], right: [2] }])[0];
  assertEquals(after(4, 3), { ahead: 2, behind: 0, certainty: "open" });
  assertEquals(after(4, 3, 2), { ahead: 2, behind: 1, certainty: "proven" });
});

Deno.test("ahead alone is proven without reading the rest of the right side", () => {
  const graph = graphOf([[], [0], [0], [1, 2]], [3, 1]);
  const pair = { left: [1], right: [3] };
  assertEquals(count(graph, [{ ...pair, aheadOnly: true }, pair]), [
    { ahead: 0, behind: 0, certainty: "proven" },
    { ahead: 0, behind: 1, certainty: "open" },
  ]);
});

Deno.test("a count is not proven while an unread commit may lead to one that it counted", () => {
  // 2 has a wrong date, so its parent 1 is listed before it.
  const history = [[], [0], [1], [2], [1, 2]];
  const after = (...read) => count(graphOf(history, read), [{ left: [4], right: [3] }])[0];
  assertEquals(after(4, 3, 1, 0), { ahead: 3, behind: 1, certainty: "closed" });
  assertEquals(after(4, 3, 1, 0, 2), { ahead: 1, behind: 1, certainty: "proven" });
});

Deno.test("doubt survives more unread commits than one word has bits", () => {
  // Both sides merge forty commits, of which only the last leads to 0.
  const shared = Array.from({ length: 40 }, (_, n) => n + 1);
  const history = [[], ...shared.map((n) => n === 40 ? [0] : []), [...shared, 0], shared];
  const [counts] = count(graphOf(history, [41, 42, 0]), [{ left: [41], right: [42] }]);
  assertEquals([counts.ahead, counts.certainty], [2, "closed"]);
});

Deno.test("in random histories, read in part, no count claims more than is true", () => {
  const random = new Random(baseSeed());
  const seen = new Set();
  for (let round = 0; round < 100; round++) {
    const history = randomHistory(random, 80, "ordered").map(({ parents }) => parents);
    const tips = () => Array.from({ length: random.pick([1, 1, 2]) }, () => random.below(80));
    const pairs = Array.from(
      { length: random.pick([1, 5, PAIRS_PER_PASS]) },
      () => ({ left: tips(), right: tips(), aheadOnly: random.chance(30) }),
    );
    const isWhole = round % 4 === 0;
    const oldest = random.below(60);
    const read = [...history.keys()].filter((at) => isWhole || at >= oldest && !random.chance(5));
    count(graphOf(history, read), pairs).forEach(({ ahead, behind, certainty }, index) => {
      const truth = trueCounts(history, pairs[index]);
      const where = `round ${round}, pair ${index}`;
      seen.add(certainty);
      if (isWhole) assertEquals(certainty, "proven", where);
      if (certainty === "proven") assertEquals([ahead, behind], truth, where);
      if (certainty === "closed") assert(ahead >= truth[0] && behind >= truth[1], where);
    });
  }
  assertEquals(seen, new Set(["open", "closed", "proven"]));
});
