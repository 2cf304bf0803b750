import { chromium } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ready } from '../browser.mjs';
import { launchOptions } from '../chromium.mjs';
import { instrument } from './in-page.mjs';

/** @import { BrowserContext, Page } from '@playwright/test' */

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/**
 * A browser with a profile on disk, since a private one keeps IndexedDB in memory.
 * @param {(context: BrowserContext) => Promise<void>} use
 */
export async function withBrowser(use) {
  const profile = mkdtempSync(join(tmpdir(), 'quern-profile-'));
  const context = await chromium.launchPersistentContext(profile, {
    ...launchOptions(),
    locale: 'en-US',
    viewport: { width: 1440, height: 900 },
    serviceWorkers: 'block',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  context.setDefaultTimeout(300_000);
  try {
    return await use(context);
  } finally {
    await context.close();
    rmSync(profile, { recursive: true, force: true });
  }
}

/**
 * Loads Quern and waits until its engine has started and the page has gone quiet.
 * @param {Page} page
 * @param {string} url
 */
export async function visit(page, url) {
  await page.goto(url);
  await ready(page);
  await page.evaluate(() => window.quern.threads());
  await pause(3000);
}

/**
 * @template T
 * @param {BrowserContext} context
 * @param {string} url
 * @param {(page: Page) => Promise<T>} use
 */
export async function withQuern(context, url, use) {
  const page = await context.newPage();
  await page.addInitScript(instrument);
  await visit(page, url);
  try {
    return await use(page);
  } finally {
    await page.evaluate(() => window.quern.reset());
    await page.close();
  }
}

/**
 * @param {Page} page
 * @param {string} path
 * @param {string} [question]
 */
export async function drop(page, path, question) {
  await page.evaluate((text) => window.bench.watchImport(text), question);
  await page.setInputFiles('#file-input', path);
  const times = await page.evaluate(() => window.bench.imported);
  if (!times || times.errors.length) throw new Error(times?.errors.join('\n'));
  return times;
}

/**
 * Pastes SQL into the editor, and times its run.
 * @param {Page} page
 * @param {string} sql
 */
export async function run(page, sql) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), sql);
  await page.locator('.view-lines').click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.press('ControlOrMeta+V');
  await pause(1000);
  return page.evaluate(() => window.bench.run());
}

/**
 * Bytes of WebAssembly memory in the engine's worker. It never shrinks, so this is its peak.
 * @param {Page} page
 */
export const engineMemory = async (page) =>
  Math.max(
    ...(await Promise.all(
      page
        .workers()
        .filter((worker) => /duckdb\.worker/.test(worker.url()))
        .map((worker) => worker.evaluate(() => self.engineMemory.buffer.byteLength)),
    )),
  );
