import { GitgaugeError } from "../base/errors.ts";
import { concatBytes, decodeExact } from "../base/names.ts";
import { environmentVariable } from "../base/system.ts";
import { Splitter, type Terminator } from "../porcelain/splitter.ts";
import {
  EVERY_RUN,
  OFFLINE,
  OTHER_REPOSITORY,
  type Variables,
  withoutRelativeEntries,
} from "./environment.ts";
import { type Ending, gitFailure } from "./messages.ts";
import { GitProcess, type ProcessOptions } from "./process.ts";
import type { Scope } from "./scope.ts";

export interface Setting {
  readonly cwd?: string;
  readonly variables?: Variables;
  /** `name=value` pairs for `git -c`. */
  readonly config?: readonly string[];
  /** Collects what git writes to stderr when it succeeds. */
  readonly warnings?: Set<string>;
}

export interface RunOptions extends ProcessOptions {
  readonly variables?: Variables;
  /** Whether an exit code other than 0 is an answer and not a failure. */
  readonly accepts?: (ending: Ending) => boolean;
  /** Allows the network, and gives up after this many milliseconds without a word from git. */
  readonly networkSilenceMs?: number;
}

/** Runs git commands in one place, with one environment. Output comes as exact strings. */
export class Git {
  readonly scope: Scope;
  readonly cwd: string;
  readonly warnings: Set<string>;
  readonly #variables: Variables;
  readonly #config: readonly string[];
  readonly #answers: Map<string, unknown>;

  constructor(scope: Scope, setting: Setting = {}, answers = new Map<string, unknown>()) {
    this.#answers = answers;
    this.scope = scope;
    this.cwd = setting.cwd ?? ".";
    this.warnings = setting.warnings ?? new Set();
    this.#variables = setting.variables ?? {};
    this.#config = setting.config ?? [];
  }

  /** For the same repository. */
  with(setting: Setting): Git {
    return this.#derive(setting, this.#answers);
  }

  withoutWarnings(): Git {
    return this.with({ warnings: new Set() });
  }

  /** Asks each question about this repository only once in a call. */
  once<T>(question: string, ask: () => T): T {
    if (!this.#answers.has(question)) this.#answers.set(question, ask());
    return this.#answers.get(question) as T;
  }

  hasRun(question: string): boolean {
    return this.#answers.has(question);
  }

  /** The remotes that were fetched during this call. */
  get fetchedRemotes(): Set<string> {
    return this.once("fetched remotes", () => new Set());
  }

  #derive(setting: Setting, answers?: Map<string, unknown>): Git {
    return new Git(this.scope, {
      cwd: setting.cwd ?? this.cwd,
      variables: { ...this.#variables, ...setting.variables },
      config: [...this.#config, ...setting.config ?? []],
      warnings: setting.warnings ?? this.warnings,
    }, answers);
  }

  /** For another repository, to which `GIT_DIR` and its kin do not apply. */
  enter(directory: string): Git {
    const variables = { ...OTHER_REPOSITORY, ...withoutRelativeEntries(this.variable("PATH")) };
    return this.#derive({ cwd: directory, variables, warnings: new Set() });
  }

  /** A variable as git will see it. */
  variable(name: string): string | undefined {
    return name in this.#variables ? this.#variables[name] : environmentVariable(name);
  }

  /** Leaving the loop stops git. A failure is thrown after the last chunk. */
  async *stream(args: readonly string[], options: RunOptions = {}): AsyncGenerator<Uint8Array> {
    const process = this.scope.start(() => this.#spawn(args, options));
    const patience = options.networkSilenceMs;
    let gaveUp = false;
    const watchdog = patience === undefined ? undefined : setInterval(() => {
      gaveUp ||= performance.now() - process.lastHeardAt > patience;
      if (gaveUp) process.stop();
    }, 250);
    try {
      for (let chunk; (chunk = await process.read());) {
        this.scope.signal.throwIfAborted();
        yield chunk;
      }
      const ending = await process.ending();
      this.scope.signal.throwIfAborted();
      if (gaveUp) {
        const reason = `the remote did not answer for ${patience! / 1000} seconds`;
        throw new GitgaugeError("git-failed", `git ${args[0]} failed: ${reason}`);
      }
      if (ending.code === 0) ending.messages.forEach((line) => this.warnings.add(line));
      else if (ending.signal || !options.accepts?.(ending)) throw gitFailure(args[0]!, ending);
    } finally {
      clearInterval(watchdog);
      await this.scope.release(process);
    }
  }

  async *records(
    args: readonly string[],
    terminator: Terminator,
    options?: RunOptions,
  ): AsyncGenerator<string[]> {
    const splitter = new Splitter(terminator);
    for await (const chunk of this.stream(args, options)) yield* splitter.split(chunk);
    if (splitter.finish() === "") return;
    throw new GitgaugeError("git-failed", `the output of git ${args[0]} is truncated`);
  }

  /** All of stdout, less its last line end. */
  async text(args: readonly string[], options?: RunOptions): Promise<string> {
    const chunks = await Array.fromAsync(this.stream(args, options));
    return decodeExact(concatBytes(chunks)).replace(/\n$/, "");
  }

  #spawn(args: readonly string[], options: RunOptions): GitProcess {
    if (!this.cwd.isWellFormed()) {
      throw new GitgaugeError("bad-path", "cannot enter a directory whose name is not UTF-8");
    }
    const network = options.networkSilenceMs === undefined ? OFFLINE : {};
    return new GitProcess({
      args: [...this.#config.flatMap((pair) => ["-c", pair]), ...args],
      cwd: this.cwd === "." ? undefined : this.cwd,
      variables: { ...this.#variables, ...EVERY_RUN, ...network, ...options.variables },
    }, options);
  }
}

/** For commands that say "there is none" with exit code 1. */
export const MAY_BE_ABSENT: RunOptions = { accepts: (ending) => ending.code === 1 };
