import { compile } from "../../scripts/executable.ts";
import { run } from "../../scripts/support.ts";
import { type Bench, inTurns, peakMegabytes, ratio } from "../measure.ts";
import { savedStatus } from "../repositories.ts";

const [FEW, MANY] = [200_000, 2_000_000];

/** Takes a megabyte, then rests. */
const SLOW_READER = "while [ $(head -c 1000000 | wc -c) -gt 0 ]; do sleep 0.02; done";

export async function parser(bench: Bench): Promise<void> {
  const [few, many] = [await savedStatus(bench, FEW), await savedStatus(bench, MANY)];
  const parsers = `${bench.directory}/parsers`;
  await compile("bench/programs/parsers.ts", parsers);
  const speed = (reader: string) => async (): Promise<number> => {
    const [ms, count] = (await run(parsers, [reader, many])).split(" ").map(Number);
    if (count !== MANY) throw new Error(`the ${reader} reader made ${count} entries`);
    return MANY / ms! / 1000;
  };
  for (const [name, reader] of [["parser", "batches"], ["parsePorcelain", "library"]] as const) {
    const speeds = await inTurns(5, speed(reader), speed("delimiter"));
    ratio(`${name} / DelimiterStream, entries`, speeds, "M/s", { least: 3 });
  }

  for (const [name, reader] of [["", "cat >/dev/null"], [", slow reader", SLOW_READER]]) {
    const peak = (input: string) => (): Promise<number> =>
      peakMegabytes(
        bench,
        `$MEASURED '${bench.gitgauge}' status --stdin --format=ndjson <'${input}' | ${reader}`,
        bench.directory,
      );
    const peaks = await inTurns(1, peak(many), peak(few));
    ratio(`--stdin ndjson memory, 2,000,000 / 200,000${name}`, peaks, "MB", { most: 1.5 });
  }
}
