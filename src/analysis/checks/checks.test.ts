import { beforeEach, expect, test } from 'vitest';
import { testCatalog } from '../../prepare/catalog.testing';
import { checkResult } from './checks';
import { unverifiedFigures } from './figures';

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
  ['SELECT count(*) FROM orders o JOIN lines l ON o.id = o.id', 'no-join-condition', /every row/],
  ['SELECT count(*) FROM lines WHERE qty NOT IN (SELECT buyer FROM orders)', 'not-in-null', /NOT EXISTS/],
  ["FROM orders WHERE at_time BETWEEN '2026-01-01' AND '2026-01-31' AND total > 0", 'last-day', /misses 1 row/],
  ['SELECT count(*) FROM orders WHERE buyer = NULL', 'equals-null', /IS NULL/],
  ['SELECT total FROM orders UNION SELECT qty FROM lines', 'union', /dropped 1 row/],
  ['FROM orders LIMIT 2', 'limit', /no ORDER BY/],
  ['SELECT size AS s FROM orders ORDER BY s DESC', 'text-order', /size holds numbers/],
])('warns about %s', async (sql, check, text) => {
  expect(await warningsOf(sql)).toEqual([{ check, text: expect.stringMatching(text) }]);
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

test('a figure in prose must be in a result, allowing for rounding', async () => {
  const result = await run(
    "SELECT 1204310.5 AS revenue, 0.2346 AS share, -17 AS change, DATE '2026-03-09' AS day, 'Route 66' AS road",
  );
  const unverified = (prose) => unverifiedFigures(catalog, prose, [result], ['Which top 5?']);
  expect(
    await unverified(
      'The top 5 made $1.2M (1,204,311, or 1.204.310,50 €), 23.5% or 23 % of all, down 17, on 9 March 2026 in Q1, by Route 66: 1 row of result_12 [note 4].',
    ),
  ).toEqual([]);
  expect(await unverified('They made $1.3M, which is 25% of 1,204,000.50, up 18.')).toEqual([
    '1.3M',
    '25%',
    '1,204,000.50',
    '18',
  ]);
});
