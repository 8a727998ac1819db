import type { Chunk } from "../render/printer.ts";

/** What a command has to say. It decides the exit code too. */
export interface Outcome {
  readonly stdout?: readonly Chunk[];
  /** Lines for stderr, as they are. */
  readonly notes?: readonly string[];
  /** Failed parts of a batch. They make the exit code 4. */
  readonly errors?: readonly string[];
  /** Whether `--check` found something. */
  readonly found?: boolean;
}
