import { currentSql } from '../../catalog/ancestry';
import { Catalog } from '../../catalog/catalog';
import { bindQuery } from '../../catalog/run-query';
import { isResult, type Result, type Table } from '../../catalog/table';
import { is } from '../../sql/lexer';
import { findByName } from '../../sql/names';
import { parse } from '../../sql/parse';
import { plainName, quoteText } from '../../sql/quote';
import { aggregatesIn, groupKeys } from '../../sql/scopes';
import { callsIn, textAt, type Node } from '../../sql/tree';
import { kindOf, type Cell, type Column } from '../../sql/types';
import type { Mark, Match } from './drawing';

function literal(value: string, { type }: Column): string {
  // As text, a double is read back exactly; as a number, it would be read as a decimal first.
  if (/^(DOUBLE|FLOAT)$/.test(type) && value.length > 10) return quoteText(value);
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

/** The rows that an ungrouped query turned into one of its own: those that give the same values. */
function sourceRows(result: Result, sql: string, { matches }: Mark): string | undefined {
  const { body: select, ctes, recursive } = parse(sql);
  if (select.kind !== 'select' || !select.from || select.group || select.items.length !== result.columns.length)
    return undefined;
  const conditions = select.items.flatMap(({ expression }, i) => {
    const column = result.columns[i]!;
    const match = matches.find((one) => one.column === column.name);
    const isWindowed = callsIn(expression).some(({ windowed }) => windowed);
    return match && !isWindowed ? conditionOf(match, `(${textAt(sql, expression)})`, column) : [];
  });
  const where = select.where ? [`(${textAt(sql, select.where.nodes)})`] : [];
  const before = ctes.length ? `WITH ${recursive ? 'RECURSIVE ' : ''}${textAt(sql, ctes)}\n` : '';
  return conditions.length
    ? `${before}SELECT *\n${textAt(sql, select.from)}${whereAll([...where, ...conditions])}`
    : undefined;
}

const ownRowsOf = (table: Table, { matches }: Mark) =>
  `FROM ${plainName(table.name)}${whereAll(matches.map((match) => conditionOf(match, plainName(match.column), findByName(table.columns, match.column)!)))}`;

const ifItBinds = async (catalog: Catalog, sql: string | undefined) =>
  sql &&
  bindQuery(catalog, sql).then(
    () => sql,
    () => undefined,
  );

async function unchangedSql(catalog: Catalog, result: Result): Promise<string> {
  if (result.lineage.inputs.some(({ id, dataId }) => catalog.get(id)?.dataId !== dataId))
    throw new Error('The rows behind it have changed or gone since it was made. Run it again first.');
  return currentSql(catalog, result);
}

/** A query for the rows that made one row of a result, if they can be traced. */
export async function rowsThatMade(catalog: Catalog, result: Result, row: Cell[]): Promise<string | undefined> {
  const sql = await unchangedSql(catalog, result);
  const { body } = parse(sql);
  if (body.kind !== 'select') return undefined;
  const isGrouped = body.group || body.items.some(({ expression }) => aggregatesIn(expression).length);
  const keys = groupKeys(body).map((key) => textAt(sql, key));
  const mark = {
    matches: result.columns.flatMap(({ name }, i) =>
      !isGrouped || keys.includes(textAt(sql, body.items[i]?.expression ?? []))
        ? { column: name, values: [row[i] ?? null] }
        : [],
    ),
  };
  if (isGrouped)
    return mark.matches.length < keys.length
      ? undefined
      : ifItBinds(catalog, groupedRows(result, sql, mark, ownRowsOf(result, mark)));
  const hasEveryColumn = !body.items.length || body.items.some(({ expression }) => is(expression.at(-1), '*'));
  return hasEveryColumn ? `SELECT *\n${ownRowsOf(result, mark)}` : ifItBinds(catalog, sourceRows(result, sql, mark));
}

/** A query for the rows behind a bar, a point or a total: those that its query added up, or else the table's own. */
export async function rowsBehind(catalog: Catalog, table: Table, mark: Mark): Promise<string> {
  const ownRows = ownRowsOf(table, mark);
  const grouped = isResult(table) ? groupedRows(table, await unchangedSql(catalog, table), mark, ownRows) : undefined;
  return (await ifItBinds(catalog, grouped)) ?? `SELECT *\n${ownRows}`;
}
