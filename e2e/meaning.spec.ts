import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addEncoder, ENCODER } from '../scripts/encoder-release.mjs';
import { serve } from '../scripts/serve.mjs';
import { expect, test, visit } from './support/app.ts';
import { FEEDBACK } from './support/data.ts';
import { encoderWeights } from './support/encoder-weights.ts';

test.skip(Boolean(encoderWeights.missing), encoderWeights.missing);

/** A site with its own copy of the encoder. */
async function publish(info) {
  const folder = info.outputPath('site');
  cpSync('dist', folder, { recursive: true });
  return { model: await addEncoder(folder), server: await serve(folder, { base: '/pages/' }) };
}

test.describe('with the service worker', () => {
  test.use({ serviceWorkers: 'allow' });

  test('the encoder is fetched once it is agreed to, and then finds, sorts and gives themes offline', async ({
    page,
    context,
  }, info) => {
    test.slow();
    const { server } = await publish(info);
    const urls = [];
    context.on('request', (request) => urls.push(request.url()));
    const app = await visit(page, server.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 60_000 });
    await app.add({ 'feedback.csv': FEEDBACK.csv });
    await app.send('Comments about parking');
    await expect(app.dialog).toContainText(/Download \d\d(\.\d)? MB/);
    expect(urls.filter((url) => /onnx|ort-wasm|encoder\.worker/.test(url))).toEqual([]);
    await app.button(/^Download/, app.dialog).click();
    await expect(app.result).toContainText(FEEDBACK.parking[0], { timeout: 60_000 });
    await expect(app.result).toContainText('an estimate');
    expect(urls.filter((url) => !url.startsWith(server.url) && url.startsWith('http'))).toEqual([]);
    await expect
      .poll(() =>
        page.evaluate(async () =>
          (await (await caches.open((await caches.keys())[0])).keys()).some(({ url }) => url.includes('ort-wasm')),
        ),
      )
      .toBe(true);

    server.close();
    await context.setOffline(true);
    await app.reload();
    await app.menu('Tidy comment', 'Find themes');
    await app.button(/canteen/, app.dialog).click();
    await expect(app.editor).toContainText('semantic_match');

    await app.menu('Tidy comment', 'Sort into groups by meaning');
    await app.dialog.getByLabel('Group 1', { exact: true }).fill('Cars');
    await app.dialog.getByLabel('Group 2', { exact: true }).fill('Meals');
    await expect(app.dialog).toContainText('Check the least sure of 12 guesses');
    await app.button('Add a group').click();
    await app.dialog.getByLabel('Group 3', { exact: true }).fill('Other');
    await app.dialog.getByLabel(`Group of “${FEEDBACK.network[0]}”`).selectOption('Other');
    await expect(app.dialog).toContainText('Check the least sure of 11 guesses');
    await app.button('Apply').click();
    await expect(app.dialog).toBeHidden();
    const { rows } = await app.call(
      'run',
      'SELECT Category, count(*), count_if("Category guessed") FROM feedback GROUP BY 1 ORDER BY 1',
    );
    expect(rows).toEqual([
      ['Cars', '4', '4'],
      ['Meals', '4', '4'],
      ['Other', '4', '3'],
    ]);
  });
});

test('an unknown word can have the encoder fetched, and is then offered as the nearest column', async ({
  page,
}, info) => {
  const { server } = await publish(info);
  const app = await visit(page, server.url);
  await app.add({
    'towns.csv': 'Town,Schools,Shops,Parks,Buses,Rainfall\nAsh,4,9,1,7,700\nElm,9,5,2,3,1500\nOak,2,8,6,4,900',
  });
  await app.ask('average drizzle');
  await app.menu('None of these', 'Find the nearest in meaning');
  await app.button(/^Download/, app.dialog).click();
  await expect(app.lastTurn.getByRole('button').first()).toHaveText('What is the average rainfall?', {
    timeout: 60_000,
  });
  server.close();
});

test('a copy with the wrong hash is not used, and Quern says so and goes by keywords', async ({
  page,
  context,
}, info) => {
  const { server, model } = await publish(info);
  writeFileSync(join(model, ENCODER.files.settings.path), '{}');
  await context.route('https://huggingface.co/**', (route) => route.abort());
  const app = await visit(page, server.url);
  await app.add({ 'feedback.csv': FEEDBACK.csv });
  await app.send('Comments about parking');
  await app.button(/^Download/, app.dialog).click();
  await expect(app.result).toContainText(/by keywords.*has the wrong hash, and huggingface.co could not be reached/);
  await expect(app.call('useEncoder')).rejects.toThrow(/could not be had/);
  server.close();
});
