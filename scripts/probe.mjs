// Drives the built app in headless Chromium and prints what happened as JSON. See docs/scripting.md.
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { addFiles, ready, startApp } from './browser.mjs';

const fromCaller = (path) => resolve(process.env.INIT_CWD ?? '.', path);
const isFile = (path) => statSync(fromCaller(path), { throwIfNoEntry: false })?.isFile();

async function runJob(page, { files = [], model, ask = [], reload, sql = [], maxRows = 100 }, report) {
  const call = (method, ...input) => page.evaluate(([name, args]) => window.quern[name](...args), [method, input]);
  report.errors.push(...files.filter((path) => !isFile(path)).map((path) => `${path} was not found.`));
  if (files.some(isFile)) {
    const { notices, errors } = await addFiles(page, files.filter(isFile).map(fromCaller));
    report.notices.push(...notices);
    report.errors.push(...errors);
  }
  if (model) await call('connect', model);
  for (const question of ask) report.answers.push(await call('ask', question, { maxRows }));
  if (reload) {
    await call('saved');
    await page.reload();
    await ready(page);
  }
  for (const statement of sql) report.results.push(await call('run', statement, { maxRows }));
  report.tables = await call('tables', { maxRows });
}

const args = process.argv.slice(2);
if (args.length === 0 || (args[0] === '--jobs' && !(args[1] && isFile(args[1])))) {
  console.error('Usage: npm run -s probe -- FILE...\n       npm run -s probe -- --jobs JOBS.jsonl');
  process.exit(2);
}
const batch = args[0] === '--jobs';
const lines = batch ? readFileSync(fromCaller(args[1]), 'utf8').split('\n') : [JSON.stringify({ files: args })];

const app = await startApp();
for (const line of lines.filter((text) => text.trim())) {
  const report = { tables: [], notices: [], errors: [], answers: [], results: [] };
  try {
    const job = JSON.parse(line);
    await app.withPage((page) => runJob(page, job, report));
  } catch (error) {
    report.errors.push(`The job failed: ${error.message}`);
  }
  await new Promise((done) => process.stdout.write(`${JSON.stringify(report)}\n`, done));
  if (!batch && report.errors.length > 0) process.exitCode = 1;
}
await app.close();
