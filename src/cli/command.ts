// A command has three parts: a table of what may be typed, `plan`, which turns what was typed into
// what to do, and `run`, which does it.
import type { Repository } from "../git/repository/repository.ts";
import type { OptionTable, WordKind } from "./option_table.ts";
import type { CommonValues, OptionValues, WithValidMeanings } from "./option_values.ts";
import type { Outcome } from "./outcome.ts";

export interface CommandTable {
  /** Its name, then any alias. */
  readonly names: readonly [string, ...string[]];
  readonly summary: string;
  /** As help shows them. Absent: it takes none. */
  readonly operands?: string;
  readonly operandKind?: WordKind;
  /** Makes exactly one operand, from these, required. */
  readonly operandChoices?: readonly string[];
  readonly options: OptionTable;
  readonly examples: readonly (readonly [command: string, explanation: string])[];
  /** Ctrl-C at the shell is not meant for it. */
  readonly isResident?: boolean;
  /** On a terminal, Ctrl-C is the usual way to end it. */
  readonly isEndless?: boolean;
}

/** What was typed, once it has been checked against the table. */
export type Arguments<Table extends CommandTable> =
  & OptionValues<Table["options"]>
  & CommonValues
  & {
    readonly operands: Table extends { operandChoices: readonly (infer Choice)[] }
      ? readonly [Choice]
      : readonly string[];
  };

/** The part that is the same for every command. */
export type CommonArguments = CommonValues & { readonly operands: readonly string[] };

/** `commands` is for those that describe the others. */
type Run<Input> = (
  input: Input,
  repository: Repository,
  commands: readonly CommandTable[],
) => Promise<Outcome>;

export interface Command extends CommandTable {
  /** Takes the arguments that were parsed by this command's table. */
  readonly run: Run<CommonArguments>;
}

/** Keeps the names and choices of the table in its type. */
export function commandTable<const Table extends CommandTable>(
  table: Table & { readonly options: NoInfer<WithValidMeanings<Table["options"]>> },
): Table {
  return table;
}

export function defineCommand<Table extends CommandTable, Plan>(
  { TABLE, plan }: { TABLE: Table; plan: (args: Arguments<Table>) => Plan },
  load: () => Promise<{ run: Run<Plan> }>,
): Command {
  return {
    ...TABLE,
    async run(args, repository, commands) {
      const planned = plan(args as Arguments<Table>);
      return await (await load()).run(planned, repository, commands);
    },
  };
}
