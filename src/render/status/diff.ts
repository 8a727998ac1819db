import { type Colour, type Display, printable } from "../text/style.ts";

const LINE_COLOURS: readonly (readonly [RegExp, Colour])[] = [
  [/^(?:diff --git |\+\+\+ |--- )/, "bold"],
  [/^@@/, "cyan"],
  [/^\+/, "green"],
  [/^-/, "red"],
];

/** In a pipe the patch stays exact. A terminal must not obey what a file holds. */
export function diffLines(title: string, patch: string, { paint, columns }: Display): string[] {
  if (patch === "") return [];
  const shown = (line: string): string =>
    columns === null ? line : line.split("\t").map(printable).join("\t");
  return ["", paint("heading", title)].concat(
    patch.split("\n").map((line) =>
      paint(LINE_COLOURS.find(([start]) => start.test(line))?.[1], shown(line))
    ),
  );
}
