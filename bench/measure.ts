// Runs commands side by side, and prints one line for each target.
import { run } from "../scripts/support.ts";

/** Where the programs and the repositories are built. */
export interface Bench {
  readonly directory: string;
  readonly gitgauge: string;
  readonly floor: string;
}

export interface Job {
  readonly command: readonly string[];
  readonly cwd: string;
  readonly env?: Record<string, string>;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

async function time({ command: [program, ...args], cwd, env }: Job): Promise<number> {
  const start = performance.now();
  const { success } = await new Deno.Command(program!, {
    args,
    cwd,
    env,
    stdout: "null",
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed`);
  return performance.now() - start;
}

/** Takes turns, so that a drift in the machine's speed hits both alike. The first turn warms up. */
export async function inTurns(
  turns: number,
  first: () => Promise<number>,
  second: () => Promise<number>,
): Promise<[number, number]> {
  const pairs: [number, number][] = [];
  for (let turn = 0; turn <= turns; turn++) pairs.push([await first(), await second()]);
  return medians(pairs.slice(1));
}

export function medians(pairs: readonly (readonly number[])[]): [number, number] {
  return [median(pairs.map((pair) => pair[0]!)), median(pairs.map((pair) => pair[1]!))];
}

export function wallTimes(turns: number, ours: Job, theirs: Job): Promise<[number, number]> {
  return inTurns(turns, () => time(ours), () => time(theirs));
}

/** `script` is a pipeline in which `$MEASURED` stands before the command to measure. */
export async function peakMegabytes(bench: Bench, script: string, cwd: string): Promise<number> {
  const line = `set -o pipefail; MEASURED="env time -f %M -o $0"; ${script}; cat "$0"`;
  return Number(await run("bash", ["-ec", line, `${bench.directory}/peak`], cwd)) / 1024;
}

export type Target = { readonly most: number } | { readonly least: number } | null;

export const misses: string[] = [];

function figure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

function print(name: string, figures: string, value: number, unit: string, target: Target): void {
  const isMet = !target || ("most" in target ? value <= target.most : value >= target.least);
  const bound = target && ("most" in target ? `≤ ${target.most}` : `≥ ${target.least}`);
  if (!isMet) misses.push(name);
  const verdict = bound ? `${(bound + unit).padEnd(9)} ${isMet ? "met" : "MISSED"}` : "";
  console.log(
    `${name.padEnd(62)} ${figures.padStart(20)} ${(figure(value) + unit).padStart(9)}  ${verdict}`,
  );
}

export function ratio(name: string, [a, b]: [number, number], unit: string, target: Target): void {
  print(name, `${figure(a)} / ${figure(b)} ${unit}`, a / b, "x", target);
}

export function amount(name: string, value: number, unit: string, target: Target): void {
  print(name, "", value, ` ${unit}`, target);
}
