// git's C-style quoting of names, in both directions.
import { decodeExact, encodeExact } from "../base/names.ts";
import { BadRecord } from "./malformed.ts";

const ESCAPED = '\x07\b\t\n\v\f\r"\\';
const LETTERS = 'abtnvfr"\\';
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

export function escapeCharacter(character: string): string {
  const letter = LETTERS[ESCAPED.indexOf(character)];
  if (letter) return `\\${letter}`;
  return Array.from(encodeExact(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`)
    .join("");
}

export interface QuoteOptions {
  /** `core.quotePath`: escape every byte beyond ASCII. */
  readonly nonAscii: boolean;
  /** Porcelain v1 also quotes a name that has a space. */
  readonly spaces: boolean;
}

export function quote(name: string, options: QuoteOptions): string {
  const special = options.nonAscii ? /[^ -~]|["\\]/gu : /[\0-\x1f\x7f"\\]/g;
  const escaped = name.replace(special, escapeCharacter);
  return escaped !== name || (options.spaces && name.includes(" ")) ? `"${escaped}"` : name;
}

export function unquote(field: string): string {
  if (!field.startsWith('"')) return field;
  const bytes = encodeExact(field);
  const name: number[] = [];
  let at = 1;
  for (let byte; (byte = bytes[at]) !== undefined && byte !== QUOTE; at++) {
    if (byte !== BACKSLASH) {
      name.push(byte);
      continue;
    }
    const escape = /^(?:[0-3][0-7]{2}|[abtnvfr"\\])/
      .exec(String.fromCharCode(...bytes.subarray(at + 1, at + 4)))?.[0];
    if (!escape) throw new BadRecord("a quoted name has an unknown escape");
    name.push(
      escape.length > 1 ? parseInt(escape, 8) : ESCAPED.charCodeAt(LETTERS.indexOf(escape)),
    );
    at += escape.length;
  }
  if (at !== bytes.length - 1) throw new BadRecord("a quoted name does not end with its quote");
  return decodeExact(Uint8Array.from(name));
}
