import { isResult, type Result, type Table } from '../../catalog/table';
import { is } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import { parse } from '../../sql/parse';
import { AGGREGATES, aggregatesIn, groupKeys, resolved, withoutDirection } from '../../sql/scopes';
import { asReference, callsIn, runs, split, textAt, type Node } from '../../sql/tree';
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

/** Whether an expression is a total, if its SQL tells. */
function isTotal(expression: Node[]): boolean | undefined {
  const calls = callsIn(expression).filter(({ name }) => AGGREGATES.has(name));
  const divides = [...runs(expression)].some((run) =>
    run.some((node, i) => is(node, '/') && run[i + 1]?.kind !== 'number'),
  );
  if (divides || callsIn(expression).some(({ windowed }) => windowed)) return false;
  return calls.length
    ? calls.every((call) => /^(sum|count|count_if)$/.test(call.name) && !is(call.arguments[0], 'distinct'))
    : undefined;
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
    const addsUp = unit?.kind !== 'percent' && ((expression && isTotal(expression)) ?? combine === 'sum');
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
