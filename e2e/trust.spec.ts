import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { expect, test } from './support/app.ts';
import { SALES } from './support/data.ts';
import { call, fakeAnthropic, KEY, say, sql } from './support/fake-anthropic.ts';

const TOTAL = 'SELECT sum(amount) AS total FROM sales';

async function setting(app, label) {
  await app.button('Settings').click();
  await app.dialog.getByLabel(label).check();
  await app.page.keyboard.press('Escape');
}

test("warnings show on the user's query, and an invented figure is marked", async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES });
  await app.run("FROM sales WHERE region = 'west'");
  await expect(app.result).toContainText('The nearest values are “West”');
  claude.play(sql(TOTAL), say('About 1,600 in all, up 12% on last year.\nAssumed: all regions count.'));
  await app.ask('Total?');
  await expect(app.lastTurn.locator('mark')).toHaveText(['12%']);
  await expect(app.lastTurn).toContainText('Assumed: all regions count.');
});

test('profiles, joins, notes and drafts reach the model, which cites them', async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES, 'regions.csv': 'region,manager\nWest,Max\nEast,Kim\nNorth,Lou\n' });
  await app.button('Columns of sales').click();
  await app.button(/^amount/).click();
  await expect(app.dialog).toContainText('Highest: 1200.50');
  await app.dialog.getByLabel('Other names').fill('takings');
  await app.button('Save').click();

  claude.play(
    say(
      '```json\n[{"column": "rep", "description": "Who sold it"}, {"column": null, "description": "A wrong guess"}]\n```',
    ),
  );
  await app.menu('Actions for sales', 'Notes and joins');
  await app.button('Remove sales.region → regions.region').click();
  await app.button('Draft notes with the model').click();
  await app.dialog.getByLabel('A wrong guess').uncheck();
  await app.button('Save').click();
  await app.menu('Add data', 'Add a definition or rule');
  await app.dialog.getByLabel('Kind').selectOption('rule');
  await app.dialog.getByLabel('Text').fill('Never show the rep.');
  await app.button('Save').click();

  await app.reload();
  claude.play(say('I will leave them out [note 3].'));
  await app.ask('Takings?');
  const context = claude.requests.at(-1).text;
  for (const part of ['10.00 to 1200.50', '"takings"', 'Who sold it', '[note 3] rule: "Never show the rep."'])
    expect(context).toContain(part);
  expect(context).not.toMatch(/A wrong guess|FOREIGN KEY/);
  await expect(app.button('Note 3: Never show the rep.')).toBeVisible();
});

test('a choice and a review each pause, also across a reload', async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES });
  await setting(app, 'review each query');
  claude.play(
    call('ask_user', { question: 'Best by what?', choices: ['Amount', 'Count'] }),
    sql('SELECT 1'),
    sql(TOTAL),
    sql(TOTAL),
    say('Done.'),
  );
  await app.ask('Best region?');
  await app.button('Amount').click();
  await expect(app.lastTurn).toContainText('Review this query');
  await app.reload();
  await app.send('Use the sales table');
  await expect(app.editor).toHaveText(TOTAL);
  expect(claude.requests.slice(1).map((request) => request.results[0].content)).toEqual([
    expect.stringContaining('Amount'),
    expect.stringContaining('Use the sales table'),
  ]);
  await expect(app.sidebar).not.toContainText('Results');
  await app.type(`${TOTAL} WHERE region = 'East'`);
  await app.button('Run my version').click();
  await app.button('Run this query').click();
  await expect(app.lastTurn).toContainText('Done.');
  expect(claude.requests[3].results[0].content).toMatch(/user_edited.*East.*300.25/);
  await expect(app.cell(0, 0)).toHaveText('1610.00');
});

test('Double-check writes a second query blind, and compares the results by code', async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES });
  claude.play(
    sql(`${TOTAL} WHERE rep <> 'Di'`),
    say('Here it is.'),
    sql('SELECT sum(amount)::DOUBLE AS all_of_it FROM sales'),
    say('Mine.'),
    say('YES, it looks right.'),
  );
  await app.ask('Total?');
  await app.menu('More actions', 'Double-check');
  await expect(app.lastTurn).toContainText('gives a different result');
  await expect(app.lastTurn).toContainText('judges that it answers the question');
  expect(claude.requests[2].raw).not.toMatch(/<> 'Di'|result_1/);
  claude.play(
    sql(TOTAL),
    say('Here it is.'),
    sql('SELECT sum(amount)::DOUBLE FROM sales'),
    say('Mine.'),
    say('YES. Fine.'),
  );
  await app.ask('Total again?');
  await app.menu('More actions', 'Double-check');
  await expect(app.lastTurn).toContainText('gives the same result');
});

test('a verified query runs from a form and by the model, and is flagged when broken', async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES });
  await app.run(`${TOTAL} WHERE region = 'West'`);
  await app.shows('result_1');
  await app.menu('More actions', 'Save as verified');
  await app.dialog.getByLabel('Name').fill('Region total');
  await app.button("Let 'West' vary").click();
  await app.button('Save').click();
  await app.button('Region total').click();
  await app.dialog.getByLabel('region').fill('East');
  await app.button('Run', app.dialog).click();
  await expect(app.cell(0, 0)).toHaveText('300.25');
  await expect(app.result.getByText('Verified')).toBeVisible();
  await app.run(`${TOTAL} WHERE region = 'East' AND amount > 0`);
  await expect(app.result.getByText('Verified')).toHaveCount(0);

  await setting(app, 'Verified queries only');
  claude.play(
    sql(TOTAL),
    call('run_verified_query', { name: 'Region total', values: { region: 'North' } }),
    say('Ten.'),
  );
  await app.ask('North?');
  expect(claude.requests[1].results[0].content).toContain('only verified');
  await expect(app.lastTurn.getByText('Verified', { exact: true }).first()).toBeVisible();
  await expect(app.cell(0, 0)).toHaveText('10.00');

  const file = await app.download(() => app.button('Export verified queries').click());
  expect(file.bytes.toString()).toContain('region = $region');
  await app.add({ 'sales.csv': 'region,value\nWest,1\n' });
  await app.button('Replace the table').click();
  await expect(app.sidebar).toContainText('No longer fits the tables');
});

test('a private column stays home, "What was sent" is exact, and the cap holds', async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES });
  await app.button(/^amount/).click();
  await app.dialog.getByLabel('Private').check();
  await app.button('Save').click();
  claude.otherwise = (request) =>
    request.results.length ? say('See the table.') : sql('SELECT rep, amount AS x FROM sales');
  await app.ask('Amounts?');
  await expect(app.cell(0, 1)).toHaveText('1200.50');
  expect(claude.requests[1].raw).toContain('Ana');
  expect(claude.requests[1].raw).not.toMatch(/1200\.5|300\.25/);
  await app.button(/tokens in/).click();
  await expect(app.dialog.getByRole('region', { name: 'Your tables' })).toContainText('amount private: the name only');
  await app.button('Show the raw requests').click();
  await app.dialog.getByLabel('Lay out for reading').uncheck();
  await expect.poll(() => app.dialog.locator('pre').textContent()).toBe(claude.requests[1].raw);
  await app.page.keyboard.press('Escape');

  await setting(app, 'Schema only');
  await app.ask('Again?');
  expect(claude.requests[3].raw).not.toMatch(/Ana|West/);
  await app.button('Settings').click();
  await app.dialog.getByLabel('Spending cap').fill('0.001');
  await app.page.keyboard.press('Escape');
  await app.ask('Once more?');
  await expect(app.lastTurn).toContainText('spending cap of $0.0010');
  expect(claude.requests).toHaveLength(4);
});

test('the evaluation scores answers against the gold queries', async () => {
  const fake = await fakeAnthropic();
  fake.otherwise = (request) => (request.results.length ? say('Done.') : sql('SELECT count(*) FROM customers'));
  const env = { ...process.env, ANTHROPIC_API_KEY: KEY, ANTHROPIC_BASE_URL: fake.url };
  const report = await text(spawn('node', ['scripts/eval.mjs', '--only', 'model', '--limit', '2'], { env }).stdout);
  fake.close();
  expect(report).toMatch(/execution accuracy: 1 of 2 [^]*cost: \$0\.0/);
});
