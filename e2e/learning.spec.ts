import { expect, test } from './support/app.ts';
import { SALES } from './support/data.ts';
import { call, say, sql } from './support/fake-anthropic.ts';

const BY_REGION =
  'SELECT region, sum(amount) AS total\nFROM sales\nWHERE amount > 50\nGROUP BY region\nORDER BY total DESC';

test('steps count rows, show them, highlight their clause, and can be cancelled', async ({ app }) => {
  await app.add({ 'sales.csv': SALES });
  await app.run(BY_REGION);
  await app.button(/Keep the sales where amount is more than 50\s*4 → 3/).click();
  await expect(app.page.getByRole('group', { name: 'Rows after this step' }).getByRole('row')).toHaveCount(4);
  const [mark, line] = [
    await app.page.locator('.spotlight').boundingBox(),
    await app.editor.getByText('WHERE').boundingBox(),
  ];
  expect(Math.abs(mark.y - line.y)).toBeLessThan(6);
  await app.run('FROM range(100000000000) WHERE range % 2 = 0 LIMIT 1');
  await app.button('Cancel').click();
  await app.run('SELECT 7');
  await expect(app.page.getByRole('region', { name: 'Steps' })).toContainText('Show 7');
});

test('the editor completes, explains, fixes and formats', async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES });
  const suggestion = (name) => app.page.locator('.suggest-widget .monaco-list-row', { hasText: name }).first().click();
  await app.type('select * from sales s where s');
  await app.page.keyboard.type('.');
  await suggestion('region');
  await app.page.keyboard.type(" = 'we");
  await suggestion('West');
  await expect(app.editor).toHaveText("select * from sales s where s.region = 'West'");
  await app.button('Format').click();
  await expect(app.editor).toContainText('WHERE');
  await app.editor.getByText('region').hover();
  await expect(app.page.locator('.monaco-hover').first()).toContainText('3 different values');

  await app.type('SELECT amout FROM sales');
  await expect(app.page.locator('.squiggly-error')).toBeVisible();
  await app.button('Use amount').click();
  await expect(app.editor).toHaveText('SELECT amount FROM sales');
  await expect(app.sidebar).not.toContainText('Results');

  claude.play(
    say('It picks that column.'),
    say('A comma is missing.\n```sql\nSELECT rep, amount, region FROM sales\n```'),
  );
  await app.editor.getByText('amount').dblclick({ position: { x: 25, y: 5 } });
  await app.button('Explain this').click();
  await expect(app.dialog).toContainText('It picks that column.');
  expect(claude.requests[0].text).toContain('this part of the query: "amount"');
  await app.page.keyboard.press('Escape');
  await app.type('SELECT rep amount region FROM sales');
  await app.button('Fix it').click();
  await app.button('Use this').click();
  await expect(app.editor).toHaveText('SELECT rep, amount, region FROM sales');
});

test("the grid's sort joins the query, and versions compare and come back", async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES });
  claude.play(sql(BY_REGION), say('West leads.'));
  await app.ask('Total by region');
  await app.result.getByRole('columnheader').getByText('region').click();
  await expect(app.result.locator('code')).toHaveText('ORDER BY region');
  await app.button('Add to query').click();
  await app.shows('result_2');
  await expect(app.cell(0, 0)).toHaveText('East');
  await app.run(BY_REGION.replace('50', '5'));
  await app.shows('result_3');
  await app.button('Compare versions').click();
  await expect(app.dialog.locator('del')).toHaveText('50');
  await expect(app.dialog.getByRole('group', { name: 'New' })).toContainText('North');
  await app.button('Go back to that version').click();
  await expect(app.editor).toContainText('amount > 50');

  await app.menu('More actions', 'Pin');
  await expect(
    app.sidebar.getByRole('region', { name: 'Results' }).getByRole('listitem').first().getByLabel('Pinned'),
  ).toBeVisible();
  await app.add({ 'sales.csv': 'region,amount\nSouth,77\n' });
  await app.button('Replace the table').click();
  await app.call('imported');
  await app.menu(/^Actions for Total by region/, 'Where it came from');
  await expect(app.dialog).toContainText('sales.csv · has newer data now');
  await app.page.keyboard.press('Escape');
  await app.menu(/^Actions for Total by region/, 'Run again on current data');
  await expect(app.cell(0, 0)).toHaveText('South');
});

test('trying first hides the SQL, hints grow, and attempts are judged by their rows', async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES });
  await app.button('Learn').click();
  await app.page.getByLabel('Let me try first').check();
  await app.page.getByRole('navigation', { name: 'Places' }).getByRole('button', { name: 'Ask' }).click();
  claude.play(sql(BY_REGION), say('West leads.'));
  await app.ask('Sales over 50 by region, largest first');
  await app.reload();
  await expect(app.page.getByText('Your turn')).toBeVisible();
  await expect(app.page.locator('main')).not.toContainText('sum(amount)');
  await app.run('SELECT region, sum(amount) FROM sales GROUP BY 1');
  await expect(app.page.getByRole('group', { name: 'Extra' })).toContainText('North');
  await app.button('Hint').click();
  await expect(app.page.getByText('GROUP BY gives one row')).toBeVisible();
  await app.button('Show the outline').click();
  await expect(app.page.getByText('WHERE ___ > ___')).toBeVisible();
  await app.run('SELECT sum(amount), region FROM sales WHERE amount > 50 GROUP BY 2 ORDER BY 1');
  await expect(app.result).toContainText('not in the order');
  await app.run('SELECT sum(amount), region FROM sales WHERE amount > 50 GROUP BY 2 ORDER BY 1 DESC');
  await expect(app.result).toContainText('That is right');

  await app.button('Learn').click();
  await app.page.getByText('What you have met').click();
  await expect(app.page.getByRole('listitem').filter({ hasText: 'GROUP BY' })).toContainText('Used');
  await app.button('Run the example').click();
  await expect(app.result).toContainText('26 rows');
  await app.button('Exercise 2: Choose columns').click();
  await app.type('SELECT price, title FROM books');
  await app.button('Run').click();
  await expect(app.page.getByText('The comma matters')).toBeVisible();
  await app.button('Next').click();
  await expect(app.page.getByText('A lost book')).toBeVisible();
  await app.button('Playground').click();
  await app.type('DELETE FROM loans');
  await app.page.keyboard.press('Control+Enter');
  await expect(app.result).toContainText('60 rows deleted');
  await app.button('Reset').click();
  await app.button('loans').click();
  await expect(app.result).toContainText('loans: 60 rows');
});

test('charts are asked for, changed, kept and taken away with everything else', async ({ app, claude, context }) => {
  await app.add({ 'sales.csv': SALES.replace('East', '<script>East</script>') });
  claude.play(
    call('run_sql', { sql: 'FROM sales', chart: { kind: 'bar', x: 'nope', y: ['amount'] } }),
    call('run_sql', { sql: 'FROM sales', chart: { kind: 'stacked', x: 'region', y: ['amount'], series: 'rep' } }),
    say('Here <img src=x>.'),
  );
  await app.ask('Stack them');
  expect(claude.requests[1].results[0].content).toContain('chart_error');
  await expect(app.lastTurn.getByRole('img', { name: 'stacked chart of amount by region' })).toBeVisible();
  await app.menu('More actions', 'Change the chart');
  await app.result.getByLabel('Split by').selectOption('');
  await expect(app.result).toContainText('Rows with the same region are added up.');
  await app.result.locator('svg[role=img] rect').first().hover();
  await expect(app.result.locator('.chart-tip')).toContainText('Amount: 1,299.75');
  for (const kind of ['line', 'histogram', 'bar']) {
    await app.result.getByLabel('Kind of chart').selectOption(kind);
    await expect(app.result.getByRole('img', { name: `${kind} chart` })).toBeVisible();
  }
  await app.result.getByLabel('Axis').selectOption('region');
  await app.reload();
  await expect(app.lastTurn.getByRole('img', { name: 'bar chart of amount by region' })).toBeVisible();

  const saved = async (button, item) => (await app.download(() => app.menu(button, item))).bytes;
  expect((await saved('Save the picture', 'Save as PNG')).subarray(1, 4).toString()).toBe('PNG');
  expect((await saved('Save the picture', 'Save as SVG')).toString()).toMatch(/^<svg[^]*&#60;script[^]*added up/);
  for (const format of ['Excel', 'Parquet', 'JSON'])
    await app.add({ [format]: await saved('Export', format) }).then(() => app.goBackTo('Stack them'));
  const [original, ...copies] = await app.call('tables');
  expect(copies.map(({ rows }) => rows)).toEqual(Array(3).fill(original.rows));
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.menu('Export', 'Copy as cells');
  await expect.poll(() => app.page.evaluate(() => navigator.clipboard.readText())).toContain('West\tAna\t1200.50');
  expect((await saved('Conversation', /as a script/)).toString()).toContain('TEMP TABLE result_2');

  const report = await context.newPage();
  await report.setContent((await saved('Conversation', /as a page/)).toString());
  await expect(report.getByRole('cell', { name: '<script>East</script>' }).first()).toBeVisible();
  await expect(report.locator('svg:visible')).toHaveCount(2);
  await expect(report.locator('script, img, link')).toHaveCount(0);
});

test('Enter starts a new line, unless the user has moved into the suggestions', async ({ app, page }) => {
  await app.add({ 't.csv': 'total_amount,second\n1,2\n' });
  const list = page.locator('.suggest-widget.visible');
  await app.type('');
  for (const line of ['SELECT count(*) AS total', 'FROM t s', 'where']) {
    // A pause in the first word asks for suggestions, which may arrive when the line is finished.
    await page.keyboard.type(line[0], { delay: 20 });
    await page.keyboard.type(line.slice(1));
    await expect(list).toBeVisible();
    await page.keyboard.press('Enter');
  }
  await page.keyboard.type('total_a');
  await expect(list).toContainText('total_amount');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(app.editor.locator('.view-line')).toHaveText([
    'SELECT count(*) AS total',
    'FROM t s',
    'where',
    'total_amount',
  ]);
});
