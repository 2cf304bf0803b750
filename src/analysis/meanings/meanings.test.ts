import { expect, test } from 'vitest';
import { testCatalog } from '../../prepare/catalog.testing';
import { affixes } from '../../text/units';
import { checkResult } from '../checks/checks';
import { profileTables } from '../profile-tables';
import { meaningOf } from './meanings';

const { catalog, add, run } = testCatalog();
const meanings = (table) =>
  Object.fromEntries(
    table.columns.map((column) => [column.name, meaningOf(catalog.all, catalog.get(table.id), column)]),
  );
const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
const SHOP = `Order No,Day,Shop,Qty,Unit Price,Discount,Weight (kg),Age,Stock,Paid,Year\n${lines(30, (i) => `${i},2026-01-${10 + (i % 9)},${i % 7 ? 'York' : 'N/A'},${1 + (i % 4)},£${i + 1}.50,${i}%,${i + 2},${i % 6 ? 30 + i : -999},${90 - i},${i % 2 ? 'yes' : 'no'},2026`)}`;

async function loaded(text, name = 't.csv') {
  const { tables } = await add(name, text);
  await profileTables(catalog);
  return catalog.get(tables[0].id);
}

test('names, values and formats give a meaning', async () => {
  expect(meanings(await loaded(SHOP))).toMatchObject({
    'Order No': { role: 'identifier' },
    Day: { role: 'time' },
    Shop: { role: 'category', placeholders: ['N/A'] },
    Qty: { combine: 'sum' },
    'Unit Price': { combine: 'average', unit: { symbol: '£' } },
    Discount: { combine: 'average', unit: { kind: 'percent' } },
    'Weight (kg)': { unit: { label: 'kg' } },
    Age: { placeholders: ['-999'] },
    Stock: { combine: 'latest' },
    Paid: { role: 'flag' },
    Year: { role: 'time' },
  });
  expect(meanings(await loaded('Date,Paid out,Paid in\n2026-01-01,5,\n2026-01-02,,9\n', 'a.csv'))).toMatchObject({
    'Paid out': { direction: 'out' },
    'Paid in': { direction: 'in' },
  });
  expect(
    meanings(await loaded('Date,Amount,Balance\n2026-01-01,-5,5\n2026-01-02,9,14\n', 'b.csv')).Amount.direction,
  ).toBe('signed');
});

test('a dash is a placeholder however rare, unless it is a sign, and NA among codes is a code', async () => {
  const row = (i) => [i ? `Kind ${i}` : '-', ['+', '-'][i % 2], ['NA', 'EU', 'AS'][i % 3]].join();
  const { kind, strand, area } = meanings(await loaded(`kind,strand,area\n${lines(30, row)}`));
  expect([kind, strand, area].map(({ placeholders }) => placeholders)).toEqual([['-'], undefined, undefined]);
});

test('a zero is a placeholder where a like column is unknown in the same rows', async () => {
  const row = (i) => [...(i % 8 ? [160 + i, 3 * i, 3 * i] : [0, 0, 0]), i % 7 ? i : 0].join();
  const found = meanings(await loaded(`height,weight,fee,age\n${lines(40, row)}`));
  expect(Object.values(found).map(({ placeholders }) => placeholders)).toEqual([['0'], ['0'], undefined, undefined]);
});

test('a score is not said to add up, though its heading says "value" or "total"', async () => {
  const row = (i) => [5 * (1 + (i % 20)), 200 + i, 5 * (1 + (i % 20)), 17 * i].join();
  const found = meanings(await loaded(`skill_value,total_score,order_value,value\n${lines(80, row)}`));
  expect(Object.values(found).map(({ combine }) => combine)).toEqual([undefined, undefined, 'sum', 'sum']);
});

test('a unit follows its column into results, and a correction outlasts a replacement', async () => {
  const table = await loaded(SHOP);
  const first = await run(
    'SELECT Shop, sum(Qty * "Unit Price") AS takings, count("Unit Price") AS n, avg(Discount) * 100 AS points, sum("Unit Price") / 1000 AS k FROM t GROUP BY 1',
  );
  const second = await run(
    `SELECT round(takings / n, 2) AS each_one, takings / sum(takings) OVER () AS share, points, k FROM ${first.name}`,
  );
  const units = () => Object.values(meanings(second)).map(({ unit }) => affixes(unit).join(''));
  expect(units()).toEqual(['£', '%', '', '']);

  catalog.update(table, {
    corrections: { 'Unit Price': { role: 'measure', combine: 'average', unit: { kind: 'currency', symbol: '€' } } },
  });
  await add('t.csv', SHOP, { replaces: [catalog.get(table.id)] });
  expect(units()).toEqual(['€', '%', '', '']);
});

test.each([
  ['SELECT sum(Stock) FROM t', /Stock is a balance/],
  ['WITH x AS (SELECT "Unit Price" AS p FROM t) SELECT sum(p) FROM x', /p is a price/],
  ['SELECT avg(Age) FROM t', /5 values of -999.*without them it is 45, and the median is 42/],
  [
    'SELECT avg(n) FROM (SELECT CASE WHEN Qty = 1 AND Stock = 90 THEN 5000 ELSE Qty END AS n FROM t)',
    /1 extreme value.*without them it is 2.48/,
  ],
  ['SELECT sum(Qty), sum(Qty * "Unit Price"), avg(Stock), avg(Age) FROM t WHERE Age > 0', undefined],
])('checks %s', async (sql, text) => {
  await loaded(SHOP);
  expect((await checkResult(catalog, await run(sql))).map((warning) => warning.text)).toEqual(
    text ? [expect.stringMatching(text)] : [],
  );
});
