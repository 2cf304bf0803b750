import { expect, test } from './support/app.ts';
import { SALES } from './support/data.ts';
import { say, sql } from './support/fake-anthropic.ts';

test('dropped files load although one is bad, and can be renamed and removed', async ({ app }) => {
  await app.page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['%PDF-1.7'], 'scan.csv'));
    dataTransfer.items.add(new File([text.replaceAll(',', '\t')], 'Sales 2026.dat'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, SALES);
  await expect(app.page.getByRole('alert').first()).toHaveText('scan.csv is a PDF, not a table.');
  await expect(app.sidebar).toContainText('Amount');
  await app.page.getByRole('tab', { name: 'Table' }).click();
  await expect(app.cell(1, 2)).toHaveText('300.25');

  await app.menu('Actions for sales_2026', 'Rename');
  await app.dialog.getByLabel('Name').fill('my "sales"');
  await app.button('Save').click();
  expect((await app.call('run', 'SELECT count(*) FROM "my ""sales"""')).rows).toEqual([['4']]);
  await app.menu('Actions for my "sales"', 'Remove');
  await app.button('Remove', app.dialog).click();
  await expect(app.button('Undo')).toBeVisible();
  await app.reload();
  expect(await app.call('tables')).toEqual([]);
  expect((await app.call('run', 'FROM result_1')).rows).toEqual([['4']]);
});

test('Cancel leaves nothing behind', async ({ app }) => {
  await app.page.evaluate(() => {
    const part = '1 March 2024;"1.234,50 €";some words\n'.repeat(100_000);
    window.quern.addFiles([new File(['day;amount;note\n', ...Array(30).fill(part)], 'big.csv')]);
  });
  await expect(app.page.getByRole('progressbar')).toBeVisible();
  await app.button('Cancel').click();
  await app.call('imported');
  expect((await app.call('run', 'SHOW TABLES')).rows).toEqual([]);
});

test('tables, results, conversations and unsent text return after a reload', async ({ app, claude }) => {
  await app.add({ 'sales.csv': SALES });
  claude.play(sql('SELECT random() AS luck'), say('First answer.'), say('Second answer.'));
  await app.ask('First question');
  const luck = (await app.call('run', 'FROM result_1')).rows;
  await app.menu('Conversation', 'Start a new conversation');
  await app.ask('Second question');
  await app.type('SELECT unsent');
  await app.page.getByLabel('Ask a question').fill('Half a questi');
  await app.reload();
  await expect(app.editor).toHaveText('SELECT unsent');
  await expect(app.page.getByLabel('Ask a question')).toHaveValue('Half a questi');
  await expect(app.lastTurn).toContainText('Second answer.');
  await app.menu('Conversation', 'First question');
  await expect(app.lastTurn).toContainText('First answer.');
  await app.button('Bring it back').click();
  await expect(app.editor).toHaveText('SELECT unsent');
  expect((await app.call('run', 'SELECT luck FROM result_1 JOIN result_2 USING (luck), sales LIMIT 1')).rows).toEqual(
    luck,
  );
});

test('a runaway expression stops, and the data is still there', async ({ app }) => {
  await app.add({ 'sales.csv': SALES });
  await app.run('SELECT len(list_sort(list_transform(range(60000000), x -> hash(x))))');
  await app.page.waitForTimeout(700);
  await app.button('Stop').click();
  await expect(app.result).toContainText('Stopped.');
  await app.run('SELECT sum(amount) FROM sales');
  await expect(app.cell(0, 0)).toHaveText('1610.00');

  // Merely typed, it runs away while the editor checks it.
  await app.type('SELECT len(list_sort(list_transform(range(60000000), x -> hash(x))))');
  await app.page.waitForTimeout(1500);
  await app.run('SELECT count(*) FROM sales');
  await expect(app.cell(0, 0)).toHaveText('4');
});

test('a million rows scroll, sort and filter', async ({ app }) => {
  await app.button('Start without a file').click();
  await app.run('SELECT range + 9007199254740000 AS big, range % 1000 AS n FROM range(1000000)');
  await expect(app.result).toContainText('1,000,000 rows');
  await expect(app.cell(0, 0)).toHaveText('9007199254740000');
  await app.cell(0, 0).hover();
  await app.page.mouse.wheel(0, 40_000_000);
  await expect(app.cell(999_999, 0)).toHaveText('9007199255739999');
  const header = app.result.locator('.ag-header-cell[col-id="0"]');
  await header.getByText('big').click();
  await header.getByText('big').click();
  await expect(app.cell(0, 0)).toHaveText('9007199255739999');
  await header.locator('.ag-header-cell-filter-button').click();
  await app.page.getByLabel('Filter Value').first().fill('9007199254740993');
  await expect(app.result).toContainText('1 of 1,000,000 rows');
  await expect(app.cell(0, 1)).toHaveText('993');
});

test("a new result has none of the last one's rows, sorting, filter or scrolling, in any frame", async ({
  app,
  page,
}) => {
  const wide = (letter) =>
    `SELECT ${Array.from({ length: 12 }, (_, i) => `'${letter}' || range AS c${i}`)} FROM range(500)`;
  await app.call('run', wide('a'));
  const header = app.result.locator('.ag-header-cell[col-id="0"]');
  await header.getByText('c0').click();
  await header.locator('.ag-header-cell-filter-button').click();
  await page.getByLabel('Filter Value').first().fill('1');
  await expect(app.result).toContainText('176 of 500 rows');
  await page.keyboard.press('Escape');
  await app.cell(0, 0).hover();
  await page.mouse.wheel(3000, 3000);
  await expect(app.cell(0, 0)).toBeHidden();
  await page.evaluate(() => {
    window.seen = new Set();
    (function watch() {
      const title = document.querySelector('[data-shows]').dataset.shows;
      for (const { textContent } of document.querySelectorAll('.ag-cell'))
        if (textContent) window.seen.add(`${title} ${textContent[0]}`);
      requestAnimationFrame(watch);
    })();
  });
  await app.call('run', wide('b'));
  await expect(app.cell(0, 0)).toBeInViewport();
  await expect(app.cell(2, 0)).toHaveText('b2');
  await expect(app.result).not.toContainText('ORDER BY');
  await app.call('run', `${wide('c')} LIMIT 0`);
  await app.call('run', wide('d'));
  await expect(app.cell(2, 0)).toHaveText('d2');
  await expect.poll(() => page.evaluate(() => [...window.seen])).toEqual(['result_1 a', 'result_2 b', 'result_4 d']);
});

test('values show exactly and download as CSV', async ({ app }) => {
  await app.button('Start without a file').click();
  await app.run(
    `SELECT -1234.50::DECIMAL(10,2) AS d, DATE '2024-02-29' AS t, NULL AS n, [1, NULL] AS l, {'a': 'é'} AS s, '=1+1' AS f`,
  );
  for (const [i, text] of ['-1234.50', 'Feb 29, 2024', 'empty', '[1, NULL]', "{'a': é}"].entries())
    await expect(app.cell(0, i)).toHaveText(text);
  const file = await app.download(() => app.menu('Export', 'CSV'));
  expect(file.bytes.toString()).toBe(`\ufeffd,t,n,l,s,f\r\n-1234.50,2024-02-29,,"[1, NULL]",{'a': é},'=1+1\r\n`);
});

test.describe('far from UTC', () => {
  test.use({ timezoneId: 'Pacific/Kiritimati' });

  test("current_date and now() are the user's", async ({ app }) => {
    const { rows } = await app.call(
      'run',
      'SELECT epoch(now()), current_date = now()::DATE AND hour(now()) = hour(system.main.now()::TIMESTAMP + INTERVAL 14 HOUR), year(now() - INTERVAL 1 DAY) > 2000',
    );
    expect(Math.abs(Number(rows[0][0]) - Date.now() / 1000)).toBeLessThan(600);
    expect(rows[0].slice(1)).toEqual(['true', 'true']);
  });
});
