// Stands in for @std/cli/parse-args where JSR is out of reach. It reads only what
// src/cli/normal_form.ts produces: `--name`, `--no-name` and `--name=value`, then `--` and the rest.
import "./mark.ts";

interface ParseOptions {
  boolean: string[];
  negatable: string[];
  string: string[];
  collect: string[];
  default: Record<string, unknown>;
}

export function parseArgs(args: readonly string[], options: ParseOptions): Record<string, unknown> {
  const end = args.indexOf("--");
  const values: Record<string, unknown> = {};
  for (const arg of args.slice(0, end)) {
    const [, no, name = "", text = ""] = /^--(no-)?([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    if (!(no ? options.negatable : [...options.boolean, ...options.string]).includes(name)) {
      throw new Error(`the stand-in for parseArgs cannot read '${arg}'`);
    }
    const value = options.string.includes(name) ? text : !no;
    values[name] = options.collect.includes(name) ? [values[name] ?? [], value].flat() : value;
  }
  const absent = options.boolean.map((name) => [name, false]);
  return { ...Object.fromEntries(absent), ...options.default, ...values, _: args.slice(end + 1) };
}
