import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testCatalog } from '../prepare/catalog.testing';
import { lex } from './lexer';
import { plainName, quoteText } from './quote';
import { withExactNames } from './rewrite/exact-names';
import { statementsIn } from './statements';

const { catalog } = testCatalog();
const AWKWARD = ["'", '"', '\\', '--', '/*', '$$', ';', '\n', ' ', 'select', 'é', '😀', 'a', '1'];
const samples = fc
  .sample(fc.array(fc.constantFrom(...AWKWARD), { minLength: 1, maxLength: 5 }), { seed: 26, numRuns: 80 })
  .map((parts) => parts.join(''));

test('any text or name comes back from the engine as it went in, and the lexer agrees', async () => {
  for (const text of samples) {
    const sql = `SELECT ${quoteText(text)} AS ${plainName(text)}`;
    const [rows, columns] = await catalog.use(sql, async (session) => [
      await session.rows(sql),
      await session.describe(sql),
    ]);
    expect([rows, columns[0].name]).toEqual([[[text]], text]);
    expect(lex(sql).map(({ value }) => value)).toEqual(['select', text, 'as', text]);
    expect(statementsIn(sql)).toHaveLength(1);
  }
});

test('only a name that can be just one column is respelled', () => {
  const sql = `SELECT net_amount, a_b, date_part('net_amount', d) FROM t`;
  expect(withExactNames(sql, ['Net Amount', 'a b', 'a-b', 'date part'])).toBe(
    `SELECT "Net Amount", a_b, date_part('net_amount', d) FROM t`,
  );
});
