import { beforeEach, expect, test, vi } from 'vitest';
import { CONCEPTS } from '../../learn/concepts';
import { testWorkspace } from '../workspace.testing';

const { quern, add, table, practice, progress, course, tables, editor, profiling } = await testWorkspace();

const ORDERS = Array.from({ length: 240 }, (_, i) => {
  const region = i % 40 ? ['West', 'East', 'North'][i % 7 < 4 ? 0 : i % 2 ? 1 : 2] : 'Isles';
  return [
    i + 1,
    (i % 9) + 1,
    region,
    `2025-0${(i % 5) + 1}-${10 + (i % 17)}`,
    `${i * 7 + 3}.25`,
    i % 6 ? 'web' : '',
  ].join();
});
beforeEach(async () => {
  await add({
    'orders.csv': `id,customer_id,region,placed,amount,channel\n${ORDERS.join('\n')}`,
    'customers.csv': `id,name,segment\n${[...'ABCDEFGHIJ'].map((name, i) => `${i + 1},${name} Ltd,${i % 3 ? 'Retail' : 'Trade'}`).join('\n')}`,
  });
  await profiling.finished();
});

async function begin(solution, question = '') {
  const answer = table((await quern.run(solution)).name);
  practice.tryYourself({ ...answer, origin: { ...answer.origin, question } });
  return answer;
}

async function verdictOn(attempt) {
  expect((await quern.run(attempt)).error).toBeNull();
  await vi.waitFor(() => expect(practice.state.getState().judging).toBe(0), { timeout: 30_000, interval: 10 });
  return progress.challenge.verdict;
}

const COUNTS = 'SELECT region, count(*) FROM orders GROUP BY 1';
const MONTHS = "SELECT date_trunc('month', placed), avg(amount) FROM orders GROUP BY 1 ORDER BY 1";

test.each([
  ['SELECT count(*) FROM orders', 'SELECT 240', /Work it out from orders/],
  [`${COUNTS} HAVING count(*) > 20`, `${COUNTS} HAVING count(*) >= 20`, /exactly 20/],
  ['SELECT id FROM orders WHERE amount > 500', 'SELECT id FROM orders WHERE amount >= 500', /exactly 500/],
  [
    "SELECT id FROM orders WHERE placed >= '2025-03-01'",
    "SELECT id FROM orders WHERE placed > '2025-03-01'",
    /exactly/,
  ],
  [
    'SELECT id, rank() OVER (ORDER BY amount) FROM orders',
    'SELECT id, row_number() OVER (ORDER BY amount) FROM orders',
    /tied rows/,
  ],
  [
    'SELECT id FROM orders WHERE amount = (SELECT max(amount) FROM orders)',
    'SELECT id FROM orders ORDER BY amount DESC LIMIT 1',
    /tie/,
  ],
  [
    'SELECT region, sum(amount) FROM orders GROUP BY 1',
    'SELECT region, sum(DISTINCT amount) FROM orders GROUP BY 1',
    /./,
  ],
])('%s: a few rows expose %s', async (solution, attempt, hint) => {
  await begin(solution);
  const verdict = await verdictOn(attempt);
  expect(verdict).toMatchObject({ right: false, hint: expect.stringMatching(hint) });
  expect(verdict.exposed.tables[0].rows.length).toBeLessThanOrEqual(solution.includes('HAVING') ? 20 : 3);
  expect(verdict.exposed.given.rows).not.toEqual(verdict.exposed.expected.rows);
  expect((await quern.run('SELECT count(*) FROM orders')).rows).toEqual([['240']]);
});

test.each([
  [MONTHS, "SELECT round(avg(amount), 2), strftime(placed, '%Y-%m') AS m FROM orders GROUP BY m ORDER BY m"],
  [MONTHS, 'SELECT year(placed), month(placed), sum(amount) / count(*) FROM orders GROUP BY ALL ORDER BY ALL'],
  [`${COUNTS} ORDER BY 2 DESC LIMIT 2`, `${COUNTS} ORDER BY 2 DESC, region DESC LIMIT 2`],
  [
    'SELECT id, region FROM orders ORDER BY region LIMIT 3',
    'SELECT id, region FROM orders ORDER BY region, id DESC LIMIT 3',
  ],
  [
    'SELECT count(channel) / count(*) FROM orders',
    'SELECT round(100 * avg((channel IS NOT NULL)::INT), 1) FROM orders',
  ],
  [
    'SELECT c.name, count(*) FROM orders o JOIN customers c ON c.id = o.customer_id GROUP BY 1',
    'SELECT name, count(o.id) FROM orders o LEFT JOIN customers c ON c.id = customer_id GROUP BY c.id, name',
  ],
])('%s: accepts %s', async (solution, attempt) => {
  await begin(solution, 'The share, sorted');
  expect(await verdictOn(attempt)).toMatchObject({ right: true });
});

test('the wrong rows of one column point to WHERE', async () => {
  await begin('SELECT id FROM orders WHERE amount > 500', 'ids');
  expect((await verdictOn('SELECT id FROM orders WHERE id < 30')).hint).toContain('Read its WHERE');
});

test('a copy of the answer, and rows that are in order by luck, are not right', async () => {
  const { name } = await begin('SELECT id FROM orders ORDER BY id', 'ids in ascending order');
  expect(await verdictOn(`FROM ${name}`)).toMatchObject({ right: false, hint: expect.stringContaining(name) });
  const copy = tables.all.at(-1).name;
  expect((await verdictOn(`FROM ${copy} ORDER BY id`)).right).toBe(false);
  expect(await verdictOn('SELECT id FROM orders')).toMatchObject({ right: false, wrongOrder: true });
  expect(progress.state.getState().concepts['ORDER BY']).toBeLessThan(3);
  expect((await verdictOn(`FROM ${tables.all.at(-1).name} ORDER BY id`)).right).toBe(true);
  expect(progress.state.getState().concepts['ORDER BY']).toBe(3);
});

test('practice covers every concept on the user’s tables, and returns to one that was missed', async () => {
  const met = [];
  const unmet = () => Object.keys(CONCEPTS).filter((name) => progress.state.getState().concepts[name] !== 3);
  while (unmet().length && met.length < 20) {
    await practice.onMyData();
    const { concept, solution } = progress.challenge;
    const misses = met.push(concept) === 5;
    expect((await verdictOn(misses ? 'SELECT 1' : solution)).right, solution).toBe(!misses);
  }
  expect(met[6]).toBe(met[4]);
  expect(unmet()).toEqual([]);
});

test('Skip goes through the concepts, and whole numbers get whole thresholds', async () => {
  await quern.reset();
  await add({
    'pets.csv': `name,kind,legs\n${[...'ABCDEFGH'].map((name, i) => `${name}x,${i % 2 ? 'cat' : 'hen'},${1 + (i % 3)}`).join('\n')}`,
  });
  const set = [];
  while (set.length < 12) set.push(await practice.onMyData().then(() => progress.challenge));
  expect(new Set(set.map(({ concept }) => concept)).size).toBe(12);
  expect(set.map(({ task }) => task).join()).toMatch(/more than 2,/);
});

test('the course changes only its own data, resets it, and leaves no results', async () => {
  const before = tables.all.map(({ name }) => name);
  async function run(sql) {
    course.setSql(sql);
    await course.run();
    return course.state.getState();
  }
  progress.update({ page: {} });
  await course.open();
  expect((await run('SELECT current_date > min(joined), t_cdf(0, 3) FROM members')).output.shown.rows).toEqual([
    ['true', '0.5'],
  ]);
  expect((await run('DELETE FROM orders')).output.error).toMatch(/orders does not exist/);
  expect((await run("FROM read_csv('in/1')")).output.error).toMatch(/reads files/);
  expect(
    (await run('DELETE FROM books WHERE id > 1; CREATE TEMP TABLE t AS SELECT 1; FROM books')).output,
  ).toMatchObject({
    done: ['25 rows deleted.', 'CREATE is done.'],
    shown: { total: 1 },
  });
  expect((await run('FROM t; UPDATE books SET prise = 1')).output.mistake.explanation).toContain('prise');
  course.turnTo({ lesson: 0, exercise: 'two-columns' });
  expect((await run('SELECT price, title FROM books')).verdict.right).toBe(true);
  await course.reset();
  expect((await run('FROM books')).output.shown.total).toBe(26);
  expect((await run('FROM t')).output.error).toBeDefined();
  course.turnTo({ lesson: 16, exercise: 'update' });
  expect((await run('UPDATE books SET price = price + 1.5')).verdict).toMatchObject({
    right: false,
    hint: expect.stringMatching(/every row/),
  });
  expect((await run('UPDATE books SET price = price + 1.5 WHERE id IN (20, 23)')).verdict.exposed).toBeDefined();
  expect((await run("UPDATE books SET price = price + 1.5 WHERE genre = 'Poetry'")).verdict.right).toBe(true);
  expect(tables.all.map(({ name }) => name)).toEqual(before);
});

test('the editor runs the statement at the cursor, a selection, or EXPLAIN, and never more than one query', async () => {
  const text = 'SELECT 1 AS a;\nSELECT (SELECT 2 AS b) AS c;\nDELETE FROM orders';
  editor.setSql(text);
  const run = async (start, end = start) => (await editor.run({ start, end }))?.columns[0].name;
  expect([await run(14), await run(20), await run(text.indexOf('SELECT 2'), text.indexOf(') AS c'))]).toEqual([
    'a',
    'c',
    'b',
  ]);
  expect([await run(text.length), await run(0, text.length)]).toEqual([undefined, undefined]);
  expect(editor.state.getState().text).toBe(text);
  expect((await quern.run('EXPLAIN SELECT region FROM orders WHERE amount > 9')).rows.join()).toMatch(/SCAN/);
  expect((await quern.run('EXPLAIN ANALYZE DELETE FROM orders')).error).toMatch(/only reads/);
  expect((await quern.run('FROM orders')).rowCount).toBe(240);
});
