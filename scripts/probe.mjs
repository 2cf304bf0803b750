// Drives the built app in headless Chromium and prints what happened as JSON. See docs/scripting.md.
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { addFiles, call, ready, startApp } from './browser.mjs';

/** @typedef {{ tables: object[], notices: string[], errors: string[], answers: object[], results: object[] }} Report */

/** @import { Page } from '@playwright/test' */

/** @param {string} path */
const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);
/** @param {string} path */
const isFile = (path) => statSync(fromCaller(path), { throwIfNoEntry: false })?.isFile();

/**
 * @param {Page} page
 * @param {{ files?: string[], model?: object, ask?: string[], reload?: boolean, sql?: string[], maxRows?: number }} job
 * @param {Report} report
 */
async function runJob(page, { files = [], model, ask = [], reload, sql = [], maxRows = 100 }, report) {
  report.errors.push(...files.filter((path) => !isFile(path)).map((path) => `${path} was not found.`));
  if (files.some(isFile)) {
    const { notices, errors } = await addFiles(page, files.filter(isFile).map(fromCaller));
    report.notices.push(...notices);
    report.errors.push(...errors);
  }
  if (model) await call(page, 'connect', model);
  for (const question of ask) report.answers.push(await call(page, 'ask', question, { maxRows }));
  if (reload) {
    await call(page, 'saved');
    await page.reload();
    await ready(page);
  }
  for (const statement of sql) report.results.push(await call(page, 'run', statement, { maxRows }));
  report.tables = await call(page, 'tables', { maxRows });
}

const args = process.argv.slice(2);
if (args.length === 0 || (args[0] === '--jobs' && !(args[1] && isFile(args[1])))) {
  console.error('Usage: npm run -s probe -- FILE...\n       npm run -s probe -- --jobs JOBS.jsonl');
  process.exit(2);
}
const batch = args[0] === '--jobs';
const lines = batch ? readFileSync(fromCaller(args[1] ?? ''), 'utf8').split('\n') : [JSON.stringify({ files: args })];

const app = await startApp();
for (const line of lines.filter((text) => text.trim())) {
  /** @type {Report} */
  const report = { tables: [], notices: [], errors: [], answers: [], results: [] };
  try {
    const job = JSON.parse(line);
    await app.withPage((page) => runJob(page, job, report));
  } catch (error) {
    report.errors.push(`The job failed: ${error instanceof Error ? error.message : error}`);
  }
  await new Promise((done) => process.stdout.write(`${JSON.stringify(report)}\n`, done));
  if (!batch && report.errors.length > 0) process.exitCode = 1;
}
await app.close();
