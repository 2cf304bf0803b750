import { expect, test } from 'vitest';
import { unverifiedFigures } from './verify-figures';

function seen(names, rows, complete = true) {
  const columns = names.split(' ').map((name, i) => ({
    name,
    type: /^-?[\d.]+$/.test(rows[0][i]) ? 'DOUBLE' : /^\d{4}-/.test(rows[0][i]) ? 'DATE' : 'VARCHAR',
  }));
  return {
    sql: 'FROM t',
    columns,
    rows: rows.map((row) => row.map(String)),
    rowCount: complete ? rows.length : 900,
    complete,
  };
}
const ONE = seen('revenue share change day road', [[1204310.5, 0.2346, -17, '2026-03-09', 'Route 66']]);
const REGIONS = seen('region total', [
  ['West', 1299.75],
  ['East', 300.25],
  ['North', 10],
]);
const MANY = seen(
  'team n',
  Array.from({ length: 20 }, (_, i) => [`T${'abcdefghijklmnopqrst'[i]}x`, 1000 + i * 371]),
);

test.each([
  [
    ONE,
    'The top 5 made $1.2M (1,204,311, or 1.204.310,50 €), 23.5% or 23 % of all, down 17, on 9 March 2026 in Q1, by Route 66: 1 row of result_12 [note 4].',
  ],
  [REGIONS, 'West has 80.7% of the 1,610 total, 999.50 more than East and 4.3 times as much.'],
  [seen('late orders', [[12, 48]]), '12 of 48 were late, which is 25%.'],
  [seen('late_percent', [[42.04]]), 'It is 42%.'],
  [seen('revenue_millions', [[3]]), 'About 3 million.'],
  [seen('net', [[-1200]]), 'You spent 1,200, a change of −1,200, or **-$1,200**.\n- 1,200 in all'],
  [seen('customer_id n', [[317, 9]], false), 'Customer 317 has 9, of 900 rows.'],
  [MANY, 'Tbx has 1,371, 37% more than Tax.'],
])('verifies %#', (result, prose) => expect(unverifiedFigures(prose, [result], ['Which top 5?'])).toEqual([]));

test.each([
  [ONE, 'They made $1.3M, which is 25% of 1,204,000.50, up 18.', ['1.3M', '25%', '1,204,000.50', '18']],
  [seen('orders', [[3]]), 'It is 3 million, or 3%.', ['3 million', '3%']],
  [seen('net', [[-1200]]), 'It changed by +1,200.', ['1,200']],
  [seen('net', [[-1200]]), 'It is up $1,200.', ['1,200']],
  [seen('net', [[1200]]), 'It is −1,200.', ['1,200']],
  [seen('customer_id n', [[317, 42]], false), '317 customers, or 42%.', ['317', '42%']],
  [REGIONS, 'West has 64%.', ['64%']],
  [MANY, 'The leader has 37% of it.', ['37%']],
])('marks %#', (result, prose, marked) => expect(unverifiedFigures(prose, [result], [])).toEqual(marked));
