import type { Migration, StoredChange } from './migration';

interface Named {
  name: string;
  type: string;
}

interface OldSource {
  options: Record<string, unknown>;
  report: { used: Record<string, unknown>; notices: { text: string; look?: boolean }[] };
}

interface OldTable {
  createdAt: number;
  columns: Named[];
  source?: OldSource;
  tidy?: {
    base: { columns: Named[] };
    steps: { kind: string; columns?: unknown }[];
    outcomes: { columns: Named[] }[];
  };
}

/** Version 2 kept one date order and one decimal mark for a file, and flagged a notice where it had guessed. */
function conventionsOf({ options, report: { used, notices } }: OldSource, columns: Named[]) {
  const kinds = [
    { key: 'dateOrder', types: /^(DATE|TIMESTAMP)/, guess: /could be read either way/ },
    { key: 'decimalMark', types: /INT$|^(DECIMAL|DOUBLE)/, guess: /with a decimal (point|comma)\.$/ },
  ];
  const entries = kinds.flatMap(({ key, types, guess }) => {
    const value = options[key] ?? used[key];
    const proved = key in options || !notices.some(({ text }) => guess.test(text));
    return value
      ? columns.filter(({ type }) => types.test(type)).map(({ name }) => [name, { [key]: value, proved }])
      : [];
  });
  return Object.fromEntries(entries) as object;
}

/** A step that turns named columns into rows now knows which others were there, so that it can tell a new one. */
function withColumnsLeft(tidy: NonNullable<OldTable['tidy']>) {
  const steps = tidy.steps.map((step, i) => {
    const chosen = step.columns;
    if (step.kind !== 'unpivot' || !Array.isArray(chosen)) return step;
    const given = tidy.outcomes[i]?.columns ?? [];
    return { ...step, left: given.map(({ name }) => name).filter((name) => !chosen.includes(name)) };
  });
  return { ...tidy, steps };
}

function converted({ source, tidy, ...rest }: OldTable): object {
  const table = { ...rest, ...(tidy && { tidy: withColumnsLeft(tidy) }) };
  if (!source) return table;
  const conventions = conventionsOf(source, (tidy?.base ?? rest).columns);
  return { ...table, sources: [{ ...source, readAt: rest.createdAt, report: { ...source.report, conventions } }] };
}

/** A table's one source becomes a list of them, and file handles get a store. Readings only gain optional parts. */
export const toVersion3: Migration = {
  newStores: ['handles'],
  reads: ['tables'],
  convert: ({ tables = [] }) =>
    (tables as [string, OldTable][])
      .filter(([, { source, tidy }]) => source ?? tidy)
      .map(([key, table]): StoredChange => ['tables', key, converted(table)]),
};
