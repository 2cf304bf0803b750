import { beforeEach, expect, test } from 'vitest';
import { say } from '../../../e2e/support/fake-anthropic.ts';
import { WORKSPACES } from '../../questions/tables.testing';
import { testWorkspace } from '../workspace.testing';

const { quern, add, table, tables, answers, readings, reports, claude, sent } = await testWorkspace();
const BASKETS = WORKSPACES.baskets['baskets.csv'];

beforeEach(() => quern.connect(null));

const settled = () => answers.parts.profiling.finished();
const finding = async (question) => (await quern.ask(question)).text.split('\n')[0];
async function warningsOn(sql) {
  await settled();
  const { error, warnings } = await quern.run(sql);
  expect(error).toBeNull();
  return warnings;
}

test.each([
  ['SELECT sum(Paid) FROM baskets', /^Paid is repeated on each line/],
  ['WITH b AS (SELECT Day, Paid AS p FROM baskets) SELECT avg(p) FROM b', /^Paid is repeated on each line/],
  ['SELECT Item, sum(Paid) FROM baskets GROUP BY ALL', /cannot be split by Item.*Units \* Each/],
  ["SELECT sum(Paid) FROM baskets WHERE Item = 'Tea'", /cannot be split by Item/],
])('an amount of whole orders is not added line by line: %s', async (sql, warning) => {
  await add(WORKSPACES.baskets);
  expect(await warningsOn(sql)).toEqual([expect.stringMatching(warning)]);
});

test.each([
  'SELECT sum(Paid) FROM (SELECT DISTINCT Receipt, Paid FROM baskets)',
  'SELECT sum(p) FROM (SELECT Receipt, max(Paid) AS p FROM baskets GROUP BY 1)',
  'SELECT Item, sum(Units * "Each") FROM baskets GROUP BY Item',
])('sound SQL on lines gets no warning: %s', async (sql) => {
  await add(WORKSPACES.baskets);
  expect(await warningsOn(sql)).toEqual([]);
});

test('to group by a list of ticked options is warned of', async () => {
  await add(WORKSPACES.survey);
  expect(await warningsOn('SELECT "Which perks do you use?", count(*) FROM survey GROUP BY 1')).toEqual([
    expect.stringContaining('counts combinations and not options'),
  ]);
});

test('a currency column gives amounts their sign, and several currencies are never added silently', async () => {
  await add({ 'one.csv': 'Who,Amount,Currency\nAna,5.50,EUR\nBo,4.50,EUR' });
  expect(await finding('total amount')).toBe('The total amount is €10.');
  await quern.reset();
  await add({ 'two.csv': 'Who,Amount,Currency\nAna,5.50,EUR\nBo,400,JPY\nCy,1.50,EUR' });
  expect((await quern.ask('total amount')).warnings).toEqual([expect.stringContaining('several currencies')]);
  expect(await warningsOn('SELECT Currency, sum(Amount) FROM two GROUP BY 1')).toEqual([]);
  expect(await warningsOn("SELECT sum(Amount) FROM two WHERE Currency = 'EUR'")).toEqual([]);
});

test('lengths of time are added and averaged', async () => {
  await add({ 'calls.csv': 'Caller,Duration\nAna,0:30:00\nBo,1:30:00\nCy,25:00:00' });
  expect(Number((await quern.ask('total duration')).rows[0][0])).toBe(1620);
  expect(Number((await quern.ask('average duration')).rows[0][0])).toBe(540);
});

const BANK = `Date,Description,Amount
2025-01-03,DIRECT DEBIT STREAMCO 1,-£8.99
2025-01-05,CARD PAYMENT TO AMAZON 331,-£20.00
2025-01-09,CARD PAYMENT TO DELIVEROO 12,-£15.00
2025-01-28,FIRM SALARY,£900.00
2025-02-03,DIRECT DEBIT STREAMCO 2,-£8.99
2025-02-11,CARD PAYMENT TO AMZN MKTP 88,-£7.00
2025-03-03,DIRECT DEBIT STREAMCO 3,-£10.99
`;

test('a filter on a payee says what it matched, and offers what it nearly did', async () => {
  await add({ 'bank.csv': BANK });
  const turn = await answers.ask('how much did I spend at Amazon');
  expect(turn.text).toMatch(/is £20\.[^]*matches AMAZON, and not AMZN MKTP/);
  const [{ label, picked }] = turn.alternatives;
  expect(label).toBe('Count AMZN MKTP too');
  expect((await answers.pick(picked)).text).toContain('is £27.');
});

test('regular payments have their period and any change of price', async () => {
  await add({ 'bank.csv': BANK });
  expect(await finding('what are my subscriptions')).toBe(
    '1 payment is regular. The largest is STREAMCO, at £10.99 monthly. STREAMCO went from £8.99 to £10.99.',
  );
});

test('"by category" with no such column gives no figure, and offers to make one', async () => {
  await add({ 'bank.csv': BANK });
  const turn = await answers.ask('spending by category');
  expect(turn.plan).toBeUndefined();
  expect(turn.makes).toEqual({ tableId: table('bank').id, column: 'Description' });
});

test('two snapshots say what is new, gone and changed', async () => {
  await add(WORKSPACES.snapshots);
  const cells = async (question) => (await quern.ask(question)).rows;
  expect((await cells('who is new')).map(([key]) => key)).toEqual(['B6']);
  expect((await cells('who left')).map(([key]) => key)).toEqual(['B5']);
  expect((await cells('whose wage changed')).map((row) => row.filter((cell) => /^\d+$/.test(cell)))).toEqual([
    ['100', '130'],
    ['200', '180'],
  ]);
});

test('a shape can be denied, and that outlasts Replace', async () => {
  await add(WORKSPACES.baskets);
  expect((await readings.overview([table('baskets').id])).holds).toMatch(/^8 lines of 4 receipts/);
  tables.chooseShapes(table('baskets'), { lines: false });
  await add({ 'baskets.csv': `${BASKETS}\nR5,2025-03-01,Bo,Tea,1,3.50,3.50` }, { replace: true });
  expect((await readings.overview([table('baskets').id])).holds).toMatch(/^9 baskets/);
  expect(await warningsOn('SELECT sum(Paid) FROM baskets')).toEqual([]);
});

test('a model is told what a row is', async () => {
  await add(WORKSPACES.baskets);
  await settled();
  quern.connect(claude.connection);
  claude.script.push(say('Hello.'));
  await quern.ask('tell me a story about the baskets');
  expect(sent()).toContain('to be added once for each receipt: Paid');
});

test.each(['baskets', 'tickets', 'survey', 'snapshots'])(
  'the overview of %s makes a report that runs',
  async (name) => {
    await add(WORKSPACES[name]);
    const { title, cards } = await readings.overview(tables.all.map(({ id }) => id));
    await reports.makeFrom(title, cards);
    const { items } = reports.current;
    expect(items.length).toBeGreaterThan(2);
    expect(items.filter(({ run }) => !run.sentence).map(({ title }) => title)).toEqual([]);
  },
);

test('a list of people has no trend', async () => {
  const rows = 'Ana Bo Cy Di Ed Flo Gus Hal'.split(' ').map((name, i) => `${name},${2018 + i}-03-01,${30 + i}000`);
  await add({ 'employees.csv': ['Name,Start date,Salary', ...rows].join('\n') });
  const { cards } = await readings.overview([table('employees').id]);
  expect(cards.map(({ kind }) => kind)).not.toContain('trend');
});
