// The code that `gitgauge init` prints: a script of shell/, with its @BLANKS@ filled in.
import { quoteFish, quoteNu, quotePosix } from "../base/shell_quote.ts";

export interface ScriptBlanks {
  /** The words that run this very gitgauge. */
  readonly command: readonly [program: string, ...args: string[]];
  /** The names of the variables that an answer sets, and of those that it depends on. */
  readonly variables: readonly string[];
  readonly settings: readonly string[];
}

export async function initScript(shell: string, blanks: ScriptBlanks): Promise<string> {
  const filled = async (name: string, quote: (text: string) => string): Promise<string> => {
    const values: Record<string, string> = {
      PROGRAM: quote(blanks.command[0]),
      COMMAND: blanks.command.map(quote).join(" "),
      VARIABLES: blanks.variables.join(" "),
      SETTINGS: blanks.settings.join(" "),
      SETTING_PAIRS: blanks.settings.map((each) => `"${each}=\${${each}-}"`).join(" "),
      LAUNCH: name === "launch.sh" ? "" : quote(await filled("launch.sh", quotePosix)),
    };
    return (await readScript(name)).replace(
      /@([A-Z_]+)@/g,
      (blank, name: string) => values[name] ?? blank,
    );
  };
  if (shell === "fish") return await filled("init.fish", quoteFish);
  if (shell === "nu") return await filled("init.nu", quoteNu);
  if (shell === "zsh") {
    // In quotes, so that it is parsed with zsh's own options. With `sh_glob` it could not be.
    return `# gitgauge for zsh: eval "$(gitgauge init zsh)"
() {
  emulate -L zsh
  eval ${quotePosix(await filled("init.zsh", quotePosix))}
}
`;
  }
  // In quotes, because bash 3.2 could not even parse the script that it does not run.
  const [usual, serverless] = await Promise.all(
    ["init.bash", "init_serverless.bash"].map(async (name) =>
      quotePosix(await filled(name, quotePosix))
    ),
  );
  return `# gitgauge for bash: eval "$(gitgauge init bash)"
_gitgauge_program=${quotePosix(blanks.command[0])}
case \${BASH_VERSION-}:\${OSTYPE-} in
[123].* | 4.[0-3].* | *:msys* | *:cygwin*) eval ${serverless} ;;
*) eval ${usual} ;;
esac
`;
}

/** It holds nothing of this version of gitgauge, so it can be saved once and for all. */
export async function loaderScript(shell: "bash" | "zsh"): Promise<string> {
  return (await readScript("loader.sh")).replaceAll("@SHELL@", shell);
}

/** From the disk or the executable; or, when gitgauge is run from a URL, from beside that. */
async function readScript(name: string): Promise<string> {
  const url = new URL(`./shell/${name}`, import.meta.url);
  if (url.protocol === "file:") return await Deno.readTextFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return await response.text();
}
