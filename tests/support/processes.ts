// The processes that are running, by their environment.
export interface Process {
  readonly pid: number;
  readonly command: string;
}

/** `variable` is `NAME=VALUE`. */
export function processesWith(variable: string): Process[] {
  return Deno.build.os === "linux" ? fromProc(variable) : fromPs(variable);
}

function fromProc(variable: string) {
  return [...Deno.readDirSync("/proc")].flatMap(({ name }) => {
    try {
      const read = (file) => Deno.readTextFileSync(`/proc/${Number(name)}/${file}`);
      if (!read("environ").includes(`${variable}\0`)) return [];
      return { pid: Number(name), command: read("cmdline").replaceAll("\0", " ") };
    } catch {
      return [];
    }
  });
}

/** macOS's ps prints the environment after the command. */
function fromPs(variable: string) {
  const args = ["-AEww", "-o", "pid=", "-o", "command="];
  const lines = new TextDecoder().decode(new Deno.Command("ps", { args }).outputSync().stdout);
  return lines.matchAll(/^ *(\d+) (.*)/gm).toArray()
    .filter(([, , command]) => `${command} `.includes(` ${variable} `))
    .map(([, pid, command]) => ({
      pid: Number(pid),
      command: command.replace(/ [A-Z_]+=.*/, " "),
    }));
}
