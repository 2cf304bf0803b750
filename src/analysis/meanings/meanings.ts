import type { Meaning } from '../../catalog/meaning';
import type { RootColumn } from '../../catalog/records/lineage';
import type { ColumnOrigin } from '../../catalog/records/tidying';
import type { Table } from '../../catalog/table';
import { originOf, untidied } from '../../catalog/tidying';
import { kindOf, type Column } from '../../sql/types';
import type { Unit } from '../../text/units';
import { nameWords } from '../../text/words';
import { inferMeaning } from './infer-meaning';

const SHARE = /\b(share|percent|percentage|pct|growth|rate|margin|proportion)\b/;

/** The user's word on a column, under its name or one that it had before a tidy step. */
function correctionOf(table: Table, column: Column): Meaning | undefined {
  const { corrections = {} } = table;
  const same = originOf(table, column.name)?.same;
  const name = [column.name, same?.tableId === table.id && same.column].find(
    (one) => one && Object.hasOwn(corrections, one),
  );
  const corrected = name ? corrections[name] : undefined;
  // A correction cannot make a measure of what is no longer a number.
  return corrected?.role !== 'measure' || kindOf(column.type) === 'number' ? corrected : undefined;
}

/** The unit of a product, if it has one. A discount of a price is money. */
function unitOfProduct(times: Unit[], per: Unit[]): Unit | undefined {
  const [kept, another] = times.length > 1 ? times.filter((one) => one.kind !== 'percent' || one.whole) : times;
  return another || per.length ? undefined : kept;
}

/** A tidied column is judged by its present name and values, and takes its unit from what it was made of. */
function tidiedMeaning(tables: Table[], table: Table, column: Column, { same, unit }: ColumnOrigin): Meaning {
  const ofRoot = ({ tableId, column: name }: RootColumn) => {
    const root = tableId === table.id ? untidied(table) : tables.find(({ id }) => id === tableId);
    const found = root?.columns.find((other) => other.name === name);
    return root && found && meaningOf(tables, root, found);
  };
  const unitsOf = (columns: RootColumn[] = []) => columns.flatMap((root) => ofRoot(root)?.unit ?? []);
  const own = inferMeaning(table, column, unitOfProduct(unitsOf(unit?.times), unitsOf(unit?.per)));
  const lookedUp = same && same.tableId !== table.id ? ofRoot(same) : undefined;
  return lookedUp?.role === 'measure' ? { ...lookedUp, placeholders: own.placeholders } : own;
}

/** What a column means: as the user says, or else as it came from its tables, or else as it looks. */
export function meaningOf(tables: Table[], table: Table, column: Column): Meaning {
  const [corrected, origin] = [correctionOf(table, column), originOf(table, column.name)];
  if (corrected) return corrected;
  if (origin) return tidiedMeaning(tables, table, column, origin);
  const own = { ...inferMeaning(table, column) };
  if (!('lineage' in table) || table.lineage.trace === 'unknown') return own;
  const ofRoot = ({ tableId, column: name }: RootColumn) => {
    const root = tables.find(({ id }) => id === tableId);
    const found = root?.columns.find((other) => other.name === name);
    return root && found && meaningOf(tables, root, found);
  };
  const { from, copied, unit, addsUp } =
    table.lineage.trace.columns[table.columns.findIndex(({ name }) => name === column.name)]!;
  const sources = copied ? from.map(ofRoot) : [];
  const [first] = sources;
  if (first)
    return sources.every((other) => JSON.stringify(other?.unit) === JSON.stringify(first.unit))
      ? first
      : { ...first, unit: undefined };
  if (addsUp === false && own.combine === 'sum') own.combine = undefined;
  if (own.role !== 'measure' || !unit) return own;

  const unitsOf = (columns: RootColumn[]) => columns.flatMap((root) => ofRoot(root)?.unit ?? []);
  const [times, per] = [unitsOf(unit.times), unitsOf(unit.per)];
  const isShare =
    column.type === 'DOUBLE' &&
    SHARE.test(nameWords(column.name).join(' ')) &&
    times.length === per.length &&
    unit.times.length === unit.per.length;
  if (isShare) return { role: 'measure', combine: 'average', unit: { kind: 'percent' } };
  return { ...own, direction: undefined, unit: unitOfProduct(times, per) ?? own.unit };
}

const CURRENCY_NAMES: Record<string, string> = { $: 'Dollars', '£': 'Pounds', '€': 'Euros', '¥': 'Yen', '₹': 'Rupees' };
const OTHER_TYPES: [RegExp, string][] = [
  [/\]$/, 'List'],
  [/^STRUCT/, 'Fields'],
  [/^TIME/, 'Time of day'],
  [/^INTERVAL/, 'Duration'],
  [/^UUID/, 'ID'],
];
export const ROLE_NAMES: Record<Meaning['role'], string> = {
  identifier: 'ID',
  name: 'Name',
  category: 'Category',
  text: 'Text',
  flag: 'Yes or no',
  time: 'Date',
  measure: 'Number',
  other: 'Other',
};

/** A meaning in a word or two, for the sidebar. */
export function meaningInWords({ role, unit, combine, direction }: Meaning, { type }: Column): string {
  if (role === 'time' && kindOf(type) === 'number') return 'Year';
  if (type.startsWith('TIMESTAMP')) return 'Date and time';
  if (role === 'other') return OTHER_TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? 'Other';
  if (role !== 'measure') return ROLE_NAMES[role];
  if (direction) return { signed: 'Money in and out', in: 'Money in', out: 'Money out' }[direction];
  if (combine === 'latest') return 'Balance';
  if (unit?.kind === 'currency') return CURRENCY_NAMES[unit.symbol] ?? unit.symbol;
  if (unit) return unit.kind === 'percent' ? 'Percent' : unit.label;
  return combine === 'sum' ? 'Amount' : 'Number';
}
