// The types that an option table gives to what was typed.
import type { COMMON_OPTIONS, OptionTable } from "./option_table.ts";

/** A field for each option. It is `undefined` if the option was not given. */
export type OptionValues<Table extends OptionTable> = {
  readonly [Name in keyof Table as FieldName<Name, Table[Name]>]?: Field<Table[Name]>;
};

export type CommonValues = OptionValues<typeof COMMON_OPTIONS>;

/** A table fits this only if each `means` gives possible values to options that it has. */
export type WithValidMeanings<Table extends OptionTable> = {
  readonly [Name in keyof Table]: Table[Name] extends { means: infer Means }
    ? { means: ValidMeaning<MeaningOf<Means>, OptionValues<Table> & CommonValues> }
    : unknown;
};

type ValidMeaning<Meaning, Values> = {
  readonly [Name in keyof Meaning]: Name extends keyof Values ? Values[Name] : never;
} extends infer Valid ? Valid | ((value: string) => Valid)
  : never;

type MeaningOf<Means> = Means extends (value: string) => infer Meaning ? Meaning : Means;

type FieldName<Name, Spec> = Spec extends { means: infer Means } ? Name & keyof MeaningOf<Means>
  : Name;

type Field<Spec> = Spec extends { means: unknown } ? boolean
  : Spec extends { value: { isList: true } | { isRepeatable: true } }
    ? readonly Single<Spec["value"]>[]
  : Spec extends { value: infer Value } ? Single<Value>
  : Spec extends { isCounted: true } ? number
  : boolean;

type Single<Value> = Value extends { choices: readonly (infer Choice)[] }
  ? Choice | (Value extends { implied: infer Implied } ? Implied : never)
  : Value extends { pattern: { isNumber: true } } ? number
  : string;
