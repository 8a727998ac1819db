import { encodeExact } from "../../base/names.ts";
import type { Git } from "../../git/git.ts";
import { Memory } from "../../prompt/memory.ts";
import { readRequests, replyLine } from "../../prompt/protocol.ts";
import { Server } from "../../prompt/server.ts";
import { Linux } from "../../prompt/watch/linux.ts";
import { Watcher } from "../../prompt/watch/watcher.ts";
import { promptVariables, type Reader } from "../../render/segment.ts";
import type { Arguments } from "../arguments.ts";
import { standardInput } from "../input.ts";
import { print } from "../output.ts";
import type { Outcome } from "../table.ts";

const SHELL_CHECK_MS = 1000;

export async function run(args: Arguments, git: Git): Promise<Outcome> {
  const [pid, mailbox] = [args.number("pid"), args.text("mailbox")];
  const reader = args.text<Reader>("shell") ?? "plain";
  const ended = Promise.withResolvers<void>();
  let sent = Promise.resolve();
  const send = (line: string): void => {
    sent = sent.then(() => mailbox ? post(mailbox, line, pid) : print([line])).catch(ended.reject);
  };
  const linux = Linux.open();
  await using server = new Server(
    new Memory(linux && new Watcher(linux)),
    ({ id, settings }, state) => {
      const colour = args.text("color") === "always" && !settings.NO_COLOR &&
        settings.TERM !== "dumb";
      send(replyLine(
        id,
        promptVariables(state, {
          reader,
          colour,
          setting: (name) => settings[name],
        }),
      ));
    },
  );
  // The end of input is not enough: the shell's children inherit its end of the pipe.
  const check = pid && setInterval(() => signal(pid, 0) || ended.resolve(), SHELL_CHECK_MS);
  const serve = async (): Promise<void> => {
    for await (const request of readRequests(standardInput())) server.accept(request);
  };
  try {
    await git.scope.race(Promise.race([serve(), ended.promise]));
    await sent;
    return {};
  } finally {
    clearInterval(check);
    if (mailbox) removeMailbox(mailbox);
  }
}

/** fish can neither keep a pipe open nor read with a time limit, so it looks at a file. */
function post(mailbox: string, line: string, pid: number | undefined): void {
  Deno.writeFileSync(`${mailbox}/draft`, encodeExact(line));
  Deno.renameSync(`${mailbox}/draft`, `${mailbox}/reply`);
  // A program that has taken fish's place through `exec` ignores this signal.
  if (pid) signal(pid, "SIGURG");
}

/** By name, and not recursively: a wrong DIR must lose nothing else. */
function removeMailbox(mailbox: string): void {
  for (const name of ["request", "draft", "reply", ""]) {
    try {
      Deno.removeSync(`${mailbox}/${name}`);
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
