// One run of the command line, from its arguments to its exit code.
import { settlesWithin } from "../base/async.ts";
import { type ErrorCode, GitgaugeError, pathError } from "../base/errors.ts";
import { IS_WINDOWS, join, withSlashes } from "../base/paths.ts";
import { realPath } from "../base/files.ts";
import { hasPermission } from "../base/permissions.ts";
import { gitStartedIn } from "../git/inherited_repository.ts";
import { ProcessScope } from "../git/process/scope.ts";
import { slices } from "../render/printer.ts";
import { printable } from "../render/text/style.ts";
import {
  type CommandEntry,
  type CommandLine,
  loadCommand,
  parseCommandLine,
} from "./command_line.ts";
import { ClosedPipe, print, printToStderr } from "./output.ts";
import type { Outcome } from "./outcome.ts";
import { VERSION } from "./version.ts";

const CLEAN_UP_MS = 700;
const FAILED = 4;
const EXIT_CODES: Partial<Record<ErrorCode, number>> = {
  "usage": 2,
  "not-a-repository": 3,
  "no-work-tree": 3,
  "timeout": 124,
};
const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 };
type Signal = keyof typeof SIGNAL_NUMBERS;

export async function main(
  commands: readonly CommandEntry[],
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
  try {
    const line = await parseCommandLine(commands, words);
    const stopListening = listen(interruption, line.command.isResident);
    const outcome = await execute(commands, line, interruption.signal).finally(stopListening);
    interruption.signal.throwIfAborted();
    return Deno.exit(await deliver(outcome));
  } catch (error) {
    if (!interruption.signal.aborted) return Deno.exit(await report(error));
    return await dieOf(interruption.signal.reason);
  }
}

/** A signal may reach gitgauge alone, or be ignored by a filter, so each one stops git's whole tree. */
function listen(interruption: AbortController, isResident = false): () => void {
  const signals: Signal[] = IS_WINDOWS ? ["SIGINT"] : ["SIGTERM", "SIGHUP", "SIGINT", "SIGQUIT"];
  // Deno would undo the shell's `trap "" INT`, so a shell's server has to ignore those keys itself.
  const ignored = isResident && !Deno.stdin.isTerminal() ? ["SIGINT", "SIGQUIT"] : [];
  const listeners = signals.map((signal) =>
    [signal, () => ignored.includes(signal) || interruption.abort(signal)] as const
  );
  for (const [signal, listener] of listeners) Deno.addSignalListener(signal, listener);
  return () =>
    listeners.forEach(([signal, listener]) => Deno.removeSignalListener(signal, listener));
}

/** A shell stops its loop only if the command really died of the signal. */
async function dieOf(signal: Signal): Promise<never> {
  await printToStderr(`gitgauge: stopped by ${signal}\n`);
  if (hasPermission("run") && !IS_WINDOWS && signal !== "SIGQUIT") {
    Deno.kill(Deno.pid, signal);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  return Deno.exit(128 + SIGNAL_NUMBERS[signal]);
}

async function execute(
  commands: readonly CommandEntry[],
  { entry, command, isNamed, args }: CommandLine,
  signal: AbortSignal,
): Promise<Outcome> {
  if (args.flag("version")) return { stdout: [`gitgauge ${VERSION}\n`] };
  if (args.flag("help")) {
    const { commandHelp, overviewHelp } = await import("./help.ts");
    return {
      stdout: [
        isNamed ? commandHelp(command) : overviewHelp(await Promise.all(commands.map(loadCommand))),
      ],
    };
  }
  const directories = args.all("C").filter(Boolean);
  const cwd = directories.reduce(enter, ".");
  const hints = args.misplaced.length
    ? (await import("./misplaced_values.ts")).checkMisplacedValues(args, cwd)
    : [];
  for (const hint of hints) await printToStderr(`${printable(hint)}\n`);
  const { run } = await entry.loadRun();
  await using scope = new ProcessScope(
    { signal, timeout: args.number("timeout") || undefined },
    true,
  );
  const outcome = gitStartedIn(scope, directories.length ? cwd : undefined)
    .then((git) => run(args, git, commands));
  try {
    return await scope.race(outcome);
  } finally {
    // The command may have to clean up, but may also be stuck on a pipe.
    await settlesWithin(outcome, CLEAN_UP_MS);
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
