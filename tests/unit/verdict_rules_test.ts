// The rules behind the verdicts that need no repository.
import { assertEquals } from "jsr:@std/assert@1.0.19";
import { Diagnostics } from "../../src/base/diagnostics.ts";
import { originOf } from "../../src/git/fetch/ref_provenance.ts";
import { meansIncompleteStatus } from "../../src/git/run/complaints.ts";
import { Graph } from "../../src/history/graph.ts";
import { BaseHistory } from "../../src/history/landed/base_history.ts";
import { isOnlyPicked, wasSeenBefore } from "../../src/history/landed/direction.ts";
import { keepsChange } from "../../src/history/merge/line_merge.ts";

Deno.test("a text keeps a change only if it has all of it", () => {
  const keeps = (...texts) => keepsChange(...texts.map((text) => [...text]));
  assertEquals(keeps("ac", "aXc", "aXYc"), true);
  assertEquals(keeps("ac", "aXZc", "aXYZc"), false);
  assertEquals(keeps("ac", "aXc", "aYXc"), false);
  assertEquals(keeps("abc", "aXc", "aXYc"), false);
  assertEquals(keeps("abc", "aXc", "aYc"), false);
  assertEquals(keeps("abc", "aXc", "abXc"), false);
  assertEquals(keeps("abc", "ac", "aYc"), false);
  assertEquals(keeps("abcd", "aXbcd", "abcXd"), false);
});

Deno.test("only a ref that a plain fetch or a push wrote last is the remote's to prune", () => {
  const origin = (branch, ...messages) =>
    originOf(
      { name: `refs/remotes/origin/${branch}`, sources: [`refs/heads/${branch}`] },
      messages.map((message) => ({ message })),
      "origin",
    );
  assertEquals(origin("t"), "configured refspec");
  assertEquals(origin("t", "fetch -q: storing head"), "configured refspec");
  assertEquals(origin("pr/1", "update by push"), "configured refspec");
  assertEquals(origin("pr/1", "fetch: storing ref"), "unknown");
  assertEquals(origin("t", "fetch: storing head", ""), "unknown");
  assertEquals(origin("t", "fetch ../x t:refs/remotes/origin/t: storing head"), "fetched by hand");
});

Deno.test("any message from git but a known harmless one makes a status incomplete", () => {
  const fromGit = (message) => meansIncompleteStatus({ code: "git-message", message });
  assertEquals(fromGit("warning: LF will be replaced by CRLF in a"), false);
  assertEquals(fromGit("something new"), true);
  const ours = new Diagnostics();
  assertEquals(meansIncompleteStatus(ours.warn("exact-renames-only")), false);
  assertEquals(meansIncompleteStatus(ours.warn("missing-ignore-rules", ".gitignore")), true);
});

const [ROOT, FIX, TIP] = ["0", "1", "2"].map((digit) => digit.repeat(40));

/** The base is ROOT and FIX, and the branch is TIP on ROOT. `log` is HEAD's reflog. */
function evidence(...log) {
  const graph = new Graph();
  for (const line of [`30 ${FIX} ${ROOT}`, `20 ${TIP} ${ROOT}`, `10 ${ROOT}`]) graph.add(line);
  const history = new BaseHistory(graph, [graph.numberOf(FIX)]);
  const headLogs = [log.map(([commit, message]) => ({ commit, message }))];
  return [{ graph, history, headLogs }, { number: graph.numberOf(FIX), date: 30 }];
}

Deno.test("a change that HEAD was on before the tip was made came from the base", () => {
  const [pull, commit] = [[FIX, "pull: Fast-forward"], [TIP, "commit: fix"]];
  assertEquals(wasSeenBefore(...evidence(pull, commit), TIP), true);
  assertEquals(wasSeenBefore(...evidence(commit, pull), TIP), false);
});

Deno.test("a pick is a copy, even after a rebase, but the commit that it was made from is not", () => {
  const isPicked = (...log) =>
    isOnlyPicked(evidence(...log)[0], [{ id: TIP, authorship: "5 fix", parents: [ROOT] }]);
  assertEquals(isPicked(["other", "commit: fix"], [TIP, "cherry-pick: fix"]), true);
  assertEquals(isPicked(["other", "cherry-pick: fix"], [TIP, "rebase (pick): fix"]), true);
  assertEquals(isPicked([TIP, "commit: fix"], ["other", "cherry-pick: fix"]), false);
});
