import { currentSql } from '../../catalog/ancestry';
import { Catalog } from '../../catalog/catalog';
import { bindQuery } from '../../catalog/run-query';
import { isResult, type Result, type Table } from '../../catalog/table';
import { is } from '../../sql/lexer';
import { findByName } from '../../sql/names';
import { parse } from '../../sql/parse';
import { plainName, quoteText } from '../../sql/quote';
import { aggregatesIn, groupKeys } from '../../sql/scopes';
import { textAt, type Node } from '../../sql/tree';
import { kindOf, type Column } from '../../sql/types';
import type { Mark, Match } from './drawing';

function literal(value: string, { type }: Column): string {
  if (kindOf(type) === 'number' && /^-?[\d.]+(e[+-]?\d+)?$/.test(value)) return value;
  return kindOf(type) === 'date' ? `${value.length > 10 ? 'TIMESTAMP' : 'DATE'} ${quoteText(value)}` : quoteText(value);
}

function conditionOf(match: Match, expression: string, column: Column): string {
  if ('from' in match)
    return `${expression} >= ${literal(match.from, column)} AND ${expression} < ${literal(match.to, column)}`;
  const known = match.values.flatMap((value) => (value === null ? [] : literal(value, column)));
  const tests = [
    ...(known.length
      ? [known.length > 1 ? `${expression} IN (${known.join(', ')})` : `${expression} = ${known[0]}`]
      : []),
    ...(match.values.includes(null) ? [`${expression} IS NULL`] : []),
  ];
  return match.not ? `(${tests.join(' OR ')}) IS NOT TRUE` : tests.join(' OR ');
}

/** In a list, unlike on their own, two empty values are equal. */
const asList = (values: string[]) => `[${values.map((value) => `${value}::VARCHAR`).join(', ')}]`;

const whereAll = (conditions: string[]) => (conditions.length ? `\nWHERE ${conditions.join('\n  AND ')}` : '');

/** The rows that a grouped query added up for one mark. */
function groupedRows(result: Result, sql: string, { matches, column }: Mark, ownRows: string): string | undefined {
  const query = parse(sql);
  const select = query.body;
  if (select.kind !== 'select' || !select.from || select.items.length !== result.columns.length) return undefined;
  const expressionOf = (name: string) => select.items[result.columns.findIndex((one) => one.name === name)]!.expression;
  if (!select.group && !select.items.some(({ expression }) => aggregatesIn(expression).length)) return undefined;
  const keys = groupKeys(select).map((key) => textAt(sql, key));
  const keyColumns = result.columns.filter(({ name }) => keys.includes(textAt(sql, expressionOf(name))));
  const bracket = (nodes: Node[]) =>
    nodes.some((node) =>
      node.kind === 'symbol' ? node.value !== '.' : is(node, 'or', 'and', 'is', 'in', 'like', 'not', 'between'),
    )
      ? `(${textAt(sql, nodes)})`
      : textAt(sql, nodes);
  const conditions = select.where
    ? [
        select.where.nodes.some((node) => is(node, 'or'))
          ? `(${textAt(sql, select.where.nodes)})`
          : textAt(sql, select.where.nodes),
      ]
    : [];
  // Groups that the query went on to drop are not behind "Other" or a total.
  const isCut = Boolean(select.having ?? select.qualify ?? query.limit) && keys.length > 0;
  const isDirect =
    matches.every((match) => findByName(keyColumns, match.column)) &&
    (!isCut || matches.filter((match) => 'values' in match && !match.not).length === keys.length);
  if (isDirect)
    conditions.push(
      ...matches.map((match) =>
        conditionOf(match, bracket(expressionOf(match.column)), findByName(result.columns, match.column)!),
      ),
    );
  else if (keyColumns.length === keys.length)
    conditions.push(
      `${asList(keyColumns.map(({ name }) => bracket(expressionOf(name))))} IN (SELECT ${asList(keyColumns.map(({ name }) => plainName(name)))} ${ownRows.replaceAll('\n', ' ')})`,
    );
  else return undefined;
  const [call, another] = column ? aggregatesIn(expressionOf(column)) : [];
  if (call?.filter && !another) conditions.push(bracket(call.filter.nodes.slice(1)));
  const ctes = query.ctes.length ? `WITH ${query.recursive ? 'RECURSIVE ' : ''}${textAt(sql, query.ctes)}\n` : '';
  return `${ctes}SELECT *\n${textAt(sql, select.from)}${whereAll(conditions)}`;
}

/** A query for the rows behind a bar, a point or a total: those that its query added up, or else the table's own. */
export async function rowsBehind(catalog: Catalog, table: Table, mark: Mark): Promise<string> {
  const ownRows = `FROM ${plainName(table.name)}${whereAll(mark.matches.map((match) => conditionOf(match, plainName(match.column), findByName(table.columns, match.column)!)))}`;
  if (!isResult(table)) return `SELECT *\n${ownRows}`;
  if (table.lineage.inputs.some(({ id, dataId }) => catalog.get(id)?.dataId !== dataId))
    throw new Error('The rows behind it have changed or gone since it was made. Run it again first.');
  const grouped = groupedRows(table, await currentSql(catalog, table), mark, ownRows);
  const binds =
    grouped &&
    (await bindQuery(catalog, grouped).then(
      () => true,
      () => false,
    ));
  return binds ? grouped : `SELECT *\n${ownRows}`;
}
