import { expect, test } from 'vitest';
import { testCatalog } from '../prepare/catalog.testing';
import { compareQueries } from './compare-results';

const { catalog } = testCatalog();
const compare = (a, b, sortedBy?) => catalog.use([], (session) => compareQueries(session, a, b, sortedBy));
const rows = (values, names = 'k, n') => `FROM (VALUES ${values}) AS t(${names})`;

test.each([
  ['other names and column order', rows("('a', 1), ('b', 2)"), rows("(1, 'a'), (2, 'b')", 'total, label')],
  [
    'other types',
    "SELECT 1.50::DECIMAL(9,2), DATE '2026-01-02', 3",
    "SELECT 1.5::DOUBLE, TIMESTAMP '2026-01-02', 3.00",
  ],
  ['the last digits of a double', 'SELECT 0.1::DOUBLE + 0.2::DOUBLE', 'SELECT 0.3'],
  ['NULLs', rows("('a', NULL), (NULL, 2)"), rows("('a', NULL), (NULL, 2)")],
  ['no rows', 'SELECT 1 WHERE false', 'SELECT 2 WHERE false'],
])('the same despite %s', async (_, a, b) => {
  expect(await compare(a, b)).toMatchObject({ same: true, sameOrder: true, missingColumns: [], extraColumns: [] });
});

test.each([
  ['a repeated row', rows("('a', 1), ('a', 1)"), rows("('a', 1)"), 1, 0],
  ['values in other rows', rows("('a', 1), ('b', 2)"), rows("('a', 2), ('b', 1)"), 2, 2],
  ['the last digit of a large integer', 'SELECT 9007199254740993', 'SELECT 9007199254740992', 1, 1],
  ['NULL for zero', 'SELECT 0 AS n', 'SELECT NULL::INTEGER AS n', 1, 1],
])('different by %s', async (_, a, b, missing, extra) => {
  expect(await compare(a, b)).toMatchObject({ same: false, missing: { count: missing }, extra: { count: extra } });
});

test('columns that only one has are named', async () => {
  expect(await compare('SELECT 1 AS a, 2 AS b', 'SELECT 1 AS a, 3 AS c, 4 AS d')).toMatchObject({
    same: true,
    missingColumns: ['b'],
    extraColumns: ['c', 'd'],
  });
});

test('order is compared on the sort columns alone', async () => {
  const [a, b] = [rows("('a', 1), ('b', 1), ('c', 2)"), rows("('b', 1), ('a', 1), ('c', 2)")];
  expect(await compare(a, b)).toMatchObject({ same: true, sameOrder: false });
  expect((await compare(a, b, ['n'])).sameOrder).toBe(true);
});

test.each(['team, wins, losses', 'team, total_wins, total_losses'])(
  'swapped columns differ, named %s',
  async (names) => {
    const first = rows("('a', 3, 1), ('b', 2, 5)", 'team, wins, losses');
    expect((await compare(first, rows("('a', 1, 3), ('b', 5, 2)", names))).same).toBe(false);
    expect((await compare(first, rows("('a', 3, 1), ('b', 2, 5)", names))).same).toBe(true);
  },
);
