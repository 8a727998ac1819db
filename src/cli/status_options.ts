// The options that choose what a status reads, which `status` and `watch` share.
import type { StatusOptions } from "../status/status.ts";
import type { Arguments } from "./arguments.ts";
import { type Option, UNTRACKED_OPTION } from "./option_table.ts";

export const KINDS: readonly string[] = ["staged", "unstaged", "untracked", "conflicted"];

export const READING_OPTIONS: readonly Option[] = [
  UNTRACKED_OPTION,
  {
    name: "ignored",
    value: {
      placeholder: "MODE",
      implied: "traditional",
      choices: ["traditional", "matching", "no"],
    },
    help: "Show ignored files too",
  },
  {
    name: "ignore-submodules",
    value: {
      placeholder: "WHEN",
      implied: "all",
      choices: ["none", "untracked", "dirty", "all"],
    },
    help: "Overlook changes in submodules",
  },
  { name: "renames", negatable: true, help: "Detect renames" },
  {
    name: "find-renames",
    short: "M",
    value: {
      placeholder: "N",
      implied: "50%",
      pattern: { test: /^\d*\.?\d+%?$/, expected: "a similarity such as 75%" },
    },
    help: "Detect renames of files that are at least N alike, as in 75%",
  },
  { name: "ahead-behind", negatable: true, help: "Count commits against the upstream" },
  {
    name: "only",
    value: { placeholder: "KINDS", choices: [...KINDS, "ignored"], isList: true },
    help: "Keep only these entries",
  },
  { name: "lines", help: "Count the lines added and deleted" },
  { name: "recurse-submodules", help: "Give each submodule its own status" },
  { name: "fetch", help: "Fetch first" },
];

export function statusOptions(args: Arguments): StatusOptions {
  const options: StatusOptions = {
    pathspecs: args.operands,
    untracked: args.text("untracked-files"),
    ignored: args.text<"traditional" | "matching" | "no">("ignored"),
    ignoreSubmodules: args.text("ignore-submodules"),
    renames: args.flag("renames"),
    findRenames: args.text("find-renames"),
    aheadBehind: args.flag("ahead-behind"),
    only: args.list("only"),
    recurseSubmodules: args.flag("recurse-submodules"),
    lines: args.flag("lines"),
    fetch: args.flag("fetch"),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
