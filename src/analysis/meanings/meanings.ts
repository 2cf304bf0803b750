import type { RootColumn } from '../../catalog/lineage';
import type { Meaning } from '../../catalog/meaning';
import type { Table } from '../../catalog/table';
import { kindOf, type Column } from '../../sql/types';
import { nameWords } from '../../text/words';
import { inferMeaning } from './infer-meaning';

const SHARE = /\b(share|percent|percentage|pct|growth|rate|margin|proportion)\b/;

function ownMeaning(table: Table, column: Column): Meaning {
  const corrected =
    table.corrections && Object.hasOwn(table.corrections, column.name) ? table.corrections[column.name] : undefined;
  // A correction cannot make a measure of what is no longer a number.
  return corrected && (corrected.role !== 'measure' || kindOf(column.type) === 'number')
    ? corrected
    : inferMeaning(table, column);
}

/** What a column means: as the user says, or else as it came from its tables, or else as it looks. */
export function meaningOf(tables: Table[], table: Table, column: Column): Meaning {
  const own = ownMeaning(table, column);
  if (!('lineage' in table) || table.lineage.trace === 'unknown' || own === table.corrections?.[column.name])
    return own;
  const ofRoot = ({ tableId, column: name }: RootColumn) => {
    const root = tables.find(({ id }) => id === tableId);
    const found = root?.columns.find((other) => other.name === name);
    return root && found && meaningOf(tables, root, found);
  };
  const { from, copied, unit } =
    table.lineage.trace.columns[table.columns.findIndex(({ name }) => name === column.name)]!;
  const sources = copied ? from.map(ofRoot) : [];
  const [first] = sources;
  if (first)
    return sources.every((other) => JSON.stringify(other?.unit) === JSON.stringify(first.unit))
      ? first
      : { ...first, unit: undefined };
  if (own.role !== 'measure' || !unit) return own;

  const unitsOf = (columns: RootColumn[]) => columns.flatMap((root) => ofRoot(root)?.unit ?? []);
  const [times, per] = [unitsOf(unit.times), unitsOf(unit.per)];
  const isShare =
    column.type === 'DOUBLE' &&
    SHARE.test(nameWords(column.name).join(' ')) &&
    times.length === per.length &&
    unit.times.length === unit.per.length;
  if (isShare) return { role: 'measure', combine: 'average', unit: { kind: 'percent' } };
  // A discount of a price is money.
  const [kept, another] = times.length > 1 ? times.filter((one) => one.kind !== 'percent' || one.whole) : times;
  return { ...own, direction: undefined, unit: kept && !another && !per.length ? kept : own.unit };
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
