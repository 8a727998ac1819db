import { assertEquals } from "jsr:@std/assert@1.0.19";
import { Graph } from "../../../src/history/graph.ts";
import { graphOf, idOf, revListLine } from "./graphs.ts";

/** 4 merges the side branch 2, 3 into 1. */
const MERGE = [[], [0], [0], [2], [1, 3]];

const ids = (...indexes: number[]) => indexes.map((index) => idOf(index));

for (const digits of [40, 64]) {
  Deno.test(`a graph reads roots and merges with ids of ${digits} digits`, () => {
    const graph = new Graph();
    graph.add(revListLine(9, [3, 1, 2], 1_600_000_000, digits));
    graph.add(revListLine(3, [], 5, digits));
    const [merge, root] = [9, 3].map((index) => graph.knownNumberOf(idOf(index, digits)));
    assertEquals(
      graph.parentsOf(merge).map((parent) => graph.idOf(parent)),
      [3, 1, 2].map((index) => idOf(index, digits)),
    );
    assertEquals([graph.parentCount(merge), graph.dateOf(merge)], [3, 1_600_000_000]);
    assertEquals([graph.isRead(root), graph.parentCount(root), graph.dateOf(root)], [true, 0, 5]);
    assertEquals([graph.read, graph.size], [2, 4]);
  });
}

Deno.test("a parent is named before it is read, and looking one up names nothing", () => {
  const graph = graphOf(MERGE, [4]);
  const parent = graph.knownNumberOf(idOf(3));
  assertEquals([graph.isRead(parent), graph.parentsOf(parent)], [false, []]);
  assertEquals([graph.knownNumberOf(idOf(0)), graph.size], [undefined, 3]);
});

Deno.test("a date that rises is remembered, and an equal one does not count", () => {
  const graph = new Graph();
  const seen = [7, 7, 8, 1].map((date, index) => {
    graph.add(revListLine(index, [], date));
    return graph.datesRunBackwards;
  });
  assertEquals([seen, graph.lastDate], [[false, false, true, true], 1]);
});

Deno.test("what some tips reach and others do not", () => {
  const graph = graphOf(MERGE);
  assertEquals(graph.idsOnlyIn(ids(4), ids(1)), new Set(ids(4, 3, 2)));
  assertEquals(graph.idsOnlyIn(ids(1, 3), ids(2)), new Set(ids(1, 3)));
  assertEquals(graph.idsOnlyIn(ids(3), ids(4)), new Set());
  assertEquals(graph.idsOnlyIn(ids(9), ids(8)), new Set(ids(9)));
});

Deno.test("first parents leave out what was merged, and end where reading has", () => {
  const of = (graph) => [...graph.firstParents(graph.numberOf(idOf(4)))];
  assertEquals(of(graphOf(MERGE)), ids(4, 1, 0));
  assertEquals(of(graphOf(MERGE, [4, 3])), ids(4, 1));
});

Deno.test("sorting puts children first whatever the order of reading, and keeps up", () => {
  const graph = graphOf(MERGE, [2, 3]);
  const sorted = () => {
    const { order, frontier } = graph.sorted();
    return [order, frontier].map((commits) => Array.from(commits, (each) => graph.idOf(each)));
  };
  assertEquals(sorted(), [ids(3, 2), ids(0)]);
  graph.add(revListLine(0, []));
  assertEquals(sorted(), [ids(3, 2, 0), []]);
  graph.numberOf(idOf(4));
  assertEquals(sorted(), [ids(3, 2, 0), ids(4)]);
  graph.add(revListLine(4, MERGE[4]));
  assertEquals(sorted(), [ids(4, 3, 2, 0), ids(1)]);
});
