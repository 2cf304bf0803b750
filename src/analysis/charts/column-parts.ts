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

export function chartColumns(tables: Table[], table: Table): ChartColumn[] {
  const query = isResult(table) ? parse(table.origin.sql) : undefined;
  const select =
    query?.body.kind === 'select' && query.body.items.length === table.columns.length ? query.body : undefined;
  const first = query?.order && withoutDirection(split(query.order.nodes, ',')[0] ?? []);
  const textOfNodes = (nodes: Node[]) => textAt((table as Result).origin.sql, nodes).toLowerCase();
  const keys = select ? groupKeys(select).map(textOfNodes) : [];
  return table.columns.map((column, i) => {
    const { role, unit, combine } = meaningOf(tables, table, column);
    const [kind, words, expression] = [kindOf(column.type), wordsOf(column.name), select?.items[i]!.expression];
    const isAggregate = Boolean(expression && aggregatesIn(expression).length);
    const period =
      words.includes('per') || isAggregate
        ? undefined
        : [words.at(-1), words.length === 2 && /^(name|no|num|number)$/.test(words[1]!) ? words[0] : ''].find((word) =>
            Object.hasOwn(PERIOD_DAYS, word ?? ''),
          );
    const isKey = Boolean(expression) && keys.includes(textOfNodes(expression!));
    let part: ChartColumn['part'] = kind === 'other' ? 'other' : 'label';
    if (kind === 'number' && !isKey && (role === 'measure' || isAggregate) && words.at(-1) !== 'rank') part = 'measure';
    if (kind === 'date' ? !isAggregate : (period && !unit) || (role === 'time' && !isAggregate)) part = 'period';
    else if (kind === 'date' || (role === 'text' && table.columns.length > 2) || words.at(-1) === 'rank')
      part = 'other';
    const isSortKey =
      first !== undefined &&
      (select
        ? textOfNodes(resolved(select, first)) === textOfNodes(expression!)
        : sameName(asReference(first)?.name ?? '', column.name));
    const addsUp = unit?.kind !== 'percent' && (tracedTotal(tables, table, i, expression) ?? combine === 'sum');
    return {
      ...column,
      part,
      unit,
      addsUp,
      isSortKey,
      days: kind === 'date' ? 0 : (PERIOD_DAYS[period ?? ''] ?? (kind === 'number' ? 365 : 30)),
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
