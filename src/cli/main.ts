// One run of the command line, from its arguments to its exit code.
import { settlesWithin } from "../base/async.ts";
import { type ErrorCode, GitgaugeError, pathError } from "../base/errors.ts";
import { realPath } from "../base/files.ts";
import { join, withSlashes } from "../base/paths.ts";
import { gitStartedIn } from "../git/repository/inherited_variables.ts";
import { Repository } from "../git/repository/repository.ts";
import { ProcessScope } from "../git/run/scope.ts";
import { slices } from "../render/printer.ts";
import { printable } from "../render/text/style.ts";
import { type CommandLine, type Commands, parseCommandLine } from "./command_line.ts";
import { commandHelp, overviewHelp } from "./help.ts";
import { checkMisplacedValues } from "./misplaced_values.ts";
import type { Outcome } from "./outcome.ts";
import { ClosedPipe, print, printToStderr, terminalSize } from "./output.ts";
import { dieOf, listen } from "./signals.ts";
import { versionText } from "./version.ts";

const CLEAN_UP_MS = 700;
/** Longer lines are hard to read. */
const MAX_HELP_COLUMNS = 120;
const FAILED = 4;
const EXIT_CODES: Partial<Record<ErrorCode, number>> = {
  "usage": 2,
  "not-a-repository": 3,
  "no-work-tree": 3,
  "timeout": 124,
};

export async function main(
  commands: Commands,
  words: readonly string[],
): Promise<never> {
  // No stack is ever printed, and each file that is found missing would pay for one.
  Error.stackTraceLimit = 0;
  // Deno's own exit code for these is 1, which would read as a finding.
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    report(event.reason).then(Deno.exit);
  });
  const interruption = new AbortController();
  let line: CommandLine | undefined;
  try {
    line = parseCommandLine(commands, words);
    const stopListening = listen(interruption, line.command.isResident);
    const outcome = await execute(commands, line, interruption.signal).finally(stopListening);
    interruption.signal.throwIfAborted();
    return Deno.exit(await deliver(outcome));
  } catch (error) {
    if (!interruption.signal.aborted) return Deno.exit(await report(error));
    const signal = interruption.signal.reason;
    const isUsualEnd = signal === "SIGINT" && line?.command.isEndless && Deno.stdout.isTerminal();
    if (!isUsualEnd) await printToStderr(`gitgauge: stopped by ${signal}\n`);
    return await dieOf(signal);
  }
}

async function execute(
  commands: Commands,
  { command, isNamed, args, misplaced }: CommandLine,
  signal: AbortSignal,
): Promise<Outcome> {
  if (args.version) return { stdout: [versionText()] };
  if (args.help) {
    const columns = Math.min(MAX_HELP_COLUMNS, terminalSize()?.columns ?? 80);
    return { stdout: [isNamed ? commandHelp(command, columns) : overviewHelp(commands, columns)] };
  }
  const directories = args.C?.filter(Boolean) ?? [];
  const cwd = directories.reduce(enter, ".");
  for (const hint of checkMisplacedValues(misplaced, cwd)) {
    await printToStderr(`${printable(hint)}\n`);
  }
  await using scope = new ProcessScope({ signal, timeout: args.timeout || undefined }, true);
  const outcome = gitStartedIn(scope, directories.length ? cwd : undefined)
    .then((git) => command.run(args, Repository.at(git), commands));
  try {
    return await scope.race(outcome);
  } finally {
    // A command that was stopped may have to clean up, but may also be stuck on a pipe.
    if (scope.signal.aborted) await settlesWithin(outcome, CLEAN_UP_MS);
  }
}

function enter(from: string, directory: string): string {
  const path = join(from, withSlashes(directory));
  // Without the permission to look, git is left to find out.
  if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return path;
  try {
    const real = realPath(path);
    if (Deno.statSync(real).isDirectory) return real;
    throw new Deno.errors.NotADirectory("Not a directory");
  } catch (error) {
    throw pathError("enter", directory, error);
  }
}

async function deliver({ stdout = [], notes = [], errors = [], found }: Outcome): Promise<number> {
  await print(stdout).catch((error) => {
    if (!(error instanceof ClosedPipe)) throw error;
  });
  for (const slice of slices([...notes, ...errors.map((error) => `gitgauge: ${error}`)])) {
    await printToStderr(slice.map((line) => `${printable(line)}\n`).join(""));
  }
  return errors.length ? FAILED : found ? 1 : 0;
}

async function report(error: unknown): Promise<number> {
  if (error instanceof ClosedPipe) return 0;
  const isExpected = error instanceof GitgaugeError || error instanceof Deno.errors.NotCapable;
  await printToStderr(
    `gitgauge: ${printable(isExpected ? error.message : `unexpected failure: ${error}`)}\n`,
  );
  return error instanceof GitgaugeError ? EXIT_CODES[error.code] ?? FAILED : FAILED;
}
