import { isNamedAsId } from '../../analysis/meanings/infer-meaning';
import type { Days, Overlap } from '../../catalog/records/sources';
import type { Session } from '../../engine/session';
import { quoteName, quoteText } from '../../sql/quote';
import { isInteger, type Column } from '../../sql/types';

/** The rows of all sources in one engine table. `_quern_source` numbers the sources from the oldest. */
export interface Pooled {
  session: Session;
  rows: string;
  columns: Column[];
  /** For each source, the names of the columns that it has, and its days. */
  sources: { has: string[]; days?: Days }[];
  dateColumn?: string;
  declaredKey?: string;
}

/** Rows with one key are versions of one row if this share of their other values agree, or this share of them in full. */
const SAME_ROW = { values: 0.5, rows: 1 / 3 };

const list = (names: string[]) => names.map(quoteName).join(', ');

async function holds({ session }: Pooled, sql: string): Promise<boolean> {
  return (await session.rows<[boolean | null]>(sql))[0]?.[0] === true;
}

/** Whether a column only numbers each file's lines. */
const countsLines = (pooled: Pooled, { name, type }: Column) =>
  isInteger(type) &&
  holds(
    pooled,
    `SELECT bool_and(${quoteName(name)} = _quern_place) OR bool_and(${quoteName(name)} = _quern_place - 1) FROM ${pooled.rows}`,
  );

async function isKey(pooled: Pooled, { name, type }: Column, others: Column[]): Promise<boolean> {
  const { rows, columns, declaredKey } = pooled;
  const key = quoteName(name);
  const isMeant = name === declaredKey || isNamedAsId(name);
  if (!(type === 'VARCHAR' || (isInteger(type) && (isMeant || name === columns[0]?.name))) || !others.length)
    return false;
  const isCode = type === 'VARCHAR' && !isMeant ? `bool_and(regexp_full_match(${key}, '\\S*[\\d@]\\S*'))` : 'true';
  const isUnique = `count(DISTINCT (_quern_source, ${key})) = count(*) AND count(${key}) = count(*)`;
  if (!(await holds(pooled, `SELECT ${isUnique} AND ${isCode} FROM ${rows}`))) return false;
  const agreeing = others.map(
    ({ name }) => `(${quoteName(name)} IS NOT DISTINCT FROM lag(${quoteName(name)}) OVER versions)::INTEGER`,
  );
  return holds(
    pooled,
    `SELECT count(*) = 0 AND ${isMeant} OR avg(agreeing) >= ${SAME_ROW.values} OR avg((agreeing = 1)::INTEGER) >= ${SAME_ROW.rows}
     FROM (SELECT list_avg([${agreeing.join(', ')}]) AS agreeing FROM ${rows}
       WINDOW versions AS (PARTITION BY ${key} ORDER BY _quern_source) QUALIFY row_number() OVER versions > 1)`,
  );
}

async function firstOf<T>(items: T[], test: (item: T) => Promise<boolean> | boolean): Promise<T | undefined> {
  for (const item of items) if (await test(item)) return item;
  return undefined;
}

/** Adds `as`: whether a row's like stands in a unit of a lower rank. The second of two twins is like only another second. */
const withRepeats = (from: string, compared: string, rank: string, as: string) =>
  `SELECT * EXCLUDE (_quern_twin), ${rank} > min(${rank}) OVER alike AS ${as}, count(*) OVER alike > 1 AS ${as}_shared
   FROM (SELECT *, row_number() OVER (PARTITION BY ${compared}, ${rank} ORDER BY _quern_source, _quern_place) AS _quern_twin FROM (${from}))
   WINDOW alike AS (PARTITION BY ${compared}, _quern_twin)`;

/**
 * Sources with the same columns are compared on all of them, and the earliest keeps a row. Sources with different
 * columns are compared on those that all have, and the widest keeps it.
 */
function repeatsSql({ rows, sources }: Pooled, all: string[], shared: string[]): string {
  const layouts = [...new Set(sources.toSorted((a, b) => b.has.length - a.has.length).map(({ has }) => list(has)))];
  const layout = `[${sources.map(({ has }) => layouts.indexOf(list(has))).join(', ')}][_quern_source + 1]`;
  const within = withRepeats(
    `SELECT *, ${layout} AS _quern_layout FROM ${rows}`,
    list([...all, '_quern_layout']),
    '_quern_source',
    '_quern_same',
  );
  if (layouts.length === 1 || !shared.length)
    return `SELECT *, _quern_same AS _quern_repeat, _quern_same_shared AS _quern_shared FROM (${within})`;
  const across = withRepeats(within, list([...shared, '_quern_same']), '_quern_layout', '_quern_like');
  return `SELECT *, _quern_same OR _quern_like AS _quern_repeat, _quern_same_shared OR _quern_like_shared AS _quern_shared FROM (${across})`;
}

/** Marks the rows that another source has too (`_quern_repeat`), and those of which a later one has a newer version (`_quern_edited`). */
export async function overlapOf(pooled: Pooled): Promise<Overlap> {
  const { session, rows, columns, sources, dateColumn } = pooled;
  const shared = columns.filter(({ name }) => sources.every(({ has }) => has.includes(name)));
  const key = await firstOf(shared, (column) =>
    isKey(
      pooled,
      column,
      shared.filter((other) => other !== column),
    ),
  );
  const counter = dateColumn && !key ? await firstOf(shared, (column) => countsLines(pooled, column)) : undefined;
  const namesOf = (some: Column[]) => some.filter((column) => column !== counter).map(({ name }) => name);

  const day = `${quoteName(dateColumn ?? '')}::DATE`;
  const days = (end: keyof Days) =>
    `[${sources.map(({ days }) => `${days ? quoteText(days[end]) : 'NULL'}::DATE`).join(', ')}]`;
  const covers = (source: string, before: string) =>
    dateColumn
      ? `${days('from')}[${source} + 1] ${before} ${day} AND ${day} ${before} ${days('to')}[${source} + 1]`
      : 'true';
  let sql = `SELECT *, false AS _quern_edited FROM (${repeatsSql(pooled, namesOf(columns), namesOf(shared))})`;
  if (key) {
    // A row's key may recur on other days, as an account's does each month. It is the same row only within a file's days.
    const values = `row(${list(namesOf(shared))})`;
    sql = `SELECT * EXCLUDE (_quern_last, _quern_differs) REPLACE (
        _quern_differs AND coalesce(${covers('_quern_last', '<=')}, true) AS _quern_edited)
      FROM (SELECT *, max(_quern_source) OVER versions AS _quern_last,
          ${values} IS DISTINCT FROM arg_max(${values}, _quern_source) OVER versions AS _quern_differs
        FROM (${sql}) WINDOW versions AS (PARTITION BY ${quoteName(key.name)}))`;
    // A row that was edited and then changed back stands in the latest source alone.
    sql = `SELECT * REPLACE (_quern_repeat AND NOT _quern_edited AND NOT (
        bool_and(_quern_repeat OR _quern_edited) OVER versions AND _quern_source = max(_quern_source) OVER versions) AS _quern_repeat)
      FROM (${sql}) WINDOW versions AS (PARTITION BY ${quoteName(key.name)})`;
  }
  await session.arrow(`CREATE OR REPLACE TABLE ${rows} AS ${sql}`);
  const isCovered = `len(list_filter(range(_quern_source + 1, ${sources.length}), lambda later: ${covers('later', '<')})) > 0`;
  const [[repeats, edits, unmatched] = [0, 0, 0]] = await session.rows<[number, number, number]>(
    `SELECT count(*) FILTER (_quern_repeat), count(*) FILTER (_quern_edited),
       count(*) FILTER (NOT _quern_shared AND NOT _quern_edited AND ${isCovered}) FROM ${rows}`,
  );
  return { key: key?.name, counter: counter?.name, repeats, edits, unmatched };
}
