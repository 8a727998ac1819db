// The status for people: redrawn in place on a terminal, and one after another in a pipe.
import { concatBytes, decodeExact, encodeExact } from "../../base/names.ts";
import { IS_WINDOWS } from "../../base/paths.ts";
import { displayFor, statusScope, viewSettings } from "../../cli/display.ts";
import { print } from "../../cli/output.ts";
import type { Repository } from "../../git/repository/repository.ts";
import { printAll } from "../../render/printer.ts";
import { humanPrinter } from "../../render/status/for_people.ts";
import { fold } from "../../render/text/layout.ts";
import type { StatusReport } from "../../status/report.ts";
import { hasKeyboard, takeKeys, untilQuitKey } from "./keyboard.ts";
import type { Plan } from "./options.ts";

/** The alternate screen, with wrapping turned off: a wrapped line would push the top one out. */
const [ENTER, LEAVE] = ["\x1b[?1049h\x1b[?7l", "\x1b[?7h\x1b[?1049l"];
const [HOME, CLEAR_LINE, CLEAR_BELOW] = ["\x1b[H", "\x1b[K", "\x1b[J"];

export interface LiveView extends AsyncDisposable {
  show(report: StatusReport): Promise<void>;
  /** Ends when the user quits. */
  readonly quit?: Promise<void>;
}

export async function openLiveView(
  { reading, fitsScreen, showsAllSubmodules, color }: Plan,
  repository: Repository,
): Promise<LiveView> {
  const [workTree, config] = await Promise.all([
    repository.workTree(),
    viewSettings(repository),
  ]);
  const prefix = config.flag("status.relativepaths") === false ? "" : workTree.prefix;
  const render = (report: StatusReport): string => {
    const printer = humanPrinter(displayFor(color, config), {
      prefix,
      fitsScreen,
      showsAllSubmodules,
      isUpstreamUntracked: () => reading.aheadBehind !== false,
      ...statusScope(reading, config),
    });
    const chunks = printAll(printer, report.entries, report);
    return decodeExact(
      concatBytes(chunks.map((each) => typeof each === "string" ? encodeExact(each) : each)),
    );
  };
  let last: StatusReport | undefined;
  if (!Deno.stdout.isTerminal()) {
    return {
      show: (report) => print([last ? "\n" : "", render(last = report)]),
      [Symbol.asyncDispose]: () => Promise.resolve(),
    };
  }

  const readsKeys = hasKeyboard();
  const takeTerminal = (isTaken: boolean): Promise<void> => {
    if (readsKeys && hasKeyboard()) takeKeys(isTaken);
    return print([isTaken ? ENTER : LEAVE]);
  };
  let drawing = takeTerminal(true);
  const draw = (): Promise<void> =>
    drawing = drawing.then(() => {
      if (!last) return;
      const size = Deno.consoleSize();
      const [rows, columns] = [size.rows || 24, size.columns || 80];
      const lines = render(last).trimEnd().split("\n").flatMap((line) => fold(line, columns));
      if (lines.length > rows) {
        lines.splice(rows - 1, Infinity, `… ${lines.length - rows + 1} more lines`);
      }
      return print([
        HOME,
        lines.map((line) => CLEAR_LINE + line).join("\n"),
        CLEAR_BELOW,
      ]);
    });
  // Ctrl-Z must give the shell its screen back. The last step goes on when the job is continued.
  const suspend = (): void => {
    drawing = drawing.then(() => takeTerminal(false))
      .then(() => Deno.kill(Deno.pid, "SIGSTOP"))
      .then(() => takeTerminal(true));
    draw();
  };
  const listeners = new Map<Deno.Signal, () => void>(IS_WINDOWS ? [] : [["SIGWINCH", draw]]);
  const maySignal = Deno.permissions.querySync({ name: "run" }).state === "granted";
  if (!IS_WINDOWS && maySignal) listeners.set("SIGTSTP", suspend);
  listeners.forEach((listener, signal) => Deno.addSignalListener(signal, listener));
  return {
    quit: readsKeys ? untilQuitKey() : undefined,
    show(report) {
      last = report;
      return draw();
    },
    async [Symbol.asyncDispose]() {
      listeners.forEach((listener, signal) => Deno.removeSignalListener(signal, listener));
      await drawing.then(() => takeTerminal(false)).catch(() => {});
    },
  };
}
