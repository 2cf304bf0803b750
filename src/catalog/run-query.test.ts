import { expect, test } from 'vitest';
import { Refused, Stopped } from '../engine/errors';
import { RESERVED } from '../sql/keywords';
import { testCatalog } from '../prepare/catalog.testing';

const { catalog, add, run, rows, query } = testCatalog();
const addTable = () => add('t.csv', 'k,v\na,1\nb,2\na,3\n');

test.each([
  'WITH x AS (SELECT * FROM t) SELECT * FROM x',
  'FROM t',
  'PIVOT t ON k USING sum(v)',
  'DESCRIBE t',
  'SUMMARIZE t',
  'SHOW TABLES',
  '-- drop table t;\nSELECT /* ; /* nested */ */ 1 -- the end',
  'SELECT 1;; -- done',
  'SELECT \'é; drop table t; )\' AS "delete;", $$;$$',
  'SELECT\u00a0v\u00a0FROM t',
  '(SELECT 1) UNION (SELECT 2)',
  'SELECT current_date, today(), now() - INTERVAL 1 DAY, year(current_timestamp), year(to_timestamp(0))',
])('runs %s', async (sql) => {
  await addTable();
  expect((await run(sql)).rowCount).toBeGreaterThan(0);
});

test.each([
  ['DELETE FROM t', /change data/],
  ['/* hi */ uPdAtE t SET v = 0', /change data/],
  ['WITH x AS (SELECT 1) DELETE FROM t', /change data/],
  ['WITH x AS (DELETE FROM t) SELECT 1', /change data/],
  ['CREATE TABLE u AS FROM t', /change data/],
  ["ATTACH ':memory:' AS m", /files/],
  ["COPY t TO 'in/out.csv'", /files/],
  ['INSTALL json', /extension/],
  ['SET threads = 2', /settings/],
  ['SELECT 1; DROP TABLE t', /one statement/],
  ['COMMIT; DELETE FROM t', /one statement/],
  ['SELECT 1); DELETE FROM t; SELECT (1', /one statement/],
  ["SELECT e'\\''; DELETE FROM t; --'", /one statement/],
  ["FROM read_csv('in/1')", /reads files/],
  ["FROM 'sales.csv'", /cannot read files/],
  ["FROM 'http://127.0.0.1:9/a.parquet'", /cannot read files/],
  ['FROM "Checkpoint" /**/ ()', /state/],
  ["FROM query('FROM t')", /cannot be checked/],
  [' -- nothing', /no SQL/],
])('refuses %s', async (sql, reason) => {
  await addTable();
  const error = await run(sql).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refused);
  expect(error.message).toMatch(reason);
  expect(await query('SELECT sum(v) FROM t')).toEqual([['6']]);
});

test.each([
  ['SELECT 1) UNION (SELECT 2', /closing bracket/],
  ["SELECT 'open", /never closed|unterminated/],
  ['SELECT 1 /* open', /never closed|unterminated/],
  ['SELECT 1 WHERE', /ends before/],
  ['SELECT 1,\nnope', /LINE 2: nope/],
  ["SELECT json_extract('{}', 'a')", /json extension, which Quern does not load/],
])('explains %s', (sql, message) => expect(run(sql)).rejects.toThrow(message));

test('every kind of value survives the loss of the engine', async () => {
  const result =
    await run(`SELECT * FROM (VALUES (170141183460469231731687303715884105727::HUGEINT, 18446744073709551615::UBIGINT,
    1.25::DECIMAL(38,10), 0.1::FLOAT, 'nan'::DOUBLE, INTERVAL '1 year 2 days 3.000001 seconds', TIME '01:02:03.5', 'infinity'::DATE,
    '2024-01-02 03:04:05.123456789'::TIMESTAMP_NS, uuid(), 'b'::ENUM('a', 'b', 'it''s)'), [uuid(), NULL], {'UUID': 1::HUGEINT, 'x y': ['a,b']},
    MAP {'k': [1.5]}, '\\x00\\xFF'::BLOB, '101'::BIT, [1, 2]::INTEGER[2], 'a' || chr(0) || '😀', '', NULL, union_value(n := 2), INTERVAL '3000000 hours', INTERVAL '-2000000000 hours' + INTERVAL '13 months -3 days', [INTERVAL '3000000 hours'], (1, 2), [{'a': (1.5, 'x')}], [], NULL::INTERVAL, TIME '24:00:00', DATE '99999-01-01', TIMESTAMP '290000-01-01', (1, 'a')::STRUCT(a INT, b TEXT)))`);
  const before = await rows(result);
  await catalog.saved();
  await catalog.engine.close();
  const again = await run(`FROM ${result.name}`);
  expect(again.columns).toEqual(result.columns);
  expect(await rows(again)).toEqual(before);
});

test('a large result comes back in order, even with a column called rowid', async () => {
  const names = [];
  for (const name of ['n', 'rowid'])
    names.push((await run(`SELECT 1300000 - range AS ${name} FROM range(1300000)`)).name);
  await catalog.saved();
  await catalog.engine.close();
  for (const name of names)
    expect(await query(`SELECT count(*) FROM ${name} POSITIONAL JOIN range(1300000) WHERE #1 = 1300000 - #2`)).toEqual([
      ['1300000'],
    ]);
});

test('an import that was not yet saved is read again when the engine is lost', async () => {
  await add('t.csv', 'k,v\na,1\nb,2\n');
  await catalog.engine.close();
  expect(await query('SELECT sum(v) FROM t')).toEqual([['3']]);
});

test.each([
  'SELECT count(*) FROM range(1e13::BIGINT) WHERE hash(range) = 1',
  'SELECT list_sort(list_transform(range(60000000), x -> hash(x)))[1]',
])('stops %s', async (sql) => {
  await addTable();
  await expect(run(sql, AbortSignal.timeout(300))).rejects.toBeInstanceOf(Stopped);
  expect(await query('SHOW TABLES')).toEqual([['t']]);
});

test('a result records its sources, and tables can swap names', async () => {
  const [a, b] = [(await add('a.csv', 'x\n1\n')).tables[0], (await add('b.csv', 'x\n2\n')).tables[0]];
  expect((await run('FROM a, B')).lineage.inputs).toMatchObject([
    { id: a.id, name: 'a' },
    { id: b.id, name: 'b' },
  ]);
  expect(() => catalog.rename(a, 'B')).toThrow(/already/);
  catalog.rename(a, 'c');
  catalog.rename(b, 'a');
  catalog.rename(a, 'b');
  expect(await query('FROM a, b')).toEqual([['2', '1']]);
});

test("the reserved words are the engine's", async () => {
  const words = await query(
    "SELECT keyword_name FROM duckdb_keywords() WHERE keyword_category IN ('reserved', 'type_function')",
  );
  expect(new Set(words.flat())).toEqual(RESERVED);
});
