import { SALES } from './support/data.ts';
import { expect, test } from './support/app.ts';

test('the overview opens as an answer, whose change is broken down', async ({ app, page }) => {
  await app.button('Try sample data').click();
  const overview = page.getByRole('region', { name: 'Overview' });
  await app.button(/Over time/, overview).waitFor();
  await expect(app.sidebar).not.toContainText('Results');
  await app.button(/Over time/, overview).click();
  await expect(app.editor).toContainText('date_trunc');
  await app.button('Why did it change?').click();
  await app.button('Break it down').click();
  await expect(app.lastTurn).toContainText(/(rose|fell) by .* By .*, that is/);
  await expect(app.editor).toContainText('FILTER');
  await app.reload();
  await expect(app.button(/^change from/, app.lastTurn)).toBeVisible();
  await app
    .button(/^orders/, app.sidebar)
    .first()
    .click();
  await expect(app.button(/^In all/, overview)).toBeVisible();
});

test('chips are changed by keyboard alone, and an unknown word is learnt', async ({ app, page }) => {
  await app.add({ 'sales.csv': SALES });
  await app.button('Build a question from parts').click();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await app.button('number of sales').focus();
  await press('Enter');
  await expect(page.getByLabel('Figure')).toBeFocused();
  await page.keyboard.type('amount');
  await press('Enter');
  await expect(app.lastTurn).toContainText('The total amount is 1,610.');
  await expect(app.button('total amount')).toBeFocused();
  await press('Tab', 'Enter');
  await expect(page.getByLabel('Add', { exact: true })).toBeFocused();
  await press('ArrowDown', 'Enter');
  await expect(app.editor).toContainText('GROUP BY');
  await expect(app.lastTurn).toHaveAttribute('aria-busy', 'false');
  await app.button(/^by /).press('Delete');
  await expect(app.editor).not.toContainText('GROUP BY');
  await expect(app.lastTurn).toHaveAttribute('aria-busy', 'false');

  await app.ask('total amount in the sunset');
  await app.menu('None of these', 'Say what “sunset” means');
  await page.getByLabel('What does “sunset” mean?').selectOption({ label: 'region' });
  await page.getByRole('checkbox', { name: 'West' }).check();
  await app.button('Remember and answer').click();
  await expect(app.editor).toContainText("region = 'West'");
  await expect(app.sidebar).toContainText(/Notes/i);
});
