// Stands in for @std/cli/unicode-width where JSR is out of reach.
import "./mark.ts";

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\p{Cc}\u1160-\u11ff]/u;
const EAST_ASIAN_WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const EMOJI = /(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u;

export function unicodeWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (ZERO_WIDTH.test(character)) continue;
    width += EAST_ASIAN_WIDE.test(character) || EMOJI.test(character) ? 2 : 1;
  }
  return width;
}
