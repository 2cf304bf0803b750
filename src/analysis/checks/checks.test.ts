import { beforeEach, expect, test } from 'vitest';
import { testCatalog } from '../../prepare/catalog.testing';
import { checkResult } from './checks';

const { catalog, add, run } = testCatalog();

beforeEach(async () => {
  await add(
    'orders.csv',
    'id,status,at_time,total,buyer,size\n1,paid,2026-01-30 10:00:00,10,7,9\n2,paid,2026-01-31 15:00:00,20,,10\n3,refunded,2026-01-31 00:00:00,20,8,100\n',
    {
      options: { '': { types: { size: 'text' } } },
    },
  );
  await add('lines.csv', 'order_id,qty\n1,1\n1,2\n2,5\n');
});

const warningsOf = async (sql) => checkResult(catalog, await run(sql));

test.each([
  ["SELECT count(*) FROM orders o WHERE o.status = 'payed'", 'filter-value', /“payed”\. The nearest values are “paid”/],
  [
    "WITH x AS (FROM orders) SELECT count(*) FILTER (WHERE status IN ('paid', 'Refunded')) FROM x",
    'filter-value',
    /nearest values are “refunded”/,
  ],
  ["SELECT count(*) FROM orders WHERE 'lost' = status", 'filter-value', /lost/],
  ['FROM orders WHERE total > 99', 'empty', /No rows/],
  ['SELECT sum(total) FROM orders WHERE total > 99', 'all-null', /not mean zero/],
  [
    'SELECT status, sum(total) FROM orders JOIN lines ON order_id = id GROUP BY 1',
    'fan-out',
    /rows of orders, up to 2 times/,
  ],
  [
    'WITH o AS (FROM orders) SELECT sum(o.total) AS t FROM o, lines l WHERE l.order_id = o.id',
    'fan-out',
    /sum\(o.total\)/,
  ],
  ['SELECT count(*) FROM orders, lines', 'no-join-condition', /orders and lines/],
  ['SELECT count(*) FROM orders o JOIN lines l ON o.id = o.id', 'logic', /every row/],
  ['SELECT count(*) FROM lines WHERE qty NOT IN (SELECT buyer FROM orders)', 'not-in-null', /NOT EXISTS/],
  ["FROM orders WHERE at_time BETWEEN '2026-01-01' AND '2026-01-31' AND total > 0", 'last-day', /misses 1 row/],
  ['SELECT count(*) FROM orders WHERE buyer = NULL', 'equals-null', /IS NULL/],
  ['SELECT total FROM orders UNION SELECT qty FROM lines', 'union', /dropped 1 row/],
  ['SELECT status, sum(total) FROM orders GROUP BY 1 LIMIT 1', 'limit', /no ORDER BY/],
  ['SELECT size AS s FROM orders ORDER BY s DESC', 'text-order', /size holds numbers/],
])('warns about %s', async (sql, check, text) => {
  expect(await warningsOf(sql)).toMatchObject([{ check, text: expect.stringMatching(text) }]);
});

test.each([
  "FROM orders WHERE lower(status) = 'paid' OR status ILIKE '%FUND%' OR status = 'pa' || 'id'",
  'SELECT id, sum(qty), sum(qty * total), max(total), count(*) FROM orders JOIN lines ON order_id = id GROUP BY ALL',
  'SELECT sum(total) FROM orders LEFT JOIN (SELECT order_id AS id, sum(qty) FROM lines GROUP BY 1) USING (id)',
  'SELECT total / whole FROM orders, (SELECT sum(total) AS whole FROM orders)',
  'FROM orders, unnest([id, total])',
  'FROM lines WHERE qty NOT IN (SELECT buyer FROM orders WHERE buyer IS NOT NULL)',
  "FROM orders WHERE at_time BETWEEN '2026-01-01' AND '2026-01-31 23:59:59' OR at_time::DATE <= '2026-01-31'",
  'SELECT id FROM orders UNION SELECT 9',
  'FROM orders o WHERE EXISTS (FROM lines WHERE order_id = o.id LIMIT 1) ORDER BY status LIMIT 1',
  'FROM orders LIMIT 50',
  'PIVOT orders ON status USING count(*)',
])('is quiet about %s', async (sql) => expect(await warningsOf(sql)).toEqual([]));

test('a value that the import could not read is mentioned where it matters', async () => {
  await add('t.csv', 'k,n\na,1\nb,two\nc,3\nd,4\n');
  expect(await warningsOf('SELECT sum(n) FROM t')).toMatchObject([{ check: 'import' }]);
  expect(await warningsOf('SELECT k FROM t')).toEqual([]);
});

const JOINED = 'SELECT o.id, o.total, l.qty FROM orders o JOIN lines l ON l.order_id = o.id';

test.each([
  `WITH j AS (${JOINED}) SELECT sum(total) FROM j`,
  `WITH j(a, b, c) AS (${JOINED}), k AS (SELECT b * 2 AS twice FROM j WHERE c > 0) SELECT avg(twice) FROM k`,
  `SELECT sum(total) FROM (${JOINED})`,
  `SELECT sum(total) FROM (${JOINED} GROUP BY ALL ORDER BY 3 LIMIT 9) AS x`,
  'SELECT sum(total) FROM (FROM orders JOIN lines ON order_id = id)',
  'WITH j AS (SELECT o.*, qty FROM orders o, lines WHERE order_id = id) SELECT status, sum(total) FROM j GROUP BY 1',
  'SELECT sum(total) FROM (orders JOIN lines ON order_id = id)',
  'SELECT count(o.id) FROM orders o JOIN lines ON order_id = id',
  'SELECT qty, sum(total) OVER () FROM orders JOIN lines ON order_id = id',
])('finds the repeated rows in %s', async (sql) => {
  expect(await warningsOf(sql)).toEqual([
    { check: 'fan-out', text: expect.stringContaining('rows of orders, up to 2 times') },
  ]);
});

test.each([
  `WITH j AS (${JOINED}) SELECT sum(qty), sum(qty * total), count(DISTINCT id), count(*) FROM j`,
  `WITH j AS (${JOINED}) SELECT sum(total) FROM j WHERE qty > 1`,
  `WITH j AS (${JOINED}) SELECT qty, sum(total) FROM j GROUP BY qty`,
  `SELECT sum(total) FROM (SELECT DISTINCT id, total FROM (${JOINED}))`,
  'SELECT sum(total), sum(n) FROM (SELECT id, total, sum(qty) AS n FROM orders JOIN lines ON order_id = id GROUP BY ALL)',
  'SELECT o.id, count(o.id) FROM orders o JOIN lines ON order_id = id GROUP BY 1',
  'SELECT (SELECT sum(qty) FROM lines WHERE order_id = o.id) FROM orders o',
  'FROM orders a JOIN orders b ON a.at_time <= b.at_time',
])('finds none in %s', async (sql) => expect(await warningsOf(sql)).toEqual([]));

test('repeated rows are found through results, and once those cannot be looked into, it says so', async () => {
  const { name } = await run(`SELECT total FROM ${(await run(JOINED)).name}`);
  catalog.rename(catalog.find('orders'), 'sold');
  expect(await warningsOf(`SELECT sum(total) FROM ${name}`)).toMatchObject([{ check: 'fan-out' }]);
  catalog.remove(catalog.find('lines').id);
  expect(await warningsOf(`SELECT sum(total) FROM ${name}`)).toMatchObject([
    { check: 'unfinished', text: expect.stringContaining('a join repeats could not be made') },
  ]);
});

test('a check that fails says so, and the others are still made', async () => {
  const sql =
    "SELECT CASE WHEN id > 0 THEN 1 WHEN id NOT IN (SELECT order_id FROM lines WHERE qty = id) THEN 2 END FROM orders WHERE status <> 'payed'";
  expect((await warningsOf(sql)).map(({ text }) => text)).toEqual([
    expect.stringContaining('“payed”'),
    expect.stringMatching(/NOT IN could not be made, so/),
  ]);
});

test("an import's losses follow their column into results, and outlive the file", async () => {
  const { tables } = await add('a.csv', 'k,n\na,1\nb,two\nc,3\nd,4\n');
  const { name } = await run('SELECT k, n AS amount FROM a');
  catalog.remove(tables[0].id);
  for (const sql of [`SELECT sum(amount) FROM ${name}`, `SELECT k FROM ${name} WHERE amount > 1`])
    expect(await warningsOf(sql)).toMatchObject([
      { check: 'import', text: expect.stringContaining('1 value of “n” in a') },
    ]);
  expect(await warningsOf(`SELECT k FROM ${name}`)).toEqual([]);
});
