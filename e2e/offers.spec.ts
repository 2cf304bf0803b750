import { expect, test } from './support/app.ts';
import { violations } from './support/axe.ts';
import { SALES } from './support/data.ts';

test('completions are chosen by keyboard, and an offer teaches its word until that is undone', async ({
  app,
  page,
}) => {
  await app.add({ 'sales.csv': SALES });
  const box = page.getByLabel('Ask a question');
  const byRegion = page.getByRole('option', { name: 'What is the total amount by region?' });

  await box.pressSequentially('total amount');
  await expect(byRegion).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(app.lastTurn.getByRole('heading')).toHaveText('Total amount');
  await expect(app.lastTurn).toContainText('The total amount is 1,610.');

  await box.fill('total amount by regi');
  await expect(page.getByRole('option')).toHaveText(['What is the total amount by region?']);
  await page.keyboard.press('ArrowDown');
  await expect(box).toHaveAttribute('aria-activedescendant', await byRegion.getAttribute('id'));
  await page.keyboard.press('Tab');
  await expect(box).toHaveValue('What is the total amount by region ');

  await box.fill('total amount by patch ');
  await expect(page.locator('.marked-text mark')).toHaveText('patch');
  await expect(page.getByRole('status').filter({ hasText: 'Quern does not know “patch”.' })).toBeVisible();
  await page.keyboard.press('Enter');
  const offer = app.button('What is the total amount by region?', app.lastTurn);
  await expect(offer).toBeEnabled();
  await expect(app.lastTurn).not.toContainText('1,610');
  expect(await violations(page)).toEqual([]);
  await offer.click();
  await expect(app.lastTurn).toContainText('From now on, “patch” means region.');
  await app.button('Undo: forget “patch”').click();
  await expect(app.lastTurn).toContainText('Quern has forgotten “patch”.');
});
