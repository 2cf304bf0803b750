import { expect, test } from './support/app.ts';
import { violations } from './support/axe.ts';
import { listen } from './support/loopback.ts';

const statement = (...lines) => `Date,Description,Amount\n${lines.join('\n')}\n`;
const AUTUMN = statement(
  ...['09', '10', '11'].flatMap((month) => [
    `01/${month}/2026,RENT,-900.00`,
    `14/${month}/2026,FRESHCO,-61.10`,
    `25/${month}/2026,SALARY,"2,400.00"`,
    `28/${month}/2026,CORNER CAFE,-3.20`,
    `28/${month}/2026,CORNER CAFE,-3.20`,
  ]),
);
const DECEMBER = statement(
  '28/11/2026,CORNER CAFE,-3.20',
  '28/11/2026,CORNER CAFE,-3.20',
  '01/12/2026,RENT,-950.00',
  '09/12/2026,FRESHCO,-80.25',
);
const rowCounts = async (app) => (await app.call('tables')).map(({ name, rowCount }) => `${name} ${rowCount}`);

test('December’s statement reaches a report on September to November', async ({ app, page }) => {
  await app.add({ 'statement.csv': AUTUMN });
  for (const question of ['How much did I spend in total?', 'spending by month']) {
    await app.ask(question);
    await app.button('Add to report', app.lastTurn).click();
  }
  await app.button('Report').click();
  const report = page.getByRole('region', { name: 'Report', exact: true });
  await expect(report).toContainText('2,902.50');

  await app.add({ 'export (1).csv': DECEMBER });
  await app.reload();
  await app.button('Report').click();
  await expect(report).toContainText('Adds 2 rows, December 1–9, 2026; 2 are already there');
  await app.button('Add its rows').click();
  await expect(report).toContainText('2 items are out of date');
  await app.button('Refresh').click();
  await expect(report.getByRole('article').first()).toContainText('2,902.50 → 3,932.75');
  await expect(report.getByRole('article').last()).toContainText('December 2026, at 1,030.25');
  expect(await rowCounts(app)).toEqual(['statement 17']);

  await app.button('Ask').first().click();
  await app.menu('Actions for statement', 'Sources');
  await expect(app.dialog.getByRole('listitem')).toHaveText([/statement.csv15 rows/, /export \(1\).csv4 rows/]);
  expect(await violations(page)).toEqual([]);
  await app.button('Take out statement.csv').click();
  await expect(page.getByText('Took statement.csv out. statement has 4 rows.')).toBeVisible();
  await app.button('Undo').click();
  await app.call('imported');
  await app.reload();
  expect(await rowCounts(app)).toEqual(['statement 17']);
});

test('a folder asks one question, and Refresh reads its new and changed files', async ({ app, page }) => {
  // A test cannot work the system's picker, so it gives a real handle to a folder of the browser's own.
  const write = (name, text) =>
    page.evaluate(
      async ([name, text]) => {
        const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('sales', { create: true });
        window.showDirectoryPicker = async () => folder;
        const file = await (await folder.getFileHandle(name, { create: true })).createWritable();
        await file.write(text).then(() => file.close());
      },
      [name, text],
    );
  for (const month of [1, 2, 3])
    await write(`sales-2026-0${month}.csv`, `item,units\ntea,${month}\nmug,${month * 10}\n`);
  await write('.hidden', 'x');
  await app.button('Start without a file').click();
  await app.menu('Add data', 'Choose a folder');
  await expect(page.getByText('3 files have the same columns.')).toBeVisible();
  await app.button('Make one table').click();
  await expect(page.getByText(/^Made sales_2026 of 3 files: 6 rows/)).toBeVisible();

  await write('sales-2026-04.csv', 'item,units\ntea,4\n');
  await write('sales-2026-01.csv', 'item,units\ntea,100\n');
  await app.menu('Actions for sales_2026', 'Refresh');
  await expect(page.getByText(/^Added to sales_2026: 1 row/)).toBeVisible();
  expect(
    (await app.call('run', 'SELECT sum(units) FROM sales_2026 GROUP BY month ORDER BY month')).rows.flat(),
  ).toEqual(['100', '22', '33', '4']);
});

test('a link’s address is fetched only once the visitor agrees, with no cookie, and a failure keeps the rows', async ({
  app,
  page,
  context,
  site,
  endpoints,
}) => {
  const [requests, portal] = [[], { isOpen: true }];
  const server = await listen(
    ({ headers, query }, response) => (
      requests.push({ ...headers, query: String(query) }),
      response.end('town,mm\nHull,5\n')
    ),
    {
      cors: () => portal.isOpen,
    },
  );
  endpoints.push(server.url);
  await context.addCookies([{ name: 'session', value: 'secret', url: server.url }]);
  await page.goto(`${site}#open=${server.url}/rain.csv?a=1&b=2&sql=FROM%20rain`);
  await expect(app.dialog).toContainText(`${server.url}/rain.csv?a=1&b=2`);
  expect(requests).toEqual([]);
  await app.button('Fetch').click();
  await expect(page.getByText('Read rain.csv: 1 row')).toBeVisible();
  await expect(app.editor).toHaveText('FROM rain');
  expect(requests.map(({ cookie, referer, query }) => [cookie, referer, query])).toEqual([
    [undefined, undefined, 'a=1&b=2'],
  ]);

  portal.isOpen = false;
  await app.menu('Actions for rain', 'Refresh');
  await expect(page.getByText(/could not be read again.*does not let other sites read it/)).toBeVisible();
  await context.setOffline(true);
  await app.menu('Actions for rain', 'Refresh');
  await expect(page.getByText(/could not be read again.*You are offline/)).toBeVisible();
  await context.setOffline(false);
  expect(await app.call('run', 'FROM rain')).toMatchObject({
    rowCount: 1,
    warnings: [expect.stringContaining('has the rows of')],
  });
  server.close();
});

test('months that join a table’s stored rows are there after Undo and after a reload', async ({ app, page }) => {
  const addMonth = async (month) => {
    await app.add({ [`part ${month}.csv`]: statement(`13/0${month}/2026,RENT,-${month}`, `27/0${month}/2026,PAY,50`) });
    if (month === 1) return;
    await app.button('Add its rows').click();
    await expect(page.getByText(/^Added to/)).toBeVisible();
  };
  const total = async () => (await app.call('run', 'SELECT count(*), sum(Amount) FROM part_1')).rows[0];
  for (const month of [1, 2, 3]) await addMonth(month);
  await app.reload();
  await addMonth(4);
  await app.call('saved');
  expect(await total()).toEqual(['8', '190']);
  await app.button('Undo').click();
  await app.call('imported');
  await app.reload();
  expect(await total()).toEqual(['6', '144']);
  await app.button('Add its rows').click();
  await app.call('imported');
  await app.reload();
  expect(await total()).toEqual(['8', '190']);
});
