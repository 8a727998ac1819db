/**
 * The `gitgauge` command: the entry point for `deno run` and `deno compile`.
 *
 * @module
 */
import { main } from "./cli/main.ts";
import { COMMANDS } from "./commands/commands.ts";

if (import.meta.main) await main(COMMANDS, Deno.args);
