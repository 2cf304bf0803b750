import { plainName, quoteName, quoteText } from './quote';
import { kindOf, type Column } from './types';

export type FilterOperator =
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

export interface ColumnFilter {
  column: Column;
  any: boolean;
  conditions: { operator: FilterOperator; value: string }[];
}

/** How the user has sorted and filtered a grid. */
export interface SortAndFilter {
  sort: { column: Column; descending: boolean }[];
  filters: ColumnFilter[];
}

export const WHOLE: SortAndFilter = { sort: [], filters: [] };

const OPERATORS: Partial<Record<FilterOperator, string>> = {
  equals: '=',
  notEqual: '<>',
  lessThan: '<',
  lessThanOrEqual: '<=',
  greaterThan: '>',
  greaterThanOrEqual: '>=',
};

const byName = ({ name }: Column) => plainName(name);

function condition(column: string, type: string, operator: FilterOperator, value: string): string {
  if (operator === 'blank') return `${column} IS NULL`;
  if (operator === 'notBlank') return `${column} IS NOT NULL`;
  const kind = kindOf(type);
  const asText = kind === 'text' ? column : `CAST(${column} AS VARCHAR)`;
  const symbol = OPERATORS[operator];
  if (!symbol) {
    const escaped = value.replace(/[\\%_]/g, '\\$&');
    const pattern = `${operator === 'startsWith' ? '' : '%'}${escaped}${operator === 'endsWith' ? '' : '%'}`;
    const like = operator === 'notContains' ? 'NOT ILIKE' : 'ILIKE';
    return `${asText} ${like} ${quoteText(pattern)}${escaped === value ? '' : " ESCAPE '\\'"}`;
  }
  if (kind === 'number') {
    // The grid shows grouping marks, so people type them.
    const digits = value.trim().replace(/,(?=\d{3}(\D|$))/g, '');
    return `${column} ${symbol} ${/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits) ? digits : quoteText(value)}`;
  }
  if (kind !== 'date') return `${asText} ${symbol} ${quoteText(value)}`;
  const byDay = type !== 'DATE' && !value.includes(':');
  return `${byDay ? `CAST(${column} AS DATE)` : column} ${symbol} ${quoteText(value.trim())}`;
}

export function whereOf({ filters }: SortAndFilter, spell = byName): string {
  const parts = filters.map(({ column, any, conditions }) => {
    const sql = conditions
      .map((c) => condition(spell(column), column.type, c.operator, c.value))
      .join(any ? ' OR ' : ' AND ');
    return any && conditions.length > 1 ? `(${sql})` : sql;
  });
  return parts.length ? `WHERE ${parts.join(' AND ')}` : '';
}

export const orderOf = ({ sort }: SortAndFilter, spell = byName) =>
  sort.length ? `ORDER BY ${sort.map((s) => spell(s.column) + (s.descending ? ' DESC' : '')).join(', ')}` : '';

/** Selects the columns as exact text, under names by position. */
export const asText = (columns: Column[]) =>
  columns.map((column, i) => `CAST(${quoteName(column.name)} AS VARCHAR) AS c${i}`).join(', ');

/** A run of a table's rows. Ties are broken by position, so that no row appears on two pages. */
export function pageSql(
  table: { name: string; columns: Column[] },
  offset: number,
  count: number,
  grid = WHOLE,
): string {
  const hasRowId = !table.columns.some((column) => column.name.toLowerCase() === 'rowid');
  const from = `SELECT * FROM ${quoteName(table.name)}`;
  if (hasRowId && !grid.sort.length && !grid.filters.length) {
    return `${from} WHERE rowid >= ${offset} AND rowid < ${offset + count}`;
  }
  const ties = hasRowId ? 'rowid' : table.columns.map((column) => quoteName(column.name)).join(', ');
  return `${from} ${whereOf(grid)} ${grid.sort.length ? `${orderOf(grid)}, ${ties}` : ''} LIMIT ${count} OFFSET ${offset}`;
}
