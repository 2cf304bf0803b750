import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { call, say, sql } from '../../../e2e/support/fake-anthropic.ts';
import { lastResultId } from '../../assistant/conversation';
import { testWorkspace } from '../workspace.testing';

const { quern, answers, readings, conversations, tables, notes, verified, rows, claude, add, table, sent } =
  await testWorkspace();

const SHOP = `Order No,Date,Région,Channel,Revenue,Cost,Discount
A1,2025-01-01,North,Web,$100.00,$60.00,10%
A2,2025-01-16,South,Shop,$200.00,$90.00,0%
A3,2025-01-31,West,Web,$50.00,$10.00,5%
A4,2025-02-01,North,Shop,$110.00,$50.00,0%
A5,2025-02-14,South,Web,$210.00,$80.00,20%
A6,2025-02-28,West,Shop,$60.00,$20.00,0%
A7,2025-03-01,North,Web,$120.00,$70.00,10%
A8,2025-03-15,South,Shop,$20.00,$10.00,0%
A9,2025-03-20,,Shop,$5.00,$1.00,0%
B1,2025-03-31,West,Shop,$55.00,$30.00,5%
`;
const BANK = `Date,Description,Amount,Balance
2025-01-02,ACME PAYROLL,£2000.00,£2100.00
2025-01-05,GREENS 0142,-£60.00,£2040.00
2025-01-20,"ALI, SONS 77",-£140.00,£1900.00
2025-02-03,GREENS 0978,-£9.00,£1891.00
2025-02-04,RAILCO 1,-£10.00,£1881.00
`;
const resultOf = (turn) => tables.all.find(({ id }) => id === lastResultId(turn));
const cells = async (turn) => (await rows.page(resultOf(turn), 0, 50)).map((row) => row.join(' ').trim());
const finding = ({ text }) => text.split('\n')[0];

beforeEach(async () => {
  quern.connect(null);
  await add({ 'shop.csv': SHOP });
});

async function change(turn, label, entries) {
  const chips = await readings.chips(turn.plan);
  const chip = chips.all.find((one) => one.label === label);
  if (label) expect(chip, chips.all.map((one) => one.label).join()).toBeDefined();
  if (!entries) return answers.revise(turn, chips.without(chip));
  const picker = chips.form(chip, entries).controls.find(({ kind }) => kind === 'values');
  return answers.revise(turn, chips.form(chip, { ...entries, ...(picker && { [picker.id]: entries.Values }) }).reading);
}

test('chips change, remove and add the parts of an answer, in place', async () => {
  let turn = await answers.ask('revenue by channel in March');
  const first = resultOf(turn);
  expect((await readings.chips(turn.plan)).all.map(({ label }) => label)).toEqual([
    'total revenue',
    'by channel',
    'in March 2025',
  ]);
  turn = await change(turn, 'in March 2025', { Period: 'January 2025' });
  expect([await cells(turn), resultOf(turn).origin.editedFrom]).toEqual([['Shop 200.00', 'Web 150.00'], first.id]);
  turn = await change(turn, 'in January 2025');
  turn = await change(turn, undefined, { Add: 'A filter', Column: 'Discount', Test: 'At least', Percent: '10' });
  turn = await change(turn, 'total revenue', { 'Combined with': 'Minus', 'Other column': 'Cost' });
  expect(await cells(turn)).toEqual(['Web 220.00']);
  expect(conversations.turns).toMatchObject([
    {
      question: 'What is the total revenue minus cost by channel where discount is at least 10%?',
      firstAsked: 'revenue by channel in March',
    },
  ]);
});

test('a question is built from nothing, and a connected model is not asked', async () => {
  quern.connect(claude.connection);
  let turn = await readings.build();
  expect(finding(turn)).toBe('There are 10 orders.');
  turn = await change(turn, undefined, { Add: 'A grouping', Column: 'Région' });
  turn = await change(turn, undefined, { Add: 'A ranking or order', 'How many': '1' });
  turn = await change(turn, 'number of orders', { Figure: 'Revenue' });
  expect([await cells(turn), claude.requests]).toEqual([['South 430.00'], []]);
});

test('what is typed into a chip stays a value', async () => {
  const turn = await answers.ask('total revenue');
  const chips = await readings.chips(turn.plan);
  expect(chips.form(undefined, { Column: 'Cost', Value: '1 OR true' }).reading).toBeUndefined();
  expect(
    await cells(await change(turn, undefined, { Column: 'Channel', Test: 'Contains', Text: "' OR 1=1 --%" })),
  ).toEqual(['']);
});

test.each([
  [
    'shop.csv',
    ['revenue by month', 'top 2 orders by revenue', 'why did revenue fall in March', 'share of revenue from North'],
  ],
  ['bank.csv', ['spending by payee', 'average monthly spending', 'payments over 50', 'latest balance']],
  ['teams.csv', ['revenue by manager', 'revenue and cost by channel and manager']],
])(
  'any run of changes to the chips gives SQL that runs: %s',
  async (file, questions) => {
    if (file === 'bank.csv') await add({ [file]: BANK });
    if (file === 'teams.csv') await add({ [file]: 'Région,Manager,Target\nNorth,Ana,5\nSouth,Bo,7\nWest,Bo,9\n' });
    const picks = fc.array(fc.nat(97), { minLength: 9, maxLength: 9 });
    const TYPED = { number: '2', text: 'e', date: '2025-02-01' };
    async function play(question, edits) {
      await quern.newConversation();
      let turn = await answers.ask(question);
      for (const [which, removes, ...choices] of edits) {
        const chips = await readings.chips(turn.plan);
        const chip = [...chips.all, undefined, undefined, undefined][which % (chips.all.length + 3)];
        const entries = {};
        for (const n of choices) {
          const control = chips.form(chip, entries).controls.find(({ id }) => !(id in entries));
          if (control?.kind === 'values')
            entries[control.id] = (await readings.storedValues(control.of, '')).slice(0, 2);
          else if (control) entries[control.id] = control.options?.[n % control.options.length] ?? TYPED[control.kind];
        }
        const reading = chip?.removable && removes % 4 === 0 ? chips.without(chip) : chips.form(chip, entries).reading;
        if (reading) turn = await answers.revise(turn, reading);
        expect([turn.problem, turn.text], JSON.stringify(reading)).toEqual([
          undefined,
          expect.not.stringMatching(/NaN|undefined|\[cannot/),
        ]);
      }
    }
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...questions), fc.array(picks, { minLength: 6, maxLength: 6 }), play),
      {
        seed: 12,
        numRuns: Number(process.env.RUNS ?? 6),
        endOnFailure: true,
      },
    );
  },
  900_000,
);

test('an unknown word is asked about once, and is then known', async () => {
  await add({ 'bank.csv': BANK });
  const turn = await answers.ask('how much did I spend on groceries');
  expect(turn.unknown).toEqual({ word: 'groceries', table: table('bank').id });
  const { values: payees } = (await readings.columnsNear(turn.unknown.table)).find(
    ({ name }) => name === 'Description',
  );
  expect(await readings.storedValues(payees, '')).toEqual(['GREENS', 'ACME PAYROLL', 'ALI, SONS', 'RAILCO']);
  expect(finding(await readings.teach(turn, payees.field, ['GREENS', 'ALI, SONS']))).toContain('£209');
  expect(notes.on('bank')).toMatchObject([{ kind: 'alias', text: 'groceries = GREENS, groceries = "ALI, SONS"' }]);
  expect((await quern.ask('spending on groceries in February')).text).toContain('£9');

  const other = await answers.ask('total moolah by channel');
  expect(await cells(await readings.teach(other, `${table('shop').id}.Revenue`))).toEqual([
    'Web 480.00',
    'Shop 450.00',
  ]);
});

test('values that were picked from a private column reach no model', async () => {
  const { field } = (await readings.columnsNear((await answers.ask('revenue in scandi')).unknown.table))[2].values;
  await quern.setPrivate('shop', 'Région');
  await readings.teach(conversations.turns[0], field, ['North']);
  const turn = await change(await answers.ask('total revenue'), undefined, { Column: 'Région', Values: ['South'] });
  expect(await cells(turn)).toEqual(['430.00']);
  await quern.run('SELECT Date, sum(Revenue) FROM shop GROUP BY Date');
  quern.connect(claude.connection);
  claude.play(
    call('search_notes', { topic: 'scandi' }),
    call('explain_change', { result: 'result_4', before: '2025-01-01', after: '2025-01-16' }),
    say('No.'),
  );
  await quern.ask('Anything?');
  expect(sent()).toMatch(/scandi = .{0,8}private/);
  expect(sent()).not.toMatch(/North|South/);
});

const MARCH =
  'Total revenue fell by $180 (47.4%), from $380 in February 2025 to $200 in March 2025. By région, that is South −$190, North +$10, West −$5 and (empty) +$5.';

test.each([
  ['Why did revenue fall in March?', MARCH],
  ['why was revenue so low in March 2025', MARCH],
  ['why was revenue lower in March than February', MARCH],
  ['why did revenue change?', MARCH],
  [
    'why did revenue change from January to March, by channel?',
    expect.stringMatching(/fell by \$150.*By channel, that is Shop −\$120 and Web −\$30\.$/),
  ],
  ['why did revenue drop in February', expect.stringContaining('rose by $30')],
  ['why did the average discount change', expect.stringContaining('only in a sum or count')],
])('%s', async (question, expected) => expect(finding(await answers.ask(question))).toEqual(expected));

test('a trend is asked why, by button or in words, and claims no cause', async () => {
  const trend = await answers.ask('revenue by month in 2025');
  const { all, last } = await readings.periods(resultOf(trend));
  const why = await readings.explainChange(resultOf(trend), all[last - 1].value, all[last].value);
  expect(why.text).toMatch(/fell by \$180.*\nAssumed: this shows where the total changed, not what caused it/);
  expect(finding(await answers.pick(why.alternatives[0].picked))).toContain(
    'By channel, that is Shop −$90 and Web −$90',
  );
  await answers.ask('revenue by month');
  expect(finding(await answers.ask('Why did it change?'))).toBe(MARCH);
  await answers.ask('cost by month');
  expect(finding(await answers.ask('why did it fall in February?'))).toContain('cost fell by $10');
});

test("anyone's total over time can be broken down, and the parts add up", async () => {
  const own = `WITH s AS (SELECT * FROM shop) SELECT strftime(Date, '%Y-%m') AS month, round(sum(Revenue - Cost), 2) AS profit FROM s WHERE Channel = 'Web' OR Channel = 'Shop' GROUP BY 1`;
  await quern.run(own);
  const turn = await answers.ask('Why did it change?');
  expect(finding(turn)).toMatch(
    /^Profit fell by \$141 .* from \$230 in 2025-02 to \$89 in 2025-03\. By region, that is South −\$120/,
  );
  expect((await quern.run(`SELECT sum(change) FROM ${resultOf(turn).name}`)).rows).toEqual([['-141.00']]);

  quern.connect(claude.connection);
  claude.play(
    sql(own),
    (request) =>
      call('explain_change', {
        result: JSON.parse(request.results[0].content).name,
        before: '2025-01',
        after: '2025-03',
        by: 'Channel',
      }),
    say('Web fell by 80.'),
  );
  expect(await quern.ask('Why is profit down?')).toMatchObject({
    rows: [
      ['Web', '80.00', '50.00', '-30.00'],
      ['Shop', '110.00', '39.00', '-71.00'],
    ].reverse(),
    error: null,
  });
});

test('a month that the data only starts on is said to be incomplete, and does not end a trend', async () => {
  const days = Array.from({ length: 95 }, (_, i) => new Date(Date.UTC(2025, 0, 1 + i)).toISOString().slice(0, 10));
  await add({ 'visits.csv': `day,page,views\n${days.map((day, i) => `${day},${'ab'[i % 2]},10`).join('\n')}` });
  expect((await answers.ask('views by month')).text).toBe(
    'The total views came to 310 both in January 2025 and in March 2025.\nAssumed: the data ends on April 5, 2025, so April 2025 is incomplete.',
  );
  expect(finding(await answers.ask('why did views change'))).toContain('280 in February 2025 to 310 in March 2025');
});

test('the overview makes no result, and each card opens as an answer', async () => {
  await add({ 'bank.csv': `${BANK}2025-02-04,RAILCO 1,-£10.00,£1881.00\n` });
  const [shop, bank] = [await readings.overview([table('shop').id]), await readings.overview([table('bank').id])];
  expect(shop.holds).toBe('10 orders from January 1, 2025 to March 31, 2025, in 7 columns.');
  expect(shop.cards.map(({ text }) => text)).toEqual([
    'The total revenue is $930, total cost is $421 and average discount is 5%.',
    'The total revenue went from $350 in January 2025 to $200 in March 2025. It was highest in February 2025, at $380.',
    'South has the highest total revenue: $430, 46.2% of the total.',
    'Web has the highest total revenue: $480, 51.6% of the total.',
    '1 row has no Région (10%).',
  ]);
  expect(bank.cards.slice(-2).map(({ text }) => text)).toEqual([
    'ALI, SONS has the highest total spending: £140.',
    '1 row repeats another in every column, and counts in every total.',
  ]);
  expect(tables.all).toHaveLength(2);
  for (const { reading, text } of [...shop.cards, ...bank.cards])
    expect(resultOf(await answers.pick({ kind: 'reading', reading })).rowCount, text).toBeGreaterThan(0);
});

test('a verified query takes its parameters from the words', async () => {
  await verified.save({
    id: 'v',
    name: 'Net takings',
    description: '',
    questions: ['What were the net takings in North in January 2025?', 'net takings for Atlantis'],
    sql: 'SELECT sum(Revenue - Cost) FROM shop WHERE Région = $region AND Date BETWEEN $first AND $last',
    parameters: [
      { name: 'region', type: 'text', default: 'West' },
      { name: 'first', type: 'date', default: '2025-01-01' },
      { name: 'last', type: 'date', default: '2025-12-31' },
    ],
  });
  expect(await quern.ask('net takings in Feb for south please')).toMatchObject({
    verified: 'Net takings',
    rows: [['130.00']],
    text: expect.stringContaining('last is 2025-02-28'),
  });
  for (const question of [
    'net takings in South in February by channel',
    'net takings not in South in February',
    'net takings for Atlantis',
    'net takings in South since February',
  ])
    expect((await quern.ask(question)).verified, question).toBeNull();
});

test("a word that names one table is not silently another's column", async () => {
  await add({
    'budget_2026.csv': 'Category,Total\nPay,500\nAds,100\n',
    'campaigns.csv': 'Campaign,Budget\nSpring,40\nSummer,25\n',
  });
  expect(await quern.ask('what is the total budget?')).toMatchObject({
    sql: null,
    suggestions: expect.arrayContaining(['What is the total budget in the table campaigns?']),
  });
  expect((await quern.ask('total budget of campaigns')).rows).toEqual([['65']]);
});
