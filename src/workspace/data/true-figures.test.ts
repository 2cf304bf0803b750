import { beforeEach, expect, test } from 'vitest';
import { drawingOf } from '../../analysis/charts/make-drawing';
import { testWorkspace } from '../workspace.testing';

const { quern, add, table, following, answers } = await testWorkspace();

beforeEach(() => {
  const rows = Array.from({ length: 30 }, (_, i) => `shop ${i},${['West', 'East', ''][i % 3]},${100 + i}.5`);
  return add({ 'sales.csv': ['shop,region,amount', ...rows].join('\n') });
});

const cells = async (sql) => (await quern.run(sql)).rows[0];
async function drawn(sql, kind, x = 'shop') {
  const { name, error } = await quern.run(sql);
  expect(error).toBeNull();
  const y = table(name).columns.at(-1).name;
  return drawingOf(answers.parts.catalog, table(name), { kind, x, y: [y] });
}

test.each([
  ['median(x)', '3.75'],
  ['median(x) OVER ()', '3.75'],
  ['median(DISTINCT x * 1) FILTER (x > 0)', '3.75'],
  ['quantile_cont(x, [0.25, 0.5])', '[3.625, 3.75]'],
  ['percentile_cont(0.25) WITHIN GROUP (ORDER BY x DESC)', '3.875'],
  ['(SELECT list_median([3.5, 4.0]))', '3.75'],
  ['median(day)', '2025-01-02 00:00:00'],
])('%s of decimals is exact', async (call, value) => {
  const rows = "(VALUES (3.5, DATE '2025-01-01'), (4.0, DATE '2025-01-03')) AS t(x, day)";
  expect(await cells(`SELECT ${call} FROM ${rows}`)).toEqual([value]);
});

test('a median keeps its name, and is exact in a kept query too', async () => {
  const { name, columns } = await quern.run('SELECT median(amount) FROM sales WHERE amount < 102');
  expect(columns[0].name).toBe('median(amount)');
  await following.keep(table(name), 'kept');
  expect(await cells('FROM kept')).toEqual(['101.0']);
});

const AVERAGES = 'SELECT shop, avg(amount) AS amount FROM sales GROUP BY shop';

test.each([
  `WITH a AS (${AVERAGES}) SELECT shop, amount FROM a`,
  `SELECT shop, round(amount, 1) AS total FROM (${AVERAGES})`,
  'SELECT * FROM result_1',
  'SELECT shop, sum(amount) AS total FROM result_1 GROUP BY shop',
  'FROM kept',
  "PIVOT sales ON region IN ('West') USING avg(amount) AS amount GROUP BY shop",
])('an average is not added up after %s', async (sql) => {
  const { name } = await quern.run(AVERAGES);
  await following.keep(table(name), 'kept');
  const { places, panels } = await drawn(sql.replace('result_1', name), 'bar');
  expect([panels[0].addsUp, places.some(({ isOther }) => isOther)]).toEqual([false, false]);
});

test('a total that comes through a CTE is still added up', async () => {
  const { places } = await drawn('WITH a AS (SELECT shop, count(*) AS x FROM sales GROUP BY 1) FROM a', 'bar');
  expect(places.at(-1).label).toBe('Other (6)');
});

test.each([
  'SELECT region, count(*) AS n FROM sales GROUP BY ROLLUP (region)',
  "SELECT coalesce(region, 'Total') AS region, count(*) AS n FROM sales GROUP BY GROUPING SETS ((region), ())",
  "SELECT region, count(*) AS n FROM sales GROUP BY region UNION ALL SELECT 'All regions', count(*) FROM sales",
])('a donut leaves out the total of %s', async (sql) => {
  const { panels, notes } = await drawn(sql, 'donut', 'region');
  expect([panels[0].series[0].values, notes]).toEqual([[10, 10, 10], ['1 row of totals is left out.']]);
});

test.each([
  `SELECT ${'('.repeat(3000)}1${')'.repeat(3000)}`,
  `SELECT ${'['.repeat(3000)}`,
  `${'SELECT 1 UNION ALL '.repeat(3000)}SELECT 1`,
])('SQL that is too deep is refused with its limit: %#', async (sql) => {
  expect((await quern.run(sql)).error).toMatch(/^The SQL has more than \d+ .*, which is the limit/);
  expect(await cells(`SELECT ${'('.repeat(150)}1${')'.repeat(150)}`)).toEqual(['1']);
});
