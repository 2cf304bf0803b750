import type { Result, Table } from '../catalog/table';
import { is } from '../sql/lexer';
import { parse, type Query, type Select } from '../sql/parse';
import { aggregatesIn, groupKeys } from '../sql/scopes';
import { callsIn, runs, split, textAt, type FunctionCall, type Node } from '../sql/tree';
import { kindOf } from '../sql/types';
import { meaningOf } from './meanings/meanings';

/** The parts of a query that adds something up for each period. */
export interface TotalOverTime {
  query: Query;
  select: Select;
  /** The places of the period and the total among the result's columns. */
  time: number;
  total: number;
  /** The sum or count, and whether its sign is turned. */
  call: FunctionCall;
  negated: boolean;
}

const isWrittenWithYear = (expression: Node[]) =>
  is(expression[0], 'strftime') &&
  [...runs(expression)].flat().some(({ kind, value }) => kind === 'text' && /^%Y/i.test(value));

/** The sum or count that an expression is, but for rounding and sign. */
function totalIn(expression: Node[]): Pick<TotalOverTime, 'call' | 'negated'> | undefined {
  const negated = is(expression[0], '-');
  const nodes = expression.slice(Number(negated));
  const call = callsIn(nodes).find(({ start, end }) => start === nodes[0]!.start && end === nodes.at(-1)!.end);
  if (call?.name === 'round' && !negated) return totalIn(split(call.arguments, ',')[0] ?? []);
  return call && /^(sum|count)$/.test(call.name) && !is(call.arguments[0], 'distinct') ? { call, negated } : undefined;
}

/** Finds a result's total over time, if the rows behind it can be added up again in other groups. */
export function totalOverTime(result: Result, tables: Table[]): TotalOverTime | undefined {
  const { sql, unrun } = result.origin;
  const query = parse(sql);
  const select = query.body;
  if (
    unrun ||
    result.rowCount < 2 ||
    select.kind !== 'select' ||
    !select.from ||
    select.items.length !== result.columns.length
  )
    return undefined;
  const keys = groupKeys(select).map((key) => textAt(sql, key));
  // With a second grouping, these leave out parts of a period.
  if (keys.length > 1 && (select.having ?? select.qualify ?? query.limit)) return undefined;
  const time = result.columns.findIndex((column, i) => {
    const { expression } = select.items[i]!;
    const isPeriod =
      kindOf(column.type) === 'date' ||
      isWrittenWithYear(expression) ||
      meaningOf(tables, result, column).role === 'time';
    return isPeriod && !aggregatesIn(expression).length && keys.includes(textAt(sql, expression));
  });
  const totals = select.items.map(({ expression }) => totalIn(expression));
  const total = totals.findIndex(Boolean);
  return time < 0 || total < 0 ? undefined : { query, select, time, total, ...totals[total]! };
}
