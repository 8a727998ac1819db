import { openCLibrary } from "../../base/c_library.ts";
import { encodeExact } from "../../base/names.ts";
import { sleep } from "../../base/time.ts";
import { untilReady } from "../../cli/blocking.ts";
import { standardInput } from "../../cli/input.ts";
import type { Outcome } from "../../cli/outcome.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { readRequests, ReplyWriter } from "../../prompt/protocol.ts";
import { PromptServer, type Reply } from "../../prompt/server.ts";
import { PromptStateCache } from "../../prompt/state_cache.ts";
import { promptVariables } from "../../render/prompt/variables.ts";
import { Inotify } from "../../watch/linux/inotify.ts";
import { Libc } from "../../watch/linux/libc.ts";
import { heapLimiter } from "./heap_limiter.ts";
import type { Plan } from "./options.ts";

const SHELL_CHECK_MS = 1000;

export async function run(plan: Plan, repository: Repository): Promise<Outcome> {
  const { syntax, allowsColour, pid, mailbox, folder } = plan;
  const ended = Promise.withResolvers<void>();
  const limitHeap = heapLimiter();
  const replies = new ReplyWriter();
  let lastReply = Promise.resolve();
  const reply: Reply = (request, state) => {
    const { settings } = request;
    const colour = allowsColour && !settings.NO_COLOR &&
      settings.TERM !== "dumb";
    const variables = promptVariables(state, { syntax, colour, setting: (name) => settings[name] });
    const line = encodeExact(replies.line(request, variables));
    lastReply = lastReply
      .then(() =>
        mailbox ? post(mailbox, line, syntax === "fish" ? pid : undefined) : writeAtOnce(line)
      )
      .then(limitHeap)
      .catch((error) =>
        error instanceof Deno.errors.BrokenPipe ? ended.resolve() : ended.reject(error)
      );
  };
  if (mailbox) post(mailbox, new Uint8Array(), undefined);
  if (pid) leaveTerminal();
  const libc = Libc.open();
  await using server = new PromptServer(new PromptStateCache(libc && new Inotify(libc)), reply);
  // The end of input is not enough: the shell does not hold its end of the pipe open.
  if (pid) {
    (libc?.untilExit(pid, repository.git.scope.signal) ?? pollUntilExit(pid)).then(ended.resolve);
  }
  const serve = async (): Promise<void> => {
    for await (const request of readRequests(standardInput())) server.accept(request);
    await lastReply;
  };
  try {
    await repository.git.scope.race(Promise.race([serve(), ended.promise]));
    return {};
  } finally {
    if (folder) removeFolder(folder);
  }
}

/**
 * In a session of its own, neither the server nor its gits get the signals of the user's keys, and
 * a terminal that is being closed does not ask whether to end it.
 */
function leaveTerminal(): void {
  openCLibrary({ setsid: { parameters: [], result: "i32" } })?.symbols.setsid();
}

async function pollUntilExit(pid: number): Promise<void> {
  while (signal(pid, 0)) await sleep(SHELL_CHECK_MS);
}

/** An asynchronous write has to wake a thread first, and the shell is waiting. */
async function writeAtOnce(line: Uint8Array): Promise<void> {
  for (let done = 0; done < line.length;) {
    done += await untilReady(() => Deno.stdout.writeSync(line.subarray(done)));
  }
}

/** fish and Nushell cannot read a pipe with a time limit, so they look at a file. */
function post(mailbox: string, line: Uint8Array, pid: number | undefined): void {
  Deno.writeFileSync(`${mailbox}/draft`, line);
  Deno.renameSync(`${mailbox}/draft`, `${mailbox}/reply`);
  // A program that has taken fish's place through `exec` ignores this signal.
  if (pid) signal(pid, "SIGURG");
}

/** By name, and not recursively: a wrong DIR must lose nothing else. */
function removeFolder(folder: string): void {
  for (const name of ["request", "draft", "reply", "error", ""]) {
    try {
      Deno.removeSync(`${folder}/${name}`);
    } catch {
      // It was not there, or the shell was quicker.
    }
  }
}

function signal(pid: number, name: Deno.Signal | 0): boolean {
  try {
    Deno.kill(pid, name);
    return true;
  } catch (error) {
    return !(error instanceof Deno.errors.NotFound);
  }
}
