import { afterEach, expect, test } from 'vitest';
import { testCatalog } from '../prepare/catalog.testing';
import { loadAhead } from './load-ahead';
import { MEMORY_BUDGET } from './loaded-tables';

const { catalog, add, run, rows, query } = testCatalog();
const budget = { ...MEMORY_BUDGET };
afterEach(() => void Object.assign(MEMORY_BUDGET, budget));

// So many columns make a chunk of a few thousand rows.
const NAMES = Array.from({ length: 40 }, (_, i) => `n${i}`);
const ROWS = 40_000;
const CSV = `kind,note,${NAMES}\n${Array.from({ length: ROWS }, (_, row) => `${row % 3 ? 'tea' : 'café'},row ${row},${NAMES.map((_, i) => (row + i) % 7)}`).join('\n')}`;
const stored = () =>
  catalog.engine.task((session) =>
    session.rows(
      "SELECT table_name, estimated_size::INTEGER, column_count - len(regexp_extract_all(sql, 'GENERATED')) FROM duckdb_tables() WHERE schema_name = 'main' AND estimated_size > 100 ORDER BY 1",
    ),
  );

test('a query loads only its columns, and one that reads others without naming them still gets them', async () => {
  await add('t.csv', CSV);
  expect(await stored()).toEqual([]);
  const total = Array.from({ length: 13_334 }, (_, i) => (3 * i + 1) % 7).reduce((a, b) => a + b);
  expect(await query("SELECT count(*), sum(n1), max(rowid) FROM t WHERE kind = 'café'")).toEqual([
    ['13334', String(total), '39999'],
  ]);
  expect(await stored()).toEqual([['t', ROWS, 2]]);
  expect(await query('SELECT count(*) FROM (SELECT DISTINCT * EXCLUDE (kind) FROM t)')).toEqual([[String(ROWS)]]);
  expect(await stored()).toEqual([['t', ROWS, 42]]);
});

test('the columns of a query that is being written are loaded, and none for a star', async () => {
  await add('t.csv', CSV);
  await loadAhead(catalog, 'SELECT kind, sum(n1) FROM t GROUP BY');
  await loadAhead(catalog, 'SELECT * FROM t');
  expect(await stored()).toEqual([['t', ROWS, 2]]);
});

test.each([
  ["SELECT count(t::VARCHAR) FILTER (WHERE t::VARCHAR LIKE '%row 7,%') FROM t", '1'],
  ["SELECT max(COLUMNS('no.e')) FROM t", 'row 9999'],
  ['SELECT count(*) FROM t NATURAL JOIN t AS u', String(ROWS)],
  ['SELECT max(#3) FROM t', '6'],
  ['SELECT max(c) FROM t AS u(a, b, c)', '6'],
])('%s', async (sql, value) => {
  await add('t.csv', CSV);
  expect(await query(sql)).toEqual([[value]]);
});

test('idle results leave the engine, and come back when they are needed', async () => {
  await add('t.csv', CSV);
  MEMORY_BUDGET.idleResults = 1e6;
  const results = [];
  for (let i = 0; i < 4; i++) results.push(await run('FROM t').finally(() => catalog.saved()));
  expect((await stored()).length).toBeLessThanOrEqual(3);
  expect(await query(`SELECT max(note) FROM ${results[0].name}`)).toEqual([['row 9999']]);
  MEMORY_BUDGET.all = 1e6;
  expect((await rows(results[1], 200)).at(-1).slice(0, 2)).toEqual(['tea', 'row 199']);
  expect((await stored()).map(([name]) => name)).toEqual([results[1].name]);
});
