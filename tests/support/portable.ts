// A sandbox that needs only Deno and git, so that it works on every system.
import { fileURLToPath } from "node:url";
import { IMPORT_MAP_FLAGS } from "./environment.ts";
import { applies, type Subject } from "./systems.ts";

export const MOD = new URL("../../mod.ts", import.meta.url).href;

/** The emulator is for a Deno that this machine cannot run by itself. */
export const DENO_RUN = [
  ...Deno.env.get("GITGAUGE_EMULATOR")?.split(" ") ?? [],
  ...[Deno.execPath(), "run", "-q", "--no-config", "--no-check"],
  ...IMPORT_MAP_FLAGS,
];
const executable = Deno.env.get("GITGAUGE_EXECUTABLE");
export const GITGAUGE = executable
  ? [executable]
  : [...DENO_RUN, "-A", fileURLToPath(new URL("../../src/main.ts", import.meta.url))];

export class PortableSandbox {
  readonly path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "gitgauge-" }))
    .replace(/^\\\\\?\\/, "").replaceAll("\\", "/");
  readonly repo = `${this.path}/repo`;
  readonly env = {
    // git before 2.32 ignores this variable, and finds the same file through XDG_CONFIG_HOME.
    GIT_CONFIG_GLOBAL: `${this.path}/git/config`,
    XDG_CONFIG_HOME: this.path,
    GITGAUGE_ASCII: "1",
  };

  /** A repository with one commit on main, of a.txt, b.txt and src/c.txt. */
  static async create() {
    const box = new PortableSandbox();
    box.write(
      "../git/config",
      "[user]\nname = A\nemail = a@example.com\n[maintenance]\nauto = false\n",
    );
    for (const name of ["a.txt", "b.txt", "src/c.txt"]) box.write(name, `${name}\n`);
    await box.git("init -q --initial-branch=main");
    await box.commit();
    return box;
  }

  write(name: string, text: string) {
    const url = `${this.repo}/${name}`.replace("/repo/../", "/");
    Deno.mkdirSync(url.replace(/\/[^/]*$/, ""), { recursive: true });
    Deno.writeTextFileSync(url, text);
  }

  spawn([program, ...args]: string[], options = {}) {
    const env = { ...this.env, ...options.env };
    return new Deno.Command(program, {
      args,
      cwd: this.repo,
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
      ...options,
      env,
    }).spawn();
  }

  async run(command: string[], options = {}) {
    const { code, stdout, stderr } = await this.spawn(command, options).output();
    const decoder = new TextDecoder();
    return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
  }

  async #succeed(command: string[], args: string | string[], options) {
    const { code, stdout, stderr } = await this.run([
      ...command,
      ...typeof args === "string" ? args.split(" ") : args,
    ], options);
    if (code !== 0) throw new Error(`exit code ${code} from ${args}\n${stdout}\n${stderr}`);
    return stdout;
  }

  git(args: string | string[]) {
    return this.#succeed(["git"], args, {});
  }

  async commit() {
    await this.git("add -A");
    await this.git(["commit", "-qm", crypto.randomUUID()]);
  }

  text(args: string | string[], options = {}) {
    return this.#succeed(GITGAUGE, args, options);
  }

  async json(args: string, options = {}) {
    return JSON.parse(await this.text(`${args} --json`, options));
  }

  async [Symbol.asyncDispose]() {
    // Windows keeps what a process that is still ending has open.
    await Deno.remove(this.path, { recursive: true }).catch(() => {});
  }
}

export function portableTest(
  name: string,
  body: (box: PortableSandbox) => unknown,
  subjects: Subject[] = [],
) {
  if (!applies(name, subjects)) return;
  Deno.test(name, async () => {
    await using box = await PortableSandbox.create();
    await body(box);
  });
}
