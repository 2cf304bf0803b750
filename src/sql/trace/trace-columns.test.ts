import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testCatalog } from '../../prepare/catalog.testing';
import { traceColumns } from './trace-columns';

const { catalog } = testCatalog();
const NAMES = ['a', 'b', 'c', 'd'];
const TABLE = { name: 't', columns: NAMES.map((name) => ({ name, type: 'INTEGER' })) };

const column = fc.constantFrom(...NAMES);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    column,
    fc.tuple(tie('value'), tie('value')).map(([x, y]) => `(${x} + ${y})`),
    fc.tuple(tie('value'), column, column).map(([x, y, z]) => `CASE WHEN ${x} > 4 THEN ${y} ELSE ${z} END`),
    fc.tuple(column, column).map(([x, y]) => `(SELECT max(i.${x}) FROM t AS i WHERE i.${y} < 6)`),
  ),
}));

/** Each gives four columns with the table's names, so that they can be stacked on one another. */
const layer = fc.tuple(fc.nat(7), value, value, column).map(
  ([kind, x, y, key]) =>
    (from) =>
      [
        `SELECT ${x} AS a, ${y} AS b, d AS c, c AS d FROM (${from})`,
        `SELECT * REPLACE (${x} AS ${key}) FROM (${from}) WHERE ${y} > 3`,
        `WITH w AS (${from}) SELECT w.${key} AS a, sum(w.b) AS b, min(w.c) AS c, count(*) AS d FROM w GROUP BY 1`,
        `SELECT l.a, r.b, l.c, r.d FROM (${from}) AS l JOIN t AS r ON l.${key} % 2 = r.a % 2`,
        `(${from}) UNION ALL SELECT d, c, b, ${x} FROM t`,
        `SELECT a, b, c, sum(${key}) OVER (ORDER BY a) AS d FROM (${from})`,
        `FROM (${from}) AS renamed(d, c, b, a) SELECT a, b, c, d`,
        `SELECT * FROM (${from}) WHERE ${key} IN (SELECT ${y} FROM t)`,
      ][kind],
);

const queries = fc
  .sample(fc.array(layer, { minLength: 1, maxLength: 3 }), { seed: 26, numRuns: 60 })
  .map((layers) => layers.reduce((from, wrap) => wrap(from), 'SELECT * FROM t'));

/** Each column of a query's result, as its sorted values, with one of the table's columns changed. */
async function valuesOf(sql, changed) {
  const cell = (name, i) => `(range * ${2 * i + 3} + ${name === changed ? 'range * range + 1' : i}) % 11 AS ${name}`;
  const lists = NAMES.map((_, i) => `list_sort(list(#${i + 1}))::VARCHAR`);
  const whole = `WITH t AS (SELECT ${NAMES.map(cell)} FROM range(7)) SELECT ${lists} FROM (${sql})`;
  return (await catalog.use([], (session) => session.rows(whole)))[0];
}

test('whenever changing a column changes a result, the trace names that column', async () => {
  let untouched = 0;
  for (const sql of queries) {
    const trace = traceColumns(sql, [TABLE]);
    // With no trace, everything counts as private.
    if (!trace) continue;
    const before = await valuesOf(sql);
    for (const name of NAMES) {
      const after = await valuesOf(sql, name);
      for (const [i, { from }] of trace.columns.entries()) {
        if ([...from, ...trace.rows].some((one) => one.column === name)) continue;
        untouched++;
        expect(after[i], `${name} reaches column ${i + 1} of ${sql}`).toBe(before[i]);
      }
    }
  }
  // A trace that named everything would pass the test above.
  expect(untouched).toBeGreaterThan(100);
});
