/**
 * The `gitgauge` command: the entry point for `deno run` and `deno compile`.
 *
 * @module
 */
import { main } from "./cli/run.ts";

if (import.meta.main) await main(Deno.args);
