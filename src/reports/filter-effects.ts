import type { Table } from '../catalog/table';
import { is, isName, type Token } from '../sql/lexer';
import { readsClock } from '../sql/reads-clock';
import { AGGREGATES, scopesOf } from '../sql/scopes';
import { callsIn, isSubquery, nest, textAt, type FunctionCall, type Node } from '../sql/tree';
import { kindOf } from '../sql/types';
import type { ReportFilter } from './report';

/** What a filter would do to a query, beyond choosing its rows. */
export interface Effect {
  /** The filter is then not applied. Otherwise it is, and the reader is told. */
  spoils: boolean;
  why: string;
}

interface Query {
  sql: string;
  /** Every run of tokens, at any depth of brackets. */
  all: Node[][];
  /** Whether some SQL names a date column, a date or today. */
  isOfTime(nodes: Node[]): boolean;
}

const runsIn = (nodes: Node[]): Node[][] => [
  nodes,
  ...nodes.flatMap((node) => ('nodes' in node ? runsIn(node.nodes) : [])),
];
const tokensIn = (nodes: Node[]) =>
  runsIn(nodes)
    .flat()
    .filter((node): node is Token => !('nodes' in node));
const callsOf = ({ all }: Query) => all.flatMap(callsIn);
const has = (nodes: Node[], ...words: string[]) => tokensIn(nodes).some((token) => is(token, ...words));

/** What a call's window says, whether it is written there or has a name. */
const windowOf = ({ over }: FunctionCall, { sql }: Query): Node[] =>
  over?.nodes ?? scopesOf(sql).flatMap(({ query: { body } }) => (body.kind === 'select' && body.window?.nodes) || []);

const findsFirst = (query: Query) =>
  callsOf(query).some((call) => {
    if (/^(min|arg_?min|min_by|first)$/.test(call.name)) return query.isOfTime(call.arguments);
    const window = /^(row_number|rank|dense_rank|first_value)$/.test(call.name) ? tokensIn(windowOf(call, query)) : [];
    const order = window.slice(window.findIndex((token) => is(token, 'order')));
    return has(window, 'partition') && has(order, 'order') && query.isOfTime(order) && !has(order, 'desc');
  });

const comparesPeriods = (query: Query) =>
  callsOf(query).some(
    ({ name, arguments: inner, filter }) =>
      AGGREGATES.has(name) &&
      ((filter && query.isOfTime(filter.nodes)) || (has(inner, 'case', 'if') && query.isOfTime(inner))),
  ) || ownDateTests(query) > 1;

/** How many of its SELECTs choose rows by a fixed or a relative date. */
const ownDateTests = ({ sql }: Query) =>
  scopesOf(sql).filter(({ query: { body } }) => {
    const where = body.kind === 'select' ? (body.where?.nodes ?? []).filter((node) => !isSubquery(node)) : [];
    return (
      tokensIn(where).some(isDateLiteral) ||
      readsClock(
        tokensIn(where)
          .map((token) => textAt(sql, token))
          .join(' '),
      )
    );
  }).length;

const isDateLiteral = ({ kind, value }: Token) => kind === 'text' && /^\d{4}-\d\d(-\d\d|$)/.test(value);

const looksBack = (query: Query) =>
  callsOf(query).some(
    (call) =>
      call.windowed &&
      (/^(lag|lead)$/.test(call.name) || AGGREGATES.has(call.name)) &&
      has(windowOf(call, query), 'order'),
  );

const seeksAbsence = ({ all }: Query) =>
  all.some((run) =>
    run.some((node, i) => {
      const isNotAmong = is(node, 'not') && is(run[i + 1], 'exists', 'in') && isSubquery(run[i + 2]);
      return isNotAmong || is(node, 'except', 'anti') || (is(node, 'left') && has(run, 'null'));
    }),
  );

const FIRST = 'it looks for the first time that something happened';

/** The first that fits counts. */
const EFFECTS: (Effect & { kind?: ReportFilter['kind']; fits(query: Query): boolean })[] = [
  { kind: 'period', fits: comparesPeriods, spoils: true, why: 'it compares periods of its own' },
  { kind: 'period', fits: findsFirst, spoils: true, why: `${FIRST}, which takes all dates` },
  { kind: 'category', fits: findsFirst, spoils: false, why: `${FIRST}, and now sees only the filtered rows` },
  {
    kind: 'period',
    fits: looksBack,
    spoils: false,
    why: 'its running figures and comparisons start with the first filtered row',
  },
  { fits: seeksAbsence, spoils: false, why: 'it looks for what has no match, and now sees only the filtered rows' },
  {
    kind: 'period',
    fits: (query) => ownDateTests(query) > 0,
    spoils: false,
    why: 'it has dates of its own, and now covers only those that the filter allows',
  },
];

/** Whether a filter changes what a query's figures mean. */
export function effectOf(filter: ReportFilter, sql: string, tables: Table[]): Effect | undefined {
  const dates = tables.flatMap(({ columns }) => columns.filter(({ type }) => kindOf(type) === 'date'));
  const isDate = (token: Token) =>
    isName(token) && dates.some(({ name }) => name.toLowerCase() === token.value.toLowerCase());
  const query: Query = {
    sql,
    all: runsIn(nest(sql)),
    isOfTime: (nodes) =>
      tokensIn(nodes).some((token) => isDate(token) || isDateLiteral(token)) || readsClock(textAt(sql, nodes)),
  };
  return EFFECTS.find(({ kind = filter.kind, fits }) => kind === filter.kind && fits(query));
}
