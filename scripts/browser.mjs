import { chromium } from '@playwright/test';
import { dist } from './build.mjs';
import { launchOptions } from './chromium.mjs';
import { serve } from './serve.mjs';

/** @import { Page } from '@playwright/test' */

/** @param {Page} page */
export const ready = (page) =>
  page.waitForFunction(() => window.quern).then(() => page.evaluate(() => window.quern.ready));

/**
 * Adds files through the page's file input, and resolves with the import's messages once they are read.
 * @param {Page} page
 * @param {string[]} paths
 */
export async function addFiles(page, paths) {
  await page.setInputFiles('#file-input', paths);
  return page.evaluate(() => window.quern.imported());
}

/**
 * Calls a method of `window.quern`.
 * @template {Exclude<keyof Window['quern'], 'ready'>} Method
 * @param {Page} page
 * @param {Method} method
 * @param {Parameters<Window['quern'][Method]>} input
 * @returns {Promise<Awaited<ReturnType<Window['quern'][Method]>>>}
 */
export const call = (page, method, ...input) =>
  page.evaluate(({ name, args }) => Reflect.apply(Reflect.get(window.quern, name), undefined, args), {
    name: String(method),
    args: /** @type {unknown[]} */ (input),
  });

/** Starts the built app and one Chromium. Each `withPage` call gets an empty workspace, in en-US and UTC. */
export async function startApp(site = dist) {
  const [server, browser] = await Promise.all([serve(site), chromium.launch(launchOptions())]);
  /** @type {Page | undefined} */
  let page;
  return {
    /**
     * @template T
     * @param {(page: Page) => Promise<T>} job
     */
    async withPage(job) {
      try {
        if (page) {
          // Starting the engine takes longer than most jobs, so the page is kept and its workspace emptied.
          await page.evaluate(() => window.quern.reset().then(() => window.quern.connect(null)));
        } else {
          page = await browser.newPage({
            locale: 'en-US',
            timezoneId: 'UTC',
            serviceWorkers: 'block',
            reducedMotion: 'reduce',
          });
          page.on('pageerror', (error) => console.error(error));
          await page.goto(server.url);
          await ready(page);
        }
        return await job(page);
      } catch (error) {
        await page?.close();
        page = undefined;
        throw error;
      }
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
