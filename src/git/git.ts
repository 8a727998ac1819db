import { GitgaugeError, hasCode } from "../base/errors.ts";
import { concatBytes, decodeExact } from "../base/names.ts";
import { environmentVariable } from "../base/variables.ts";
import { Splitter, type Terminator } from "../porcelain/splitter.ts";
import {
  COMMON_VARIABLES,
  OFFLINE,
  UNSET_REPOSITORY_VARIABLES,
  type Variables,
  withoutRelativeEntries,
} from "./environment.ts";
import { type ExitResult, gitFailure } from "./process/stderr.ts";
import { GitProcess, type ProcessOptions } from "./process/git_process.ts";
import type { Marker } from "./process/process_tree.ts";
import { versionOnPath } from "./version.ts";
import type { ProcessScope } from "./process/scope.ts";

export interface GitContext {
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
  readonly accepts?: (ending: ExitResult) => boolean;
  /** Allows the network, and gives up after this many milliseconds without a word from git. */
  readonly networkSilenceMs?: number;
}

/** Runs git commands in one place, with one environment. Output comes as exact strings. */
export class Git {
  readonly scope: ProcessScope;
  readonly cwd: string;
  readonly warnings: Set<string>;
  readonly #variables: Variables;
  readonly #config: readonly string[];
  readonly #answers: Map<string, unknown>;

  constructor(scope: ProcessScope, setting: GitContext = {}, answers = new Map<string, unknown>()) {
    this.#answers = answers;
    this.scope = scope;
    this.cwd = setting.cwd ?? ".";
    this.warnings = setting.warnings ?? new Set();
    this.#variables = setting.variables ?? {};
    this.#config = setting.config ?? [];
  }

  /** For the same repository. */
  with(setting: GitContext): Git {
    return this.#derive(setting, this.#answers);
  }

  /** For a later call, which must not be given the answers of this one. `config` replaces this one's. */
  inScope(scope: ProcessScope, config: readonly string[] = this.#config): Git {
    return new Git(scope, { cwd: this.cwd, variables: this.#variables, config });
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

  #derive(setting: GitContext, answers?: Map<string, unknown>): Git {
    return new Git(this.scope, {
      cwd: setting.cwd ?? this.cwd,
      variables: { ...this.#variables, ...setting.variables },
      config: [...this.#config, ...setting.config ?? []],
      warnings: setting.warnings ?? this.warnings,
    }, answers);
  }

  /** For another repository, to which `GIT_DIR` and its kin do not apply. */
  enter(directory: string): Git {
    const variables = {
      ...UNSET_REPOSITORY_VARIABLES,
      ...withoutRelativeEntries(this.variable("PATH")),
    };
    return this.#derive({ cwd: directory, variables, warnings: new Set() });
  }

  /** The changes to the environment that git inherits. */
  get variables(): Variables {
    return this.#variables;
  }

  /** A variable as git will see it. */
  variable(name: string): string | undefined {
    return name in this.#variables ? this.#variables[name] : environmentVariable(name);
  }

  /** Leaving the loop stops git. A failure is thrown after the last chunk. */
  async *stream(args: readonly string[], options: RunOptions = {}): AsyncGenerator<Uint8Array> {
    const process = this.scope.start((marker) => this.#spawn(args, marker, options));
    const patience = options.networkSilenceMs;
    let gaveUp = false;
    const watchdog = patience === undefined ? undefined : setInterval(() => {
      gaveUp ||= performance.now() - process.lastHeardAt > patience;
      if (gaveUp) process.stop(true);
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
      else if (ending.signal || !options.accepts?.(ending)) {
        throw await this.#failure(args[0]!, ending);
      }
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

  /** The N of git 2.N. Fails if git is too old. */
  version(): Promise<number> {
    return versionOnPath(this.variable("PATH"), () => this.withoutWarnings().text(["--version"]));
  }

  /** An old git may fail in any way, and its age is then the better message. */
  async #failure(command: string, ending: ExitResult): Promise<unknown> {
    const failure = gitFailure(command, ending);
    if (command === "--version" || ending.signal || /not a git repository/.test(failure.message)) {
      return failure;
    }
    return await this.version().then(
      () => failure,
      (error) => hasCode(error, "git-too-old") ? error : failure,
    );
  }

  #spawn(args: readonly string[], marker: Marker, options: RunOptions): GitProcess {
    if (!this.cwd.isWellFormed()) {
      throw new GitgaugeError("bad-path", "cannot enter a directory whose name is not UTF-8");
    }
    const network = options.networkSilenceMs === undefined ? OFFLINE : {};
    return new GitProcess(
      {
        args: [...this.#config.flatMap((pair) => ["-c", pair]), ...args],
        cwd: this.cwd === "." ? undefined : this.cwd,
        variables: { ...this.#variables, ...COMMON_VARIABLES, ...network, ...options.variables },
        // Otherwise ssh would ask for a password there.
        withoutTerminal: options.networkSilenceMs !== undefined,
      },
      marker,
      options,
    );
  }
}

/** For commands that say "there is none" with exit code 1. */
export const MAY_BE_ABSENT: RunOptions = { accepts: (ending) => ending.code === 1 };
