import { quotePosix } from "../../src/base/shell_quote.ts";
import type { Sandbox } from "./sandbox.ts";
import { eventually } from "./test.ts";

/** A program on a real terminal: a tmux server of the sandbox's own. */
export class Terminal {
  private constructor(readonly box: Sandbox) {}

  static async open(box: Sandbox, command: string[], columns = 120) {
    const terminal = new Terminal(box);
    const line = `exec ${command.map(quotePosix).join(" ")}`;
    await terminal.#tmux("new-session", "-d", "-x", `${columns}`, "-y", "200", line);
    return terminal;
  }

  /** What a command leaves on the screen. */
  static async show(box: Sandbox, script: string, columns: number, ...flags: string[]) {
    const command = ["bash", "-c", `${script}; echo END; read`];
    await using terminal = await Terminal.open(box, command, columns);
    await terminal.waitFor(/^END$/m);
    return (await terminal.screen(...flags)).replace(/\n?[^\n]*END$/, "");
  }

  async #tmux(...args: string[]) {
    const socket = `${this.box.path}/tmux`;
    return (await this.box.run(["tmux", "-u", "-f", "/dev/null", "-S", socket, ...args])).stdout;
  }

  async screen(...flags: string[]) {
    return (await this.#tmux("capture-pane", "-p", ...flags)).trimEnd();
  }

  async waitFor(pattern: RegExp) {
    let screen = "";
    await eventually(`the screen matches ${pattern}`, async () => {
      return pattern.test(screen = await this.screen());
    }).catch((error) => Promise.reject(new Error(`${error.message}:\n${screen}`)));
    return screen;
  }

  async type(text: string) {
    await this.#tmux("send-keys", "-l", text);
  }

  async enter(line: string) {
    await this.type(line);
    await this.press("Enter");
  }

  async press(key: string) {
    await this.#tmux("send-keys", key);
  }

  /**
   * Ctrl-C at a prompt. bash shows the prompt a moment before it waits for keys, and a Ctrl-C in
   * between takes effect only on the next line, whose first letter it drops.
   */
  async cancelLine() {
    const state = ["ps", "-o", "state=", "-p", `${await this.pid()}`];
    await eventually(
      "the shell waits",
      async () => /^[SI]/.test((await this.box.run(state)).stdout),
    );
    const rows = async () => (await this.screen()).split("\n").length;
    const before = await rows();
    await this.press("C-c");
    await eventually("a new prompt is shown", async () => await rows() > before);
  }

  async pid() {
    return Number(await this.#tmux("display-message", "-p", "#{pane_pid}"));
  }

  async [Symbol.asyncDispose]() {
    await this.#tmux("kill-server");
    await Deno.remove(`${this.box.path}/tmux`).catch(() => {});
  }
}
