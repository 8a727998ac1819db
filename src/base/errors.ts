/** Why a call failed. The codes are stable; the messages are not. */
export type ErrorCode =
  | "not-a-repository"
  | "no-work-tree"
  | "git-missing"
  | "git-too-old"
  | "git-failed"
  | "malformed-input"
  | "bad-path"
  | "bad-ref"
  | "untrusted"
  | "permission-denied"
  | "output-failed"
  | "usage"
  | "timeout"
  | "aborted";

/** What some failures carry besides their message. */
export interface ErrorDetails {
  /** For `malformed-input`: the byte offset of the record at fault. */
  readonly offset?: number;
  /** For `git-failed`: git's exit code. */
  readonly exitCode?: number;
  /** For `git-failed`: what git wrote to stderr, with the middle cut out if it was very long. */
  readonly stderr?: string;
  /** The error or abort reason behind this one. */
  readonly cause?: unknown;
}

/** Every failure that gitgauge reports. Tell them apart by {@linkcode GitgaugeError.code}. */
export class GitgaugeError extends Error {
  /** Always `GitgaugeError`. */
  override readonly name = "GitgaugeError";
  /** Why the call failed. */
  readonly code: ErrorCode;
  /** For `malformed-input`: the byte offset of the record at fault. */
  readonly offset?: number;
  /** For `git-failed`: git's exit code. */
  readonly exitCode?: number;
  /** For `git-failed`: what git wrote to stderr. */
  readonly stderr?: string;

  /** Makes an error with a one-line message. */
  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, "cause" in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.offset = details.offset;
    this.exitCode = details.exitCode;
    this.stderr = details.stderr;
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): boolean {
  return error instanceof GitgaugeError && codes.includes(error.code);
}

/** The message for one failed part of a batch. What dooms the whole batch is thrown again. */
export function nonFatalMessage(error: unknown): string {
  if (!(error instanceof GitgaugeError)) throw error;
  if (hasCode(error, "timeout", "aborted", "git-missing", "git-too-old")) throw error;
  return error.message;
}

/** The system's words for an error, without the number and the call that Deno appends. */
export function systemReason(error: unknown): string {
  return (error instanceof Error ? error.message : String(error))
    .replace(/ \(os error \d+\).*$/s, "");
}

/** Given one of its own errors, it words that again for the path as the user knows it. */
export function pathError(action: string, path: string, error: unknown): GitgaugeError {
  const cause = error instanceof GitgaugeError ? error.cause : error;
  const code = cause instanceof Deno.errors.NotCapable ? "permission-denied" : "bad-path";
  return new GitgaugeError(code, `cannot ${action} '${path}': ${systemReason(cause)}`, { cause });
}

export function usageError(message: string): GitgaugeError {
  return new GitgaugeError("usage", message);
}

/** `undefined` in place of the given failures. */
export async function ignoringErrors<T>(
  codes: readonly ErrorCode[],
  work: Promise<T>,
): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (!hasCode(error, ...codes)) throw error;
  }
}
