import type { Meaning } from '../../catalog/meaning';
import { isResult, type Result, type Table } from '../../catalog/table';
import { is, lex } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import { parse } from '../../sql/parse';
import { aggregatesIn, groupKeys, resolved, withoutDirection } from '../../sql/scopes';
import { isTotal } from '../../sql/trace/adds-up';
import { asReference, split, textAt, type Node } from '../../sql/tree';
import { kindOf, type Column } from '../../sql/types';
import type { Unit } from '../../text/units';
import { wordsOf } from '../../text/words';
import { meaningOf } from '../meanings/meanings';

/** A column, as a chart sees it. */
export interface ChartColumn extends Column {
  part: 'period' | 'label' | 'measure' | 'other';
  /** For a period, its usual length in days, to tell the finer of two. */
  days: number;
  unit?: Unit;
  /** Whether its values can be added up. */
  addsUp: boolean;
  /** Whether the query sorts by it first. */
  isSortKey: boolean;
}

const PERIOD_DAYS: Record<string, number> = {
  year: 365,
  quarter: 91,
  month: 30,
  week: 7,
  weekday: 1,
  day: 1,
  hour: 0.04,
  date: 1,
  period: 30,
};

/** Whether a column adds up, if the queries behind it tell. One that was not followed through them does not, if any averages. */
function tracedTotal(tables: Table[], table: Table, at: number, expression: Node[] = []): boolean | undefined {
  if (!isResult(table)) return undefined;
  const { trace } = table.lineage;
  const traced = trace === 'unknown' ? undefined : trace.columns[at];
  if (traced?.copied || traced?.addsUp !== undefined) return traced.addsUp;
  const averages = (sql: string) =>
    lex(sql).some((token) => is(token, 'avg', 'mean', 'median', 'quantile_cont', 'min', 'max'));
  return isTotal(expression) ?? (queriesBehind(tables, table).some(averages) ? false : undefined);
}

/** What a result's query says about one of its columns. */
interface Written {
  expression?: Node[];
  isAggregate?: boolean;
  isKey?: boolean;
  isSortKey?: boolean;
}

function writtenIn({ origin: { sql }, columns }: Result): Written[] {
  const { body, order } = parse(sql);
  const first = order && withoutDirection(split(order.nodes, ',')[0] ?? []);
  if (body.kind !== 'select' || body.items.length !== columns.length)
    return columns.map(({ name }) => ({ isSortKey: first && sameName(asReference(first)?.name ?? '', name) }));
  const textOf = (nodes: Node[]) => textAt(sql, nodes).toLowerCase();
  const keys = groupKeys(body).map(textOf);
  return body.items.map(({ expression }) => ({
    expression,
    isAggregate: aggregatesIn(expression).length > 0,
    isKey: keys.includes(textOf(expression)),
    isSortKey: first && textOf(resolved(body, first)) === textOf(expression),
  }));
}

/** The usual days in the period that a heading names: "month", "order month" or "month name". */
function daysNamed(words: string[]): number | undefined {
  const [first, second = '', third] = words;
  const named = [words.at(-1), !third && /^(name|no|num|number)$/.test(second) ? first : ''];
  const period = named.find((word = '') => Object.hasOwn(PERIOD_DAYS, word));
  return period && !words.includes('per') ? PERIOD_DAYS[period] : undefined;
}

function partOf(
  { name, type }: Column,
  { role, unit }: Meaning,
  { isAggregate, isKey }: Written,
  width: number,
): ChartColumn['part'] {
  const [kind, words] = [kindOf(type), wordsOf(name)];
  const isTime = kind === 'date' || role === 'time' || (daysNamed(words) !== undefined && !unit);
  if (isTime && !isAggregate) return 'period';
  if (kind === 'date' || kind === 'other' || (role === 'text' && width > 2) || words.at(-1) === 'rank') return 'other';
  return kind === 'number' && !isKey && (role === 'measure' || isAggregate) ? 'measure' : 'label';
}

export function chartColumns(tables: Table[], table: Table): ChartColumn[] {
  const all = isResult(table) ? writtenIn(table) : [];
  return table.columns.map((column, i) => {
    const [meaning, written = {}, kind] = [meaningOf(tables, table, column), all[i], kindOf(column.type)];
    const { unit, combine } = meaning;
    const named = written.isAggregate ? undefined : daysNamed(wordsOf(column.name));
    return {
      ...column,
      part: partOf(column, meaning, written, table.columns.length),
      unit,
      addsUp: unit?.kind !== 'percent' && (tracedTotal(tables, table, i, written.expression) ?? combine === 'sum'),
      isSortKey: Boolean(written.isSortKey),
      days: kind === 'date' ? 0 : (named ?? (kind === 'number' ? 365 : 30)),
    };
  });
}

/** The SQL of a result or a kept query, and of each one that it was made from. */
export function queriesBehind(tables: Table[], table: Table): string[] {
  if (!('lineage' in table)) return [];
  const own = table.kind === 'result' ? table.origin.sql : table.query?.sql;
  const inputs = tables.filter(({ id }) => table.lineage.inputs.some((input) => input.id === id));
  return [own ?? '', ...inputs.flatMap((input) => queriesBehind(tables, input))];
}
