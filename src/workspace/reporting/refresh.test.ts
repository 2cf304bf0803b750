import { beforeEach, describe, expect, test } from 'vitest';
import { testWorkspace } from '../workspace.testing';

const { quern, reports, tidy, following, readings, tables, add, table } = await testWorkspace();
beforeEach(() => quern.connect(null));
const values = async (sql) => (await quern.inspect(sql, { maxRows: 100 })).rows.map((row) => row.join(' '));
const warnings = async (sql) => (await quern.run(sql)).warnings.join('\n');
const item = () => reports.current.items.at(-1);
const addRun = async (sql) => quern.addToReport((await quern.run(sql)).name);
const addAnswer = async (question) => quern.addToReport((await quern.ask(question)).name);
const month = (number, amount, days = [1, 8, 15, 22, 28]) =>
  days
    .map((day, i) => `2026-${number}-${String(day).padStart(2, '0')},${i % 2 ? 'North' : 'South'},c${i},${amount}\n`)
    .join('');
const HEADER = 'day,region,customer,amount\n';
const SALES = HEADER + month('01', 50) + month('02', 54) + month('03', 62);

describe('a date filter', () => {
  async function filtered(addItem) {
    await add({ 'sales.csv': SALES });
    await addItem();
    await reports.setFilters(reports.current, [
      { kind: 'period', tableId: table('sales').id, column: 'day', from: '2026-03-01' },
    ]);
    return item().run;
  }

  test('is kept from a change, which needs the period before', async () => {
    const { sentence, filterNotes } = await filtered(() =>
      addAnswer('why did amount change from February 2026 to March 2026'),
    );
    expect([sentence, filterNotes]).toEqual([
      expect.stringContaining('rose by 40'),
      [expect.stringContaining('is not applied')],
    ]);
  });

  test.each([
    [
      'SELECT count(*) FROM (SELECT min(day) AS first FROM sales GROUP BY customer) WHERE month(first) = 3',
      /not applied.*first time/,
    ],
    ['FROM sales QUALIFY row_number() OVER (PARTITION BY customer ORDER BY day) = 1', /not applied.*first time/],
    ['SELECT sum(CASE WHEN month(day) = 2 THEN amount END) FROM sales', /not applied.*periods/],
    ['SELECT day, sum(amount) OVER w FROM sales WINDOW w AS (ORDER BY day)', /changes what this means.*running/],
    ["SELECT sum(amount) FROM sales WHERE day >= '2026-02-01'", /changes what this means.*dates of its own/],
    [
      "SELECT customer FROM sales WHERE customer NOT IN (SELECT customer FROM sales WHERE region = 'North')",
      /no match/,
    ],
    [
      "SELECT date_trunc('month', day), sum(amount), sum(amount) / sum(sum(amount)) OVER (), max(day) FROM sales GROUP BY 1",
      /^$/,
    ],
    ['SELECT region, min(amount), count(*) FILTER (WHERE amount > 60) FROM sales GROUP BY 1', /^$/],
  ])('says what it does to %s', async (sql, note) => {
    expect((await filtered(() => addRun(sql))).filterNotes.join()).toMatch(note);
  });
});

describe('an undated change moves on to the latest periods', () => {
  test('of a built-in answer, while a dated one stays', async () => {
    await add({ 'sales.csv': SALES });
    await addAnswer('why did amount change from February 2026 to March 2026');
    await addAnswer('why did amount change');
    await add({ 'april.csv': HEADER + month('04', 72) }, { append: true });
    await quern.refreshReport();
    expect(
      reports.current.items.map(({ title, run }) => [
        title.match(/from .* to \w+/)[0],
        run.sentence.match(/rose by \d+/)[0],
      ]),
    ).toEqual([
      ['from February 2026 to March', 'rose by 40'],
      ['from March 2026 to April', 'rose by 50'],
    ]);
  });

  test("of the user's own SQL, and says if the last is incomplete", async () => {
    await add({ 'sales.csv': SALES });
    const { name } = await quern.run(
      "SELECT date_trunc('month', day) AS month, sum(amount) AS amount FROM sales GROUP BY 1",
    );
    await readings.explainChange(table(name), '2026-02-01', '2026-03-01', true);
    await quern.addToReport(tables.all.at(-1).name);
    expect([item().title, item().run.assumed.join()]).toEqual([
      expect.stringContaining('to March 2026'),
      expect.not.stringContaining('incomplete'),
    ]);
    await add({ 'april.csv': HEADER + month('04', 72, [1, 8]) }, { append: true });
    await quern.refreshReport();
    expect([item().title, item().run.assumed.join()]).toEqual([
      expect.stringContaining('to April 2026'),
      expect.stringContaining('part of April 2026'),
    ]);
  });
});

test('Refresh reads the clock again in a kept query and in a calculated column', async () => {
  await add({ 't.csv': 'k,n\na,1\n' });
  await tidy.save(table('t'), { kind: 'calculate', name: 'seen', expression: 'now()' });
  await add({ 'u.csv': 'x\n1\n' });
  await following.keep(table((await quern.run('SELECT now() AS kept_at FROM u')).name), 'kept');
  await addRun('SELECT seen, kept_at FROM t, kept');
  const times = async () => (await quern.inspect('SELECT seen, kept_at FROM t, kept', { maxRows: 1 })).rows[0];
  const before = await times();
  await quern.refreshReport();
  expect((await times()).map((time, i) => time > before[i])).toEqual([true, true]);
});

test('"above" still compares numbers when the column comes as text', async () => {
  await add({ 't.csv': 'k,n\na,5\nb,2000\n' });
  await tidy.save(table('t'), { kind: 'exclude', column: 'n', test: 'is above', values: ['1000'] });
  await add({ 't.csv': 'k,n\na,900\nb,50\nc,"1,500"\nd,ask Jo\ne,see note\nf,later\n' }, { replace: true });
  expect(await values('SELECT k FROM t')).toEqual(['a', 'b', 'd', 'e', 'f']);
  expect(await warnings('SELECT count(k) FROM t')).toContain('3 values of “n” could not be compared with 1000');
});

describe('columns into rows', () => {
  const turn = (columns) => tidy.save(table('t'), { kind: 'unpivot', columns, name: 'period', value: 'amount' });

  test('takes in the next of a series, and warns of any other new column', async () => {
    await add({ 't.csv': 'team,Q1,Q2,Q3\na,1,2,4\nb,1,1,1\n' });
    await turn(['Q1', 'Q2', 'Q3']);
    await add({ 't.csv': 'team,Q1,Q2,Q3,Q4,Extra\na,1,2,4,8,3\nb,1,1,1,1,9\n' }, { replace: true });
    expect(await values('SELECT sum(amount) FROM t')).toEqual(['19']);
    expect(await warnings('SELECT sum(amount) FROM t')).toContain('“Extra” is new');
  });

  test.each([
    ['Mar,Feb,Jan', ['2026-03-01', '2026-02-01', '2026-01-01']],
    ['Nov,Dec,Jan', ['2026-11-01', '2026-12-01', '2027-01-01']],
    ['Feb,Jan,Dec', ['2026-02-01', '2026-01-01', '2025-12-01']],
  ])('dates %s under one year', async (months, days) => {
    await add({ 't.csv': `Plan 2026\n\nteam,${months}\na,1,2,4\nb,3,5,9\n` });
    const [{ name }] = await quern.tables();
    await tidy.save(table(name), { kind: 'unpivot', columns: 'periods', name: 'period', value: 'amount' });
    expect(await values(`SELECT period FROM ${name} WHERE team = 'a'`)).toEqual(days);
  });
});
