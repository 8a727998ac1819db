// Stands in for @std/cli/parse-args where JSR is out of reach. It reads only the normal form
// that src/cli/arguments.ts produces: `--name=value`..., then `--` and the operands.
export function parseArgs(
  args: readonly string[],
  options: { string: string[]; collect: string[] },
): { _: (string | number)[]; [name: string]: unknown } {
  const end = args.indexOf("--");
  const values: Record<string, string | string[]> = {};
  for (const name of options.collect) values[name] = [];
  for (const arg of args.slice(0, end)) {
    const equals = arg.indexOf("=");
    const name = arg.slice(2, equals);
    const collected = values[name];
    if (Array.isArray(collected)) collected.push(arg.slice(equals + 1));
    else values[name] = arg.slice(equals + 1);
  }
  return { ...values, _: args.slice(end + 1) };
}
