// Colours as git's configuration spells them, such as `bold red #202020`.

const NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const ATTRIBUTES: Readonly<Record<string, { on: number; off: number; tmux: string }>> = {
  bold: { on: 1, off: 22, tmux: "bold" },
  dim: { on: 2, off: 22, tmux: "dim" },
  italic: { on: 3, off: 23, tmux: "italics" },
  ul: { on: 4, off: 24, tmux: "underscore" },
  blink: { on: 5, off: 25, tmux: "blink" },
  reverse: { on: 7, off: 27, tmux: "reverse" },
  strike: { on: 9, off: 29, tmux: "strikethrough" },
};

export const COLOUR_WORDS: readonly string[] = [
  ...NAMES,
  ...NAMES.map((name) => `bright${name}`),
  ...Object.keys(ATTRIBUTES),
  "normal",
  "default",
  "reset",
];

export interface TextStyle {
  /** The parameters of the escape sequence; empty for no style. */
  readonly ansi: string;
  readonly tmux: string;
}

/** Gives the first word that is wrong, if one is. The second colour is the background. */
export function parseGitColour(words: readonly string[]): TextStyle | { wrong: string } {
  const parts: TextStyle[] = [];
  let colours = 0;
  for (const word of words) {
    const [, no, name = ""] = /^(no-?(?!rmal))?(.*)$/s.exec(word.toLowerCase()) ?? [];
    const attribute = Object.hasOwn(ATTRIBUTES, name) ? ATTRIBUTES[name] : undefined;
    const part = attribute
      ? { ansi: `${no ? attribute.off : attribute.on}`, tmux: (no ? "no" : "") + attribute.tmux }
      : word === "reset"
      ? { ansi: "0", tmux: "default" }
      : !no && colours < 2 && parseColour(name, colours++ === 1);
    if (!part) return { wrong: word };
    if (part.ansi) parts.push(part);
  }
  return {
    ansi: parts.map(({ ansi }) => ansi).join(";"),
    tmux: parts.map(({ tmux }) => tmux).join(),
  };
}

function parseColour(word: string, isBackground: boolean): TextStyle | undefined {
  const base = isBackground ? 40 : 30;
  const style = (ansi: string | number, tmux = word): TextStyle => ({
    ansi: `${ansi}`,
    tmux: `${isBackground ? "bg" : "fg"}=${tmux}`,
  });
  if (word === "normal" || word === "-1") return { ansi: "", tmux: "" };
  if (word === "default") return style(base + 9);
  const index = NAMES.indexOf(word.replace(/^bright/, ""));
  if (index !== -1) return style(base + index + (word.startsWith("bright") ? 60 : 0));
  if (/^\d+$/.test(word) && Number(word) < 256) {
    return style(`${base + 8};5;${Number(word)}`, `colour${Number(word)}`);
  }
  const hex = /^#([0-9a-f]{3})$/.exec(word)?.[1]?.replace(/./g, "$&$&") ??
    /^#([0-9a-f]{6})$/.exec(word)?.[1];
  if (hex) return style(`${base + 8};2;${Uint8Array.fromHex(hex).join(";")}`, `#${hex}`);
}
