// Names are bytes. Inside gitgauge a name is an "exact" string: valid UTF-8 is decoded, and any
// other byte B is the lone surrogate U+DC00+B, which no valid text contains. Reports carry the
// public form instead: a well-formed string, and the bytes as base64 when that string is lossy.

const encoder = new TextEncoder();
const lossyDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

const RAW_BYTE_BASE = 0xdc00;

export function decodeExact(bytes: Uint8Array): string {
  // A decoder with `fatal` set is several times slower.
  const text = lossyDecoder.decode(bytes);
  return text.includes("\ufffd") ? decodeAroundRawBytes(bytes) : text;
}

function decodeAroundRawBytes(bytes: Uint8Array): string {
  let text = "";
  let start = 0;
  for (let at = 0, lead; (lead = bytes[at]) !== undefined;) {
    const length = sequenceLength(lead, bytes, at);
    if (length === 0) {
      text += lossyDecoder.decode(bytes.subarray(start, at));
      text += String.fromCharCode(RAW_BYTE_BASE + lead);
      start = at + 1;
    }
    at += length || 1;
  }
  return text + lossyDecoder.decode(bytes.subarray(start));
}

/** The length of the valid UTF-8 sequence that starts with `lead` at `at`, or 0. */
function sequenceLength(lead: number, bytes: Uint8Array, at: number): number {
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // These bounds on the second byte rule out overlong forms, surrogates and code points too high.
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  const second = bytes[at + 1] ?? 0;
  if (second < low || second > high) return 0;
  for (let i = 2; i < length; i++) if (((bytes[at + i] ?? 0) & 0xc0) !== 0x80) return 0;
  return length;
}

export function encodeExact(text: string): Uint8Array {
  if (text.isWellFormed()) return encoder.encode(text);
  return concatBytes(
    text.split(/([\udc80-\udcff])/u).map((part, index) =>
      index % 2 ? Uint8Array.of(part.charCodeAt(0) - RAW_BYTE_BASE) : encoder.encode(part)
    ),
  );
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts[0] && parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function toBase64(exact: string): string {
  return encodeExact(exact).toBase64();
}

/** An exact string as well-formed text, with U+FFFD for its raw bytes. */
export function toLossyText(exact: string): string {
  return exact.isWellFormed() ? exact : lossyDecoder.decode(encodeExact(exact));
}

export type NameFields<Key extends string, Value = string> =
  & { [K in Key]: Value }
  & { [K in `${Key}Base64`]?: string };

/** The public form of a name: `{ path }`, or `{ path, pathBase64 }`. */
export function nameFields<Key extends string, Value extends string | null>(
  key: Key,
  exact: Value,
): NameFields<Key, Value> {
  const fields = exact === null || exact.isWellFormed()
    ? { [key]: exact }
    : { [key]: toLossyText(exact), [`${key}Base64`]: toBase64(exact) };
  return fields as NameFields<Key, Value>;
}

/** The way back from the public form. */
export function exactName<Text extends string | null | undefined>(
  text: Text,
  base64: string | undefined,
): string | Text {
  return base64 === undefined ? text : decodeExact(Uint8Array.fromBase64(base64));
}

export function exactPath(entry: NameFields<"path">): string {
  return exactName(entry.path, entry.pathBase64);
}

/** Byte order, as git sorts. */
export function compareNames(a: string, b: string): number {
  // UTF-16 order is byte order unless both names go beyond ASCII.
  if (/[^\0-\x7f]/.test(a) && /[^\0-\x7f]/.test(b)) {
    const [left, right] = [encodeExact(a), encodeExact(b)];
    const at = left.findIndex((byte, index) => byte !== right[index]);
    const byte = left[at];
    return byte === undefined ? left.length - right.length : byte - (right[at] ?? -1);
  }
  return a < b ? -1 : a > b ? 1 : 0;
}
