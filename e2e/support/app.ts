import { test as base, expect } from '@playwright/test';
import { readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { serve } from '../../scripts/serve.mjs';
import { fakeAnthropic } from './fake-anthropic.ts';

export { expect };

/** The page as its user sees it. */
export function driver(page) {
  const app = {
    page,
    /** Calls a method of window.quern. */
    call: (method, ...input) => page.evaluate(([name, args]) => window.quern[name](...args), [method, input]),
    ready: () => page.waitForFunction(() => window.quern).then(() => page.evaluate(() => window.quern.ready)),
    button: (name, within = page) => within.getByRole('button', { name, exact: typeof name === 'string' }),
    dialog: page.getByRole('dialog').last(),
    sidebar: page.getByRole('navigation', { name: 'Workspace' }),
    result: page.getByRole('region', { name: 'Result', exact: true }),
    editor: page.getByRole('region', { name: 'SQL', exact: true }).locator('.view-lines'),
    lastTurn: page.getByRole('article'),
    async add(files) {
      await page.setInputFiles(
        '#file-input',
        Object.entries(files).map(([name, content]) => ({
          name,
          mimeType: 'application/octet-stream',
          buffer: Buffer.from(content),
        })),
      );
      return app.call('imported');
    },
    /** Starts an import. Playwright is slow to pass a large buffer to the page. */
    async addFromDisk(name, content) {
      const path = base.info().outputPath(name);
      await writeFile(path, content);
      await page.setInputFiles('#file-input', path);
    },
    async send(question) {
      await page.getByLabel('Ask a question').fill(question);
      await page.keyboard.press('Enter');
    },
    async ask(question) {
      await app.send(question);
      await expect(app.lastTurn.getByRole('heading')).toHaveText(question, { ignoreCase: true });
      await expect(app.lastTurn).toHaveAttribute('aria-busy', 'false');
    },
    async type(text) {
      await app.editor.click();
      await page.keyboard.press('ControlOrMeta+A');
      await page.keyboard.press('Delete');
      await page.keyboard.insertText(text);
    },
    async run(text) {
      await app.type(text);
      await page.keyboard.press('ControlOrMeta+Enter');
    },
    async menu(button, item) {
      await app.button(button).first().click();
      await page.getByRole('menuitem', { name: item, exact: typeof item === 'string' }).click();
    },
    cell: (row, column) => app.result.locator(`.ag-row[row-index="${row}"] [col-id="${column}"]`),
    /** Waits until a result of this name is in view. */
    shows: (name) => expect(page.locator(`[data-shows="${name}"]`)).toBeVisible(),
    /** Opens an earlier question of the conversation. */
    async goBackTo(question) {
      await app.button(/^\d+ questions?$/).click();
      await app.button(new RegExp(`^${question}`), page.locator('.earlier')).click();
    },
    async reload() {
      expect(await app.call('saved')).toBe(true);
      await page.reload();
      await app.ready();
    },
    /** Does something that reloads the page. */
    reloading: (action) => Promise.all([page.waitForEvent('load'), action()]).then(app.ready),
    openWorkspace: (buffer) =>
      app.reloading(() => page.setInputFiles('#file-input', { name: 'a.quern', mimeType: 'application/zip', buffer })),
    async name(text) {
      await app.dialog.getByRole('textbox').fill(text);
      await page.keyboard.press('Enter');
    },
    async download(action) {
      const [download] = await Promise.all([page.waitForEvent('download'), action()]);
      return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
    },
  };
  return app;
}

export async function visit(page, url) {
  await page.goto(url);
  const app = driver(page);
  await app.ready();
  return app;
}

/** Every test runs the built app under a sub-path of a plain static server, and fails if it contacts anyone else. */
export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
    async ({}, use) => {
      const server = await serve(resolve('dist'), { base: '/team/quern/' });
      await use(server.url);
      server.close();
    },
    { scope: 'worker' },
  ],
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  endpoints: ({}, use) => use([]),
  async app({ page, context, site, endpoints }, use) {
    const [faults, urls] = [[], []];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on(
      'console',
      (message) => /Content.Security.Policy|AG Grid/i.test(message.text()) && faults.push(message.text()),
    );
    context.on('request', (request) => urls.push(request.url()));
    await use(await visit(page, site));
    expect(faults).toEqual([]);
    expect(
      urls.filter((url) => ![site, 'blob:', 'data:', ...endpoints].some((allowed) => url.startsWith(allowed))),
    ).toEqual([]);
  },
  async claude({ app, endpoints }, use) {
    const fake = await fakeAnthropic();
    endpoints.push(fake.url);
    await app.call('connect', fake.connection);
    await use(fake);
    fake.close();
    expect(fake.rejected).toEqual([]);
  },
});
