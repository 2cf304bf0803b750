import { expect, test } from './support/app.ts';
import { SALES } from './support/data.ts';

test('one thing is in view with its own SQL, and the SQL stays folded if it was', async ({ app, page }) => {
  await app.add({ 'sales.csv': SALES });
  await app.ask('total amount');
  await expect(page.getByText(/1,?610/)).toHaveCount(1);
  await app.ask('total amount');
  await app.ask('total amount by patch');
  await expect(app.editor).toHaveText('');
  await expect(app.lastTurn.getByRole('button')).toHaveText([/by region/, /Leaves out/, /None of these/]);
  await app.button(/by region/, app.lastTurn).click();
  await expect(app.editor).toContainText('GROUP BY');
  await expect(app.sidebar.getByRole('region', { name: 'Results' }).getByRole('listitem')).toHaveText([
    'What is the total amount by region?',
    'Total amount',
  ]);
  await app.goBackTo('total amount by patch');
  await expect(app.lastTurn).toContainText('You chose');
  await expect(app.lastTurn.getByRole('button')).toHaveCount(0);
  await app.button('Total amount', app.sidebar).click();
  await expect(app.lastTurn).toContainText('The total amount is 1,610.');
  await expect(app.editor).not.toContainText('GROUP BY');

  await app.button('Hide the SQL').click();
  await app.reload();
  await expect(app.lastTurn).toContainText('1,610');
  await expect(app.editor).toBeHidden();
  await app.button('Show the SQL').click();
  await expect(app.editor).toContainText('sum(amount)');
});

test('an installed Quern takes the file that is opened with it', async ({ app, page, site }) => {
  const session = await page.context().newCDPSession(page);
  const { errors, data } = await session.send('Page.getAppManifest');
  const {
    icons,
    file_handlers: [{ accept }],
  } = JSON.parse(data);
  expect([errors, accept['text/csv']]).toEqual([[], ['.csv']]);
  for (const { src } of icons) expect((await page.request.get(site + src)).ok()).toBe(true);

  // Only the system can launch a file, so the browser's own queue is given a real handle here.
  await page.addInitScript((text) => {
    LaunchQueue.prototype.setConsumer = async (take) => {
      const handle = await (await navigator.storage.getDirectory()).getFileHandle('sales.csv', { create: true });
      await new Blob([text]).stream().pipeTo(await handle.createWritable());
      take({ files: [handle] });
    };
  }, SALES);
  await page.reload();
  await expect(app.sidebar).toContainText('sales');
});

test.describe('in a German browser', () => {
  test.use({ locale: 'de-DE' });

  test('numbers and dates are written its way, and SQL is not', async ({ app }) => {
    await app.add({ 'sales.csv': SALES });
    await app.ask('total amount where amount is over 300');
    await expect(app.lastTurn).toContainText('1.500,75');
    await app.run("SELECT DATE '2026-03-01' AS day, 574 / 3 AS share");
    await expect(app.cell(0, 0)).toHaveText('1 Mar 2026');
    await expect(app.cell(0, 1)).toHaveText('191,33');
    expect((await app.call('run', 'SELECT 1234.5')).rows).toEqual([['1234.5']]);
  });
});
