import { is, lex } from '../lexer';
import { freeName, sameName } from '../names';
import { parse } from '../parse';
import { plainName } from '../quote';
import { aggregatesIn } from '../scopes';
import { orderOf, whereOf, type SortAndFilter } from '../sort-and-filter';
import { applyEdits, asReference, callsIn, split, textAt, type Edit } from '../tree';
import type { Column } from '../types';

/** Filters and sorts in the query's own clauses, where that gives exactly the rows that the grid shows. */
function inPlace(sql: string, columns: Column[], grid: SortAndFilter): Edit[] | undefined {
  const { body, order, limit, end } = parse(sql);
  if (body.kind !== 'select' || !body.from || limit || body.qualify || body.distinct?.nodes.length) return undefined;
  const { items, sources, where, group, having } = body;
  const everything =
    sources.length === 1 &&
    items.every(({ expression }) => expression.length === 1 && is(expression[0], '*')) &&
    items.length < 2;
  const listed =
    items.length === columns.length &&
    !items.some(
      ({ expression }) =>
        expression.some((node) => is(node, 'columns', 'unnest', 'random')) || is(expression.at(-1), '*'),
    );
  if ((!everything && !listed) || items.some(({ expression }) => callsIn(expression).some((call) => call.windowed)))
    return undefined;
  const itemOf = (column: Column) => items[columns.findIndex(({ name }) => name === column.name)]!;
  const spell = (column: Column) => {
    if (everything) return plainName(column.name);
    const { expression } = itemOf(column);
    return asReference(expression) || (expression.length === 2 && expression[1]!.kind === 'group')
      ? textAt(sql, expression)
      : `(${textAt(sql, expression)})`;
  };
  const edits: Edit[] = [];
  if (grid.filters.length) {
    const grouped = Boolean(group) || items.some(({ expression }) => aggregatesIn(expression).length);
    const [clause, keyword, after] = grouped
      ? [having, 'HAVING', group ?? where ?? body.from]
      : [where, 'WHERE', body.from];
    const old =
      clause && (split(clause.nodes, 'or').length > 1 ? `(${textAt(sql, clause.nodes)})` : textAt(sql, clause.nodes));
    const test = whereOf(grid, spell).slice('WHERE '.length);
    edits.push(
      clause
        ? { ...clause, text: `${keyword} ${old}\n  AND ${test}` }
        : { start: after.end, end: after.end, text: `\n${keyword} ${test}` },
    );
  }
  if (grid.sort.length) {
    const text = orderOf(grid, (column) =>
      !everything && sameName(itemOf(column).alias ?? '', column.name) ? plainName(column.name) : spell(column),
    );
    edits.unshift(order ? { ...order, text } : { start: end, end, text: `\n${text}` });
  }
  return edits;
}

/** The query with a grid's filter and sort in its own clauses, where its shape allows that. */
export function withSortAndFilter(sql: string, columns: Column[], grid: SortAndFilter): string {
  const edits = inPlace(sql, columns, grid);
  return edits ? applyEdits(sql, edits) : sortedAndFiltered(sql, grid);
}

/** The query inside another that filters and sorts it, which always gives what the grid shows. */
export function sortedAndFiltered(sql: string, grid: SortAndFilter): string {
  const name = freeName(
    'answer',
    lex(sql).map((token) => token.value),
  );
  return [`WITH ${name} AS (`, sql, ')', 'SELECT *', `FROM ${name}`, whereOf(grid), orderOf(grid)]
    .filter(Boolean)
    .join('\n');
}
