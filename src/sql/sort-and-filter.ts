import { plainName, quoteName, quoteText } from './quote';
import { kindOf, type Column } from './types';

export type Comparison =
  | 'contains'
  | 'notContains'
  | 'startsWith'
  | 'endsWith'
  | 'equals'
  | 'notEqual'
  | 'lessThan'
  | 'lessThanOrEqual'
  | 'greaterThan'
  | 'greaterThanOrEqual'
  | 'blank'
  | 'notBlank';

export interface Filter {
  column: Column;
  any: boolean;
  conditions: { comparison: Comparison; value: string }[];
}

/** How the user has sorted and filtered a grid. */
export interface View {
  sort: { column: Column; descending: boolean }[];
  filters: Filter[];
}

export const WHOLE: View = { sort: [], filters: [] };

const OPERATORS: Partial<Record<Comparison, string>> = {
  equals: '=',
  notEqual: '<>',
  lessThan: '<',
  lessThanOrEqual: '<=',
  greaterThan: '>',
  greaterThanOrEqual: '>=',
};

const byName = ({ name }: Column) => plainName(name);

function condition(column: string, type: string, comparison: Comparison, value: string): string {
  if (comparison === 'blank') return `${column} IS NULL`;
  if (comparison === 'notBlank') return `${column} IS NOT NULL`;
  const kind = kindOf(type);
  const asText = kind === 'text' ? column : `CAST(${column} AS VARCHAR)`;
  const operator = OPERATORS[comparison];
  if (!operator) {
    const escaped = value.replace(/[\\%_]/g, '\\$&');
    const pattern = `${comparison === 'startsWith' ? '' : '%'}${escaped}${comparison === 'endsWith' ? '' : '%'}`;
    const like = comparison === 'notContains' ? 'NOT ILIKE' : 'ILIKE';
    return `${asText} ${like} ${quoteText(pattern)}${escaped === value ? '' : " ESCAPE '\\'"}`;
  }
  if (kind === 'number') {
    // The grid shows grouping marks, so people type them.
    const digits = value.trim().replace(/,(?=\d{3}(\D|$))/g, '');
    return `${column} ${operator} ${/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits) ? digits : quoteText(value)}`;
  }
  if (kind !== 'date') return `${asText} ${operator} ${quoteText(value)}`;
  const byDay = type !== 'DATE' && !value.includes(':');
  return `${byDay ? `CAST(${column} AS DATE)` : column} ${operator} ${quoteText(value.trim())}`;
}

export function whereOf({ filters }: View, spell = byName): string {
  const parts = filters.map(({ column, any, conditions }) => {
    const sql = conditions
      .map((c) => condition(spell(column), column.type, c.comparison, c.value))
      .join(any ? ' OR ' : ' AND ');
    return any && conditions.length > 1 ? `(${sql})` : sql;
  });
  return parts.length ? `WHERE ${parts.join(' AND ')}` : '';
}

export const orderOf = ({ sort }: View, spell = byName) =>
  sort.length ? `ORDER BY ${sort.map((s) => spell(s.column) + (s.descending ? ' DESC' : '')).join(', ')}` : '';

/** Selects the columns as exact text, under names by position. */
export const asText = (columns: Column[]) =>
  columns.map((column, i) => `CAST(${quoteName(column.name)} AS VARCHAR) AS c${i}`).join(', ');

/** A run of a table's rows. Ties are broken by position, so that no row appears on two pages. */
export function pageSql(
  table: { name: string; columns: Column[] },
  offset: number,
  count: number,
  view = WHOLE,
): string {
  const hasRowId = !table.columns.some((column) => column.name.toLowerCase() === 'rowid');
  const from = `SELECT * FROM ${quoteName(table.name)}`;
  if (hasRowId && !view.sort.length && !view.filters.length) {
    return `${from} WHERE rowid >= ${offset} AND rowid < ${offset + count}`;
  }
  const ties = hasRowId ? 'rowid' : table.columns.map((column) => quoteName(column.name)).join(', ');
  return `${from} ${whereOf(view)} ${view.sort.length ? `${orderOf(view)}, ${ties}` : ''} LIMIT ${count} OFFSET ${offset}`;
}
