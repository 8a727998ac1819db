import type { CommandEntry } from "../cli/command_line.ts";

/** The first is the default. A run loads only the folder of its own command. */
export const COMMANDS: readonly CommandEntry[] = [
  {
    names: ["status"],
    loadTable: () => import("./status/options.ts"),
    loadRun: () => import("./status/run.ts"),
  },
  {
    names: ["branch-status"],
    loadTable: () => import("./branch_status/options.ts"),
    loadRun: () => import("./branch_status/run.ts"),
  },
  {
    names: ["ls-with-status", "ls"],
    loadTable: () => import("./ls_with_status/options.ts"),
    loadRun: () => import("./ls_with_status/run.ts"),
  },
  {
    names: ["scan"],
    loadTable: () => import("./scan/options.ts"),
    loadRun: () => import("./scan/run.ts"),
  },
  {
    names: ["watch"],
    loadTable: () => import("./watch/options.ts"),
    loadRun: () => import("./watch/run.ts"),
  },
  {
    names: ["init"],
    loadTable: () => import("./init/options.ts"),
    loadRun: () => import("./init/run.ts"),
  },
  {
    names: ["prompt"],
    loadTable: () => import("./prompt/options.ts"),
    loadRun: () => import("./prompt/run.ts"),
  },
  {
    names: ["serve"],
    loadTable: () => import("./serve/options.ts"),
    loadRun: () => import("./serve/run.ts"),
  },
  {
    names: ["completion"],
    loadTable: () => import("./completion/options.ts"),
    loadRun: () => import("./completion/run.ts"),
  },
];
