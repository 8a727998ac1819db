import { TextLineStream } from "jsr:@std/streams@1.1.2/text-line-stream";
import { CHECKOUT } from "./environment.ts";
import type { Sandbox } from "./sandbox.ts";
import { Terminal } from "./terminal.ts";

export const INIT = {
  bash: 'eval "$(gitgauge init bash)"',
  zsh: 'eval "$(gitgauge init zsh)"',
  fish: "gitgauge init fish | source",
  nu: "source ~/init.nu",
};

/** Makes the prompt `<SEGMENT>`. */
export const SHOW_SEGMENT = {
  bash: "PS1='<${GITGAUGE_PROMPT}>'",
  zsh: "PROMPT='<${GITGAUGE_PROMPT}>'",
  fish: 'function fish_prompt; echo -n "<$GITGAUGE_PROMPT>"; end',
  nu: `$env.PROMPT_COMMAND = {|| $"<($env.GITGAUGE_PROMPT)>" }`,
};

/** Where each keeps its start-up code, and what keeps its screen free of all else. */
const START_UP = {
  bash: [".bashrc", ""],
  zsh: [".zshrc", ""],
  fish: [".config/fish/config.fish", "set fish_greeting; set fish_autosuggestion_enabled 0"],
  nu: [
    ".config/nushell/config.nu",
    `$env.config.show_banner = false; $env.config.show_hints = false
    $env.PROMPT_INDICATOR = ''; $env.PROMPT_COMMAND_RIGHT = ''`,
  ],
};

/** An interactive shell that has read `init`, unless `rc` does that itself, and then `rc`. */
export async function openShell(
  box: Sandbox,
  shell: string,
  rc: string,
  { hasInit = false, env = {} } = {},
) {
  const [file, quiet] = START_UP[shell];
  // Without that directory fish starts a program of its own in the background.
  await box.sh(
    `cd ../home; mkdir -p .local/share/fish/generated_completions; put "$(cat)" ${file}
    [ ${shell} != nu ] || gitgauge init nu >init.nu`,
    { input: [quiet, hasInit ? "" : INIT[shell], rc].join("\n") },
  );
  const settings = Object.entries({ ...PATIENT, ...env }).map((pair) => pair.join("="));
  return await Terminal.open(box, ["env", "-u", "XDG_CONFIG_HOME", ...settings, shell]);
}

/** Long enough that a busy machine gives no stale answer. */
export const PATIENT = { GITGAUGE_WAIT_MS: "60000" };

export function serversOf(box: Sandbox) {
  return box.processes().filter(({ command }) => command.includes(" serve --shell="));
}

/** A bash that has read `init` and the state builders, and is given one script after another. */
export class Session {
  readonly #child: Deno.ChildProcess;
  readonly #writer: WritableStreamDefaultWriter;
  readonly #lines: AsyncIterator<string>;

  constructor(readonly box: Sandbox, env = {}) {
    const loop = `exec 2>&1; . '${CHECKOUT}/fixtures/states.sh'; ${INIT.bash}
      while IFS= read -rd '' script; do eval "$script" </dev/null; echo; echo END; done`;
    this.#child = box.spawn(["bash", "-c", loop], { input: "", env: { ...PATIENT, ...env } });
    this.#writer = this.#child.stdin.getWriter();
    this.#lines = this.#child.stdout.pipeThrough(new TextDecoderStream())
      .pipeThrough(new TextLineStream()).values();
  }

  async run(script: string) {
    await this.#writer.write(new TextEncoder().encode(`${script}\0`));
    let output = "";
    for (let line; (line = (await this.#lines.next()).value) !== "END";) {
      if (line === undefined) throw new Error(`bash ended in: ${script}\n${output}`);
      output += `${line}\n`;
    }
    return output.trimEnd();
  }

  /** The segment, straight after `script`. */
  promptAfter(script: string) {
    return this.run(`{ ${script}\n} >/dev/null 2>&1; gitgauge_update; echo "$GITGAUGE_PROMPT"`);
  }

  async [Symbol.asyncDispose]() {
    await this.#writer.close();
    await Promise.all([this.#lines.return(), this.#child.stderr.cancel(), this.#child.status]);
  }
}
