// ./task picture: draws the pictures in docs/ from what gitgauge prints in a demonstration repository.
import { quotePosix } from "../src/base/shell_quote.ts";
import { CHECKOUT, run, task, withTemporaryDirectory } from "./support.ts";

const PICTURES: Readonly<Record<string, readonly string[]>> = {
  picture: ["gitgauge status", "gitgauge branch-status", "gitgauge ls"],
  prompt: [
    "git add -A",
    "git commit -qm 'Rename the store'",
    "git push -q",
    "git switch -q spike",
    "git rebase main >/dev/null 2>&1",
    "git rebase --abort",
    "",
  ],
};
const [CELL, LINE, MARGIN, COLUMNS] = [8.4, 19, 16, 84];
const WEIGHTS: Record<string, string> = { 1: ' font-weight="bold"', 2: ' fill-opacity="0.6"' };
const FILLS: Record<string, string> = {
  31: "#ff7b72",
  32: "#7ee787",
  33: "#e3b341",
  34: "#79c0ff",
  35: "#d2a8ff",
  36: "#56d4dd",
};

/** On a terminal of tmux's, because `ls` makes columns only there. */
async function capture(directory: string, commands: readonly string[]): Promise<string[]> {
  const [deno, checkout] = [Deno.execPath(), CHECKOUT].map(quotePosix);
  await Deno.writeTextFile(
    `${directory}/show.bash`,
    `gitgauge() { ${deno} run -qA $GITGAUGE_DENO_FLAGS ${checkout}/src/main.ts "$@"; }
    for command in ${commands.map(quotePosix).join(" ")}; do
      echo "app $(gitgauge prompt --color) $ $command"; eval "$command"
      [[ $command != gitgauge* ]] || echo
    done
    tmux wait-for -S shown; read`,
  );
  const script = `
    export SANDBOX=$PWD GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 LC_ALL=C.UTF-8
    export GIT_{AUTHOR,COMMITTER}_{NAME=A,EMAIL=a@example.com}
    unset NO_COLOR; export FORCE_HYPERLINK=0
    . ${checkout}/fixtures/states.sh; . ${checkout}/fixtures/demo.sh
    mkdir app; cd app; demo
    tmux -u -f /dev/null -S ../tmux new-session -d -x ${COLUMNS} -y 60 'bash ../show.bash' \\; \\
      wait-for shown \\; capture-pane -pe \\; kill-server`;
  return (await run("bash", ["-ec", script], directory)).trimEnd().split("\n");
}

/** Each word is placed by its column, so that the picture lines up in any monospace font. */
function drawLines(lines: readonly string[]): string[] {
  let [colour, weight] = ["", ""];
  return lines.map((line, row) => {
    let column = 0;
    let spans = "";
    for (const [text, codes] of line.matchAll(/\x1b\[([\d;]*)m| |[!-~]+|./gu)) {
      for (const code of codes?.split(";") ?? []) {
        if (code === "0") [colour, weight] = ["", ""];
        else if (/^3\d$/.test(code)) colour = FILLS[code] ? ` fill="${FILLS[code]}"` : "";
        else weight = WEIGHTS[code] ?? weight;
      }
      if (codes !== undefined) continue;
      const escaped = text.replace(/[&<]/g, (each) => `&#${each.charCodeAt(0)};`);
      const x = (MARGIN + column * CELL).toFixed(1);
      if (text !== " ") spans += `<tspan x="${x}"${colour}${weight}>${escaped}</tspan>`;
      column += text.length;
    }
    return spans && `<text y="${MARGIN + (row + 0.75) * LINE}">${spans}</text>\n`;
  });
}

async function draw(name: string, commands: readonly string[]): Promise<void> {
  const lines = await withTemporaryDirectory((directory) => capture(directory, commands));
  const size = `width="${COLUMNS * CELL + 2 * MARGIN}" height="${
    lines.length * LINE + 2 * MARGIN
  }"`;
  const font = `font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14"`;
  await Deno.writeTextFile(
    `${CHECKOUT}/docs/${name}.svg`,
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font} fill="#e6edf3">\n` +
      `<rect ${size} rx="8" fill="#0d1117"/>\n${drawLines(lines).join("")}</svg>\n`,
  );
}

await task("picture", async () => {
  for (const [name, commands] of Object.entries(PICTURES)) await draw(name, commands);
});
