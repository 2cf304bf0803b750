import { beforeEach, expect, test } from 'vitest';
import { rowsThatMade } from '../../analysis/charts/rows-behind';
import { readRows } from '../../catalog/rows';
import { bindQuery } from '../../catalog/run-query';
import { testCatalog } from '../../prepare/catalog.testing';
import { runAgain } from '../../prepare/run-again';
import { withSortAndFilter } from '../../sql/rewrite/add-sort-and-filter';
import { conceptsIn, skeletonOf } from '../concepts';
import { complete } from '../editor/completion';
import { explainMistake } from '../mistakes/advise';
import { evidenceOf, stepsOf } from './count-steps';

const { catalog, add, run, rows, query } = testCatalog();

beforeEach(async () => {
  await add('orders.csv', 'id,status,total,Ship City\n1,paid,10,Rye\n2,paid,20,Ayr\n3,refunded,20,Ayr\n4,paid,5,Rye\n');
  await add('lines.csv', 'id,qty\n1,1\n1,2\n2,5\n');
});

const outline = (steps) =>
  steps
    .map(({ clause, before, after, parts }) =>
      [clause, before, after, ...parts.map((part) => `(${outline(part.steps)})`)]
        .filter((part) => part !== undefined)
        .join(' '),
    )
    .join(', ');

test.each([
  [
    'SELECT DISTINCT o."Ship City", sum(qty) AS n FROM orders o LEFT JOIN lines l USING (id) WHERE status = \'paid\' GROUP BY 1 HAVING n > 1 QUALIFY rank() OVER (ORDER BY n) = 1 ORDER BY 2 DESC LIMIT 1',
    'FROM 4, JOIN 4 5, WHERE 5 4, GROUP BY 4 2, HAVING 2 2, QUALIFY 2 1, SELECT 1 1, DISTINCT 1 1, ORDER BY 1 1, LIMIT 1 1',
  ],
  [
    'WITH big AS (FROM orders WHERE total > 5) SELECT count(*) FROM big',
    'WITH 3 (FROM 4, WHERE 4 3), FROM 3, SELECT 3 1',
  ],
  [
    'SELECT id FROM orders EXCEPT SELECT id FROM lines ORDER BY id',
    'EXCEPT 2 (FROM 4, SELECT 4 4) (FROM 3, SELECT 3 3), ORDER BY 2 2',
  ],
  [
    'FROM orders o WHERE EXISTS (FROM lines WHERE id = o.id) AND id IN (SELECT 1)',
    'FROM 4, WHERE 4 1 (SUBQUERY) (SELECT 1)',
  ],
  [
    'SELECT total * 2 AS twice, count(*) FROM orders WHERE twice > 10 GROUP BY ALL',
    'FROM 4, WHERE 4 3, GROUP BY 3 2, SELECT 2 2',
  ],
  ['SELECT status, count(*) FROM orders GROUP BY ROLLUP (status)', 'FROM 4, GROUP BY 4 3, SELECT 3 3'],
  ['WITH RECURSIVE n AS (SELECT 1 AS i UNION ALL SELECT i + 1 FROM n WHERE i < 3) FROM n', 'WITH 3, FROM 3'],
  ['PIVOT orders ON status USING sum(total) GROUP BY "Ship City"', 'PIVOT 2'],
])('steps of %s', async (sql, expected) =>
  expect(outline((await stepsOf(catalog, await run(sql))).steps)).toBe(expected),
);

test('sentences use the real names', async () => {
  const { steps } = await stepsOf(
    catalog,
    await run(
      "SELECT count(*) n FROM orders o WHERE o.status = 'paid' AND \"Ship City\" NOT LIKE 'R%' AND total IS NOT NULL",
    ),
  );
  expect(steps.map((step) => step.sentence)).toEqual([
    'Start with all of orders',
    "Keep the orders where status is 'paid' and Ship City does not start with 'R' and total is not empty",
    'Reduce all the rows to one: the number of rows as n',
  ]);
});

const sentenceOf = async (list) =>
  (await stepsOf(catalog, await run(`SELECT ${list} FROM orders`))).steps.at(-1).sentence;

test.each([
  ['sum(total+1)*2', 'Reduce all the rows to one: (the total of (total + 1)) * 2'],
  ['sum(total)+1*2', 'Reduce all the rows to one: (the total of total) + 1 * 2'],
  ['count(*) FILTER (WHERE total > 5)', 'Reduce all the rows to one: the number of rows where total is more than 5'],
  [
    'rank() OVER (PARTITION BY status ORDER BY total DESC)',
    'Show its rank (ties share one, and leave a gap) within each status in order of total, highest first',
  ],
  [
    'avg(total) OVER (ORDER BY id ROWS 2 PRECEDING)',
    'Show the average of total from 2 rows before to this one in order of id',
  ],
  ['total - lag(total) OVER (ORDER BY id)', 'Show total - (total from the row before in order of id)'],
])('%s keeps its meaning in words', async (list, sentence) => expect(await sentenceOf(list)).toBe(sentence));

async function evidence(sql, clause) {
  const { steps } = await stepsOf(catalog, await run(sql));
  return evidenceOf(
    catalog,
    steps.find((step) => step.clause === clause),
  );
}

test('steps show the rows that were dropped, matched, gathered and framed', async () => {
  const totals = async (...given) => (await evidence(...given)).map(({ total }) => total);
  for (const on of ['USING (id)', 'ON l.id = o.id'])
    expect(await totals(`FROM orders o JOIN lines l ${on}`, 'JOIN')).toEqual([2, 1, 2, 0]);
  expect(await totals('FROM orders LEFT JOIN lines USING (id) WHERE qty > 1', 'WHERE')).toEqual([1, 2]);
  expect(await totals('SELECT status FROM orders GROUP BY 1 HAVING sum(total) > 30', 'HAVING')).toEqual([1, 0]);
  const [groups] = await evidence('SELECT status, count(*) FROM orders GROUP BY 1', 'GROUP BY');
  expect(groups.rows.map((row) => row.slice(0, 2).join())).toEqual(['1,3', '1,3', '1,3', '2,1']);
  const frames = async (sql) =>
    (await evidence(sql, 'SELECT'))[0].rows.map((row) => `${row.slice(0, 4)}=${row.at(-1)}`);
  expect(
    await frames('SELECT sum(total) OVER w FROM orders WINDOW w AS (PARTITION BY status ORDER BY id ROWS 1 PRECEDING)'),
  ).toEqual(['1,1,1,1=10', '1,2,1,2=30', '1,3,2,3=25', '2,1,1,1=20']);
  expect(await frames('SELECT total, sum(count(*)) OVER (ORDER BY total) FROM orders GROUP BY 1')).toEqual([
    '1,1,1,1=1',
    '1,2,1,2=2',
    '1,3,1,3=4',
  ]);
});

test.each([
  ['SELECT "Ship City", sum(total) FROM orders WHERE status = \'paid\' GROUP BY 1 ORDER BY 1 DESC', ['1', '4']],
  ['SELECT avg(total) FROM orders WHERE id > 2', ['3', '4']],
  ['SELECT DISTINCT total / 3 FROM orders ORDER BY 1 DESC', ['2', '3']],
  ['FROM orders ORDER BY total', ['4']],
])('the first row of %s is traced to its rows', async (sql, ids) => {
  const result = await run(sql);
  const behind = await query(await rowsThatMade(catalog, result, (await rows(result))[0]));
  expect(behind.map(([id]) => id)).toEqual(ids);
});

const bind = (sql) =>
  bindQuery(catalog, sql).then(
    () => undefined,
    (error) => error.message,
  );

test.each([
  ['SELECT stauts FROM orders', 'stauts', 'SELECT status FROM orders'],
  ['SELECT o.ship_city FROM orders o', 'ship_city', 'SELECT o."Ship City" FROM orders o'],
  ['FROM ordres', 'ordres', 'FROM orders'],
  [
    'SELECT status, sum(total) FROM orders ORDER BY 2',
    'status',
    'SELECT status, sum(total) FROM orders\nGROUP BY status ORDER BY 2',
  ],
  [
    'SELECT o.id, status, count(*) FROM orders o GROUP BY status',
    'id',
    'SELECT o.id, status, count(*) FROM orders o GROUP BY status, o.id',
  ],
  [
    'SELECT status FROM orders WHERE sum(total) > 9 AND id > 1 GROUP BY status',
    'sum(total) > 9',
    'SELECT status FROM orders WHERE id > 1\nGROUP BY status\nHAVING sum(total) > 9',
  ],
  [
    'SELECT id FROM orders WHERE total = max(total)',
    'total = max(total)',
    'SELECT id FROM orders WHERE total = (SELECT max(total) FROM orders)',
  ],
  ['FROM orders WHERE status = "paid"', '"paid"', "FROM orders WHERE status = 'paid'"],
  [
    "SELECT 'é', id FROM orders o JOIN lines l ON l.id = o.id",
    'id',
    "SELECT 'é', o.id FROM orders o JOIN lines l ON l.id = o.id",
  ],
  ['SELECT TOP 2 id FROM orders ORDER BY total;', 'TOP 2', 'SELECT id FROM orders ORDER BY total\nLIMIT 2;'],
])('fixes %s', async (sql, underlined, fixed) => {
  const { span, fixes } = await explainMistake(sql, await bind(sql), catalog.all, bind);
  expect([sql.slice(span.start, span.end), fixes[0].sql]).toEqual([underlined, fixed]);
  expect((await run(fixed)).rowCount).toBeGreaterThan(0);
});

test('completion follows aliases and CTEs, and quotes where it must', () => {
  const at = (marked) => complete(marked.replace('|', ''), marked.indexOf('|'), catalog.all);
  const texts = (marked) => at(marked).suggestions.map(({ text }) => text);
  expect(texts('SELECT o.| FROM orders o')).toEqual(['id', 'status', 'total', '"Ship City"']);
  expect(texts('WITH x AS (SELECT qty AS n FROM lines) SELECT | FROM x')).toEqual(['n']);
  expect(texts('SELECT 1 FROM lines JOIN |')).toEqual(['orders', 'lines']);
  expect(texts('FROM lines l, orders o WHERE i|')).toEqual(expect.arrayContaining(['l.id', 'o.id', 'qty']));
  expect(at("FROM orders WHERE status IN ('paid', 're|").valuesOf.column.name).toBe('status');
});

test.each([
  [
    'SELECT status, total FROM orders WHERE id = 1 OR id = 2',
    /WHERE \(id = 1 OR id = 2\)\n {2}AND total > 10\nORDER BY total DESC$/,
  ],
  [
    'SELECT status, sum(total) AS total FROM orders GROUP BY status ORDER BY 1',
    /HAVING sum\(total\) > 10 ORDER BY total DESC$/,
  ],
  ['SELECT status, total FROM orders ORDER BY id LIMIT 2 -- two', /^WITH answer/],
  ['SELECT status, sum(total) OVER (ORDER BY id) AS total FROM orders', /^WITH answer/],
  ['FROM orders WHERE id < 3', /AND total > 10/],
])("the grid's filter and sort join %s", async (sql, shape) => {
  const result = await run(sql);
  const column = result.columns.find(({ name }) => name === 'total');
  const view = {
    sort: [{ column, descending: true }],
    filters: [{ column, any: false, conditions: [{ operator: 'greaterThan', value: '10' }] }],
  };
  const amended = withSortAndFilter(sql, result.columns, view);
  expect(amended).toMatch(shape);
  expect(await query(amended)).toEqual(await readRows(catalog, result, 0, 100, view));
});

test('running again goes through earlier results and renamed tables to the new data', async () => {
  const first = await run("SELECT orders.total FROM orders WHERE status = 'paid'");
  const second = await run(`SELECT sum(total) FROM ${first.name}`);
  const [orders] = (await add('orders.csv', 'status,total\npaid,7\n', { replaces: [catalog.find('orders')] })).tables;
  catalog.rename(orders, 'new orders');
  await expect(stepsOf(catalog, first)).rejects.toThrow(/since been replaced/);
  expect(await rows(await runAgain(catalog, second, 'c'))).toEqual([['7']]);
  expect(await rows(second)).toEqual([['35']]);
});

test('hints name the concepts and blank the names', () => {
  const sql = "SELECT o.status, count(*) FROM orders o WHERE total > 5 AND x = 'a' GROUP BY 1";
  expect([...conceptsIn(sql).keys()]).toEqual(['SELECT', 'WHERE', 'Aggregates', 'GROUP BY']);
  expect(skeletonOf(sql)).toBe('SELECT ___, count(*) FROM ___ ___ WHERE ___ > ___ AND ___ = ___ GROUP BY ___');
});
