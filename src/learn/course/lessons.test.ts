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

const EVENTS = 'CREATE TABLE events (id INTEGER PRIMARY KEY, title TEXT NOT NULL, held_on DATE)';

test.each([
  ['like', "SELECT title FROM books WHERE title LIKE 'The%'", /./],
  ['create', EVENTS.replace(' NOT NULL', ''), /name is title, “may be missing” should be NO, and is YES/],
  ['create', EVENTS.replace(' PRIMARY KEY', ''), /PRIMARY KEY goes/],
  ['create', EVENTS.replace('held_on', 'held'), /should be one where name is held_on/],
  ['view', 'CREATE TABLE books_out AS SELECT id, book_id FROM loans WHERE returned IS NULL', /A view runs its query/],
  ['view', 'CREATE VIEW books_out AS SELECT * FROM loans WHERE returned IS NULL', /does not ask for member_id/],
])('%s: %s is wrong, with a reason', async (id, attempt, hint) => {
  const verdict = await playground.verdictOn(
    EXERCISES.find((one) => one.id === id),
    attempt,
  );
  expect(verdict).toMatchObject({ right: false, hint: expect.stringMatching(hint) });
});

test.each([
  ['SELECT title FROM books ORDER BY pages DESC LIMIT 3', [' DESC', ''], /add DESC/],
  [
    'SELECT genre, round(avg(price), 1) FROM books GROUP BY 1',
    [/round\((.*), 1\)/, '$1'],
    /rounded to 1 decimal place/,
  ],
  [
    "SELECT date_trunc('month', joined), count(*) FROM members GROUP BY 1",
    ["date_trunc('month', ", 'month('],
    /keeps the year/,
  ],
])('a slip in %s gets a hint of its own', async (solution, slip, hint) => {
  const task = { task: 'Round it.', solution, ordered: false };
  expect((await playground.verdictOn(task, solution.replace(...slip))).hint).toMatch(hint);
});
