import { tableKeys } from '../../catalog/keys';
import type { LookupKey, StepOf, TidyStep } from '../../catalog/records/tidying';
import { shapeOf } from '../../catalog/shape';
import type { DataTable, Table } from '../../catalog/table';
import { periodsToRows } from '../../prepare/tidy/periods-across';
import { findByName, freeName, sameName } from '../../sql/names';
import { isInteger, kindOf, type Column } from '../../sql/types';
import { capitalised } from '../../text/wording';

/** The key that joins two tables by their values, whichever points at the other. */
function joinedBy(table: Table, other: Table): LookupKey[] {
  const linkOf = (from: Table, to: Table) =>
    tableKeys(from).foreignKeys.find(({ tableId, status }) => tableId === to.id && status !== 'rejected');
  const [out, back] = [linkOf(table, other), linkOf(other, table)];
  const [own = [], theirs = []] = out ? [out.columns, out.references] : [back?.references, back?.columns];
  return own.map((name, i) => ({ own: name, theirs: theirs[i] ?? '' }));
}

/** The keys that two tables probably match on: a join key, or else namesakes and a date in each. */
export function likelyKeys(table: Table, columns: Column[], other: Table, column?: string): LookupKey[] {
  const joined = joinedBy(table, other);
  if (joined.length && joined.every(({ own }) => findByName(columns, own))) return joined;
  const isDate = ({ type }: Column) => kindOf(type) === 'date';
  const isKey = ({ name, type }: Column) =>
    type === 'VARCHAR' || (isInteger(type) && /(id|no|code|number|year)$/i.test(name));
  const keys: LookupKey[] = columns.filter(isKey).flatMap(({ name }) => {
    const theirs = findByName(other.columns, name);
    return theirs ? { own: name, theirs: theirs.name } : [];
  });
  const [own, theirs] = [columns.find(isDate), other.columns.find(isDate)];
  if (own && theirs && /month|period/i.test(own.name + theirs.name))
    return [...keys.slice(0, 2), { own: own.name, theirs: theirs.name, by: 'month' }];
  const first = findByName(columns, column ?? '') ?? columns[0];
  const alike = other.columns.find(({ type }) => kindOf(type) === kindOf(first?.type ?? '')) ?? other.columns[0];
  return keys.length ? keys.slice(0, 1) : [{ own: first?.name ?? '', theirs: alike?.name ?? '' }];
}

export function lookupIn(table: Table, other: Table, columns: Column[], column?: string): StepOf<'lookup'> {
  const keys = likelyKeys(table, columns, other, column);
  const rest = other.columns.filter(({ name }) => !keys.some(({ theirs }) => theirs === name));
  const amount = rest.findLast(({ type }) => kindOf(type) === 'number');
  const sum = Boolean(
    amount && (keys.some(({ by }) => by) || tableKeys(other).foreignKeys.some(({ tableId }) => tableId === table.id)),
  );
  return {
    kind: 'lookup',
    tableId: other.id,
    keys,
    sum,
    as: sum
      ? freeName(
          capitalised(other.name),
          columns.map(({ name }) => name),
        )
      : undefined,
    columns: (sum ? [amount!] : rest.slice(0, 1)).map(({ name }) => name),
  };
}

/** The table that shares the most column names with this one, without being an export of the same thing. */
function likelyOther(table: DataTable, others: DataTable[]): DataTable | undefined {
  const shared = (other: Table) => table.columns.filter(({ name }) => findByName(other.columns, name)).length;
  const worth = (other: Table) =>
    shared(other) === table.columns.length
      ? -1
      : joinedBy(table, other).length +
        likelyKeys(table, table.columns, other).filter(({ own, theirs, by }) => by ?? sameName(own, theirs)).length;
  return others.toReversed().sort((a, b) => worth(b) - worth(a))[0];
}

const SPENDING = {
  Groceries: 'supermarket|food store|bakery',
  'Eating out': 'coffee|restaurant|pub|takeaway',
  Transport: 'railway|fuel station|taxi|parking',
  'Household bills': 'energy|water|mobile phone|insurance|rent|council tax',
  Shopping: 'online marketplace|clothing|hardware',
  Entertainment: 'cinema|streaming|music',
  Health: 'pharmacy|gym|dentist',
  Income: 'salary|interest',
};

/** A statement starts with groups for its payees, whose names say little, so that only sure guesses are used. */
function sortDraft(table: DataTable, column: string): StepOf<'sort'> {
  const money = shapeOf(table, 'money', [table]);
  const prefixes = money?.payee === column ? money.prefixes : undefined;
  return {
    kind: 'sort',
    column,
    name: freeName(
      'Category',
      table.columns.map(({ name }) => name),
    ),
    groups: prefixes
      ? Object.entries(SPENDING).map(([name, examples]) => ({ name, examples: examples.split('|') }))
      : ['', ''].map((name) => ({ name, examples: [] })),
    prefixes,
    sureOnly: prefixes !== undefined,
  };
}

/** A step as its form first shows it. */
export function firstDraft(kind: TidyStep['kind'], table: DataTable, others: DataTable[], given?: string): TidyStep {
  const names = table.columns.map(({ name }) => name);
  const column = given ?? (table.columns.find(({ type }) => type === 'VARCHAR') ?? table.columns[0]!).name;
  const other = likelyOther(table, others);
  switch (kind) {
    case 'rename':
      return { kind, column, to: column };
    case 'hide':
    case 'fill':
      return { kind, column };
    case 'type':
      return { kind, column, to: findByName(table.columns, column)?.type === 'VARCHAR' ? 'number' : 'text' };
    case 'merge':
      return { kind, column, groups: [] };
    case 'replace':
      return { kind, column, find: '', with: '' };
    case 'empty':
      return { kind, column, values: table.profiles?.[names.indexOf(column)]?.placeholders ?? [] };
    case 'split':
      return { kind, column, separator: ' ', into: [1, 2].map((part) => freeName(`${column} ${part}`, names)) };
    case 'dedupe':
      return { kind, columns: [] };
    case 'exclude':
      return { kind, column, test: 'is', values: [] };
    case 'calculate':
      return { kind, name: '', expression: '' };
    case 'group':
      return {
        kind,
        column,
        name: freeName('Category', names),
        rules: [{ contains: '', group: '' }],
        otherwise: 'Other',
      };
    case 'sort':
      return sortDraft(table, column);
    case 'lookup':
      return other ? lookupIn(table, other, table.columns, given) : { kind, tableId: '', keys: [], columns: [] };
    case 'unpivot':
      return (
        periodsToRows(table) ?? { kind, columns: [], name: freeName('Name', names), value: freeName('Value', names) }
      );
  }
}
