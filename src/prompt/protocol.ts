// What a shell and its server say to each other. The shell assigns the values; it evaluates none.
//
//   request:  ID, WAIT_MS, DIRECTORY, NAME=VALUE..., then an empty field; each ends in NUL
//   reply:    one line of ID and NAME=VALUE..., separated by the unit separator (octal 037)
//
// A request gets at most two replies: one with GITGAUGE_STALE when half of the wait has passed,
// and the answer. A later request cancels them.
//
// bash reads a pipe a byte at a time. So it sends KEPT=ID for the last answer that it got in full,
// and the same answer again is cut down to ID and KEPT.
import { GitgaugeError } from "../base/errors.ts";
import { withoutRelativeEntries } from "../git/run/environment.ts";
import { Splitter } from "../porcelain/splitter.ts";
import type { StateQuery } from "./state_cache.ts";

export type Settings = Readonly<Record<string, string | undefined>>;

export interface Request extends StateQuery {
  readonly id: string;
  readonly settings: Settings;
}

const DEFAULT_MAX_AGE_MS = 30_000;
/** Where git takes the shell's present values, and not those that the server started with. */
const FOLLOWED = /^(?:GIT_\w+|HOME|PATH|XDG_CONFIG_HOME)$/;

export async function* readRequests(input: AsyncIterable<Uint8Array>): AsyncGenerator<Request> {
  const inherited = Object.keys(Deno.env.toObject()).filter((name) => FOLLOWED.test(name));
  const splitter = new Splitter("\0");
  let fields: string[] = [];
  for await (const chunk of input) {
    for (const field of [...splitter.split(chunk)].flat()) {
      if (field !== "" || fields.length < 3) {
        fields.push(field);
        continue;
      }
      yield parseRequest(fields, inherited);
      fields = [];
    }
  }
}

function parseRequest(
  [id = "", wait = "", cwd = "", ...pairs]: string[],
  inherited: string[],
): Request {
  if (!/^\d+$/.test(id) || !/^\d+$/.test(wait)) {
    throw new GitgaugeError(
      "malformed-input",
      "serve got no valid request; 'gitgauge init' sets a shell up to send them",
    );
  }
  const settings: Record<string, string> = {};
  const variables: Record<string, string | undefined> = {};
  for (const name of inherited) variables[name] = undefined;
  for (const pair of pairs) {
    const name = pair.slice(0, pair.indexOf("="));
    (FOLLOWED.test(name) ? variables : settings)[name] = pair.slice(name.length + 1);
  }
  Object.assign(variables, withoutRelativeEntries(variables.PATH));
  const maxAge = Number(
    /^\d+$/.exec(settings.GITGAUGE_MAX_AGE_MS ?? "")?.[0] ?? DEFAULT_MAX_AGE_MS,
  );
  return {
    id,
    wait: Number(wait),
    cwd,
    variables,
    key: JSON.stringify([cwd, variables]),
    maxAge,
    settings,
  };
}

type Variables = Readonly<Record<string, string | number | null | undefined>>;

/** No value can hold a separator: git forbids controls in refs, and messages have them escaped. */
export function assignedPairs(variables: Variables): string[] {
  return Object.entries(variables).flatMap(([name, value]) =>
    value === null || value === undefined ? [] : `${name}=${`${value}`.replace(/[\n\x1f]/g, "?")}`
  );
}

/** Writes the replies to one shell. */
export class ReplyWriter {
  #latest: { readonly id: string; readonly text: string } | undefined;

  line({ id, settings }: Request, variables: Variables): string {
    const text = assignedPairs(variables).map((pair) => `\x1f${pair}`).join("");
    const latest = this.#latest;
    if (latest?.text === text && latest.id === settings.KEPT) return `${id}\x1fKEPT\n`;
    if (!variables.GITGAUGE_STALE) this.#latest = { id, text };
    return `${id}${text}\n`;
  }
}
