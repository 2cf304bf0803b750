import { is } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import type { FromItem } from '../../sql/parse';
import { bracketed, quoteName } from '../../sql/quote';
import { AGGREGATES, groupKeys, labelOf } from '../../sql/scopes';
import {
  applyEdits,
  asReference,
  callsIn,
  referencesIn,
  spanOf,
  split,
  type Edit,
  type FunctionCall,
  type Node,
  type Reference,
} from '../../sql/tree';
import type { Column } from '../../sql/types';
import { numberText } from '../../text/locale';
import { clipped, listed } from '../../text/wording';
import type { Check, CheckedQuery } from './checked-query';

/** A FROM clause in which the rows behind some columns are numbered, so that repeats of them can be counted. */
interface Numbered {
  edits: Edit[];
  /** The numbers, which together tell one original row. */
  keys: string[];
  tables: string[];
  /** Whether any join lies between those rows and this query. */
  joined: boolean;
}

const WEIGHTED = ['sum', 'avg', 'mean', 'median', 'count'];

/** The references behind some of a query's output columns, or nothing if it aggregates them into new values. */
async function referencesBehind(inner: CheckedQuery, positions: number[]): Promise<Reference[] | undefined> {
  const { items } = inner.select!;
  const outputs = await inner.describe(inner.text(inner.select));
  const starred =
    !items.length ||
    items.some(({ expression }) => is(expression[0], '*') || (is(expression[2], '*') && is(expression[1], '.')));
  const references: Reference[] = [];
  for (const at of positions) {
    const name = outputs[at]?.name ?? '';
    const item = starred
      ? items.find(({ alias, expression }) => sameName(alias ?? asReference(expression)?.name ?? '', name))
      : items[at];
    if (item && callsIn(item.expression).some((call) => AGGREGATES.has(call.name))) return undefined;
    const star = items.find(({ expression }) => is(expression[1], '.') && is(expression[2], '*'))?.expression[0]!.value;
    const fromStar = { name, start: 0, end: 0 };
    const qualified =
      star && (await inner.resolve({ ...fromStar, qualifier: star })) ? { ...fromStar, qualifier: star } : fromStar;
    references.push(...(item ? referencesIn(item.expression) : [qualified]));
  }
  return references;
}

/** A subquery, CTE or result with the numbers of the rows behind these columns as one more column. */
async function threaded(query: CheckedQuery, item: FromItem, columns: Column[], key: string) {
  const inner = await query.definitionOf(item);
  if (inner === 'changed') throw new Error('A result that it reads was made from data that has since changed.');
  const select = inner?.select;
  if (!inner || !select?.from) return undefined;
  const all = await query.columnsOf(item);
  const references = await referencesBehind(
    inner,
    columns.map((column) => all.indexOf(column)),
  );
  const found = references && (await numbered(inner, references, `${key}_`));
  if (!found?.joined) return undefined;

  const number = `concat_ws(',', ${found.keys.join(', ')})`;
  const list = select.select ?? { start: select.from.end, end: select.from.end };
  const added = `nullif(${select.group ? `min(${number})` : number}, '') AS ${key}`;
  const last =
    select.items.length && is(select.select!.nodes.at(-1), ',') ? select.select!.nodes.at(-1)!.start : list.end;
  const edits = [
    ...found.edits,
    { start: last, end: list.end, text: `${select.select ? '' : ' SELECT *'}, ${added} ` },
  ];
  const { body, order, limit } = inner.scope.query;
  const text = inner.scope.wrap(applyEdits(inner.sql.slice(0, (limit ?? order ?? body).end), edits).slice(body.start));
  // The item may have named its columns itself.
  const own = await inner.describe(inner.text(select));
  const renamed = all.map(({ name }, i) => `${quoteName(own[i]!.name)} AS ${quoteName(name)}`);
  return { ...found, sql: `SELECT ${renamed.join(', ')}, ${key} FROM ${bracketed(text)}` };
}

async function numbered(query: CheckedQuery, references: Reference[], prefix: string): Promise<Numbered | undefined> {
  const { sources } = query.select!;
  const used = new Map<FromItem, Column[]>();
  for (const reference of references) {
    const found = await query.resolve(reference);
    if (found) used.set(found.source, [...(used.get(found.source) ?? []), found.column]);
  }
  if (!used.size) return undefined;
  const result: Numbered = { edits: [], keys: [], tables: [], joined: used.size < sources.length };
  for (const [item, columns] of used) {
    const key = `${prefix}${sources.indexOf(item)}`;
    const inner = await threaded(query, item, columns, key);
    const rows = inner?.sql ?? `SELECT *, row_number() OVER () AS ${key} FROM ${query.text(item.nodes)}`;
    result.edits.push({
      ...spanOf(item.nodes),
      text: `${bracketed(rows)} AS ${quoteName(labelOf(item) || `${key}t`)}`,
    });
    result.keys.push(key);
    result.tables.push(...(inner?.tables ?? [query.nameOf(item)]));
    result.joined ||= inner !== undefined;
  }
  return result;
}

/** What a window is partitioned by. */
function partitionOf({ over }: FunctionCall): Node[][] {
  const nodes = over?.nodes ?? [];
  const end = nodes.findIndex((node) => is(node, 'order', 'rows', 'range', 'groups'));
  return is(nodes[0], 'partition') ? split(nodes.slice(2, end < 0 ? undefined : end), ',') : [];
}

const EFFECTS: Record<string, string> = {
  sum: 'adds the same value more than once',
  count: 'counts the same row more than once',
};

/** Numbers the rows being summed, through any CTEs, subqueries and results, and looks for a number that joins repeat within a group. */
export const repeatedRows: Check = async function* (checked) {
  const { select, scope, sql } = checked;
  if (!select?.from) return;
  const calls = [select.select, select.having, scope.query.order].flatMap((clause) => callsIn(clause?.nodes ?? []));
  const seen = new Set<string>();
  for (const call of calls.filter(
    ({ name, arguments: [first] }) => WEIGHTED.includes(name) && !is(first, 'distinct'),
  )) {
    // sum(CASE WHEN … THEN 1 END) counts joined rows, whichever table its condition looks at.
    const tallies =
      is(call.arguments[0], 'case') &&
      call.arguments.every((node, i) => !is(node, 'then', 'else') || call.arguments[i + 1]?.kind === 'number');
    if (tallies || (call.windowed && (select.group || !call.over))) continue;
    const found = await numbered(checked, referencesIn(call.arguments), '_quern_row');
    if (!found?.joined || seen.has(found.tables.join())) continue;

    const groups = (call.windowed ? partitionOf(call) : groupKeys(select)).map((key) => checked.text(key));
    const from = applyEdits(sql.slice(0, select.from.end), found.edits).slice(select.from.start);
    const counting = `count(${checked.text(call.arguments)}) ${call.filter ? `FILTER ${checked.text(call.filter)}` : ''}`;
    const repeats = `SELECT ${counting} AS times, count(*) OVER (${groups.length ? `PARTITION BY ${groups.join(', ')}` : ''}) AS neighbours ${from}\n${checked.text(select.where)}
      GROUP BY ${[...groups, ...found.keys].join(', ')} HAVING ${found.keys[0]} IS NOT NULL`;
    const [[times, neighbours] = [0, 0]] = await checked.rows<[number, number]>(
      `SELECT coalesce(max(times), 0), coalesce(max(neighbours), 0) FROM (${repeats})`,
    );
    // With a group for each row of that table, a count of its column can only be meant to count what it joins to.
    if (times < 2 || (call.name === 'count' && groups.length && neighbours < 2)) continue;
    seen.add(found.tables.join());
    yield {
      check: 'fan-out',
      text: `The join repeats rows of ${listed([...new Set(found.tables)])}, up to ${numberText(times)} times, so ${clipped(checked.text(call), 50)} ${EFFECTS[call.name] ?? 'gives those rows extra weight'}.`,
    };
  }
};
