// Graphs from lists of parents, with no repository.
import { Graph } from "../../../src/history/graph.ts";

export function idOf(index: number, digits = 40) {
  return index.toString(16).padStart(digits, "0");
}

/** As `git rev-list --timestamp --parents` prints it. */
export function revListLine(index: number, parents: readonly number[], date = index, digits = 40) {
  return [date, ...[index, ...parents].map((each) => idOf(each, digits))].join(" ");
}

/** `history[N]` has the parents of commit N. By default all are read, the last one first. */
export function graphOf(history: readonly number[][], read = [...history.keys()].reverse()) {
  const graph = new Graph();
  for (const index of read) graph.add(revListLine(index, history[index]));
  return graph;
}
