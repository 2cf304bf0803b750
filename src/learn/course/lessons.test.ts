import { afterAll, expect, test } from 'vitest';
import { nodeEngine } from '../../engine/node.testing';
import { quoteText } from '../../sql/quote';
import { EXERCISES, LESSONS } from './lessons';
import { mutantsOf } from './mutants.testing';
import { Playground } from './playground';

const playground = new Playground(nodeEngine());
afterAll(() => playground.close());
const run = (sql) => playground.run(sql, { start: 0, end: sql.length });

/** Changes that leave the meaning as it was. */
const HARMLESS = { 'case-order': ['1 → 0', '2 → 3'] };

test('the course is complete, and every worked example runs', async () => {
  expect(EXERCISES.length).toBeGreaterThanOrEqual(60);
  expect(new Set(EXERCISES.map(({ id }) => id)).size).toBe(EXERCISES.length);
  expect(EXERCISES.flatMap(({ formerly }) => formerly ?? []).sort((a, b) => a - b)).toEqual([...Array(12).keys()]);
  for (const { example } of LESSONS) {
    const { error, shown, warnings } = await run(example.sql);
    expect([error, shown?.total > 0, warnings], example.sql).toEqual([undefined, true, []]);
  }
});

test.each(EXERCISES)('$id: its answers pass, and constants and mutants fail', async (exercise) => {
  const { id, solution, also, check } = exercise;
  if (playground.isChanged) await playground.reset();
  const { error, shown, warnings } = await run(solution);
  expect([error, warnings]).toEqual([undefined, []]);
  const wrong = mutantsOf(solution).filter(({ change }) => !HARMLESS[id]?.includes(change));
  if (!check) {
    expect(shown.total).toBeGreaterThan(0);
    const rows = shown.rows.map(
      (row, i) => `(${[i, ...row.map((cell) => (cell === null ? 'NULL' : quoteText(cell)))]})`,
    );
    wrong.push({ change: 'constants', sql: `SELECT * EXCLUDE (n) FROM (VALUES ${rows}) AS t(n) ORDER BY n` });
  }
  const right = [also ?? solution];
  const faults = await playground.judging(exercise, (judge) =>
    judge.faultsOf([...right, ...wrong.map(({ sql }) => sql)]),
  );
  expect(faults[0]).toBeUndefined();
  expect(wrong.filter((_, i) => !faults[i + 1]).map(({ change }) => change)).toEqual([]);
});
