import { exec, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { serve } from '../scripts/serve.mjs';
import { expect, test, visit } from './support/app.ts';
import { SALES } from './support/data.ts';
import { fakeAnthropic, say } from './support/fake-anthropic.ts';

const run = promisify(execFile);

async function mainJob(app) {
  await app.add({ 'sales.csv': SALES });
  await app.ask('total amount');
  await expect(app.lastTurn).toContainText('1,610');
  await expect(app.editor).toContainText('sales');
}

test.describe('with the service worker', () => {
  test.use({ serviceWorkers: 'allow' });

  test('a plain host works offline, and updates when asked', async ({ page, context }, info) => {
    test.slow();
    const folder = info.outputPath('site');
    cpSync('dist', folder, { recursive: true });
    let server = await serve(folder, { base: '/pages/' });
    const app = await visit(page, server.url);
    expect(await app.call('threads')).toBe(1);
    await page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 60_000 });

    server.close();
    await context.setOffline(true);
    await app.reload();
    await mainJob(app);
    expect((await app.download(() => app.menu('Export', 'Parquet'))).bytes.toString()).toMatch(/^PAR1/);

    await context.setOffline(false);
    const edit = (file, ...change) =>
      writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replace(...change));
    edit('sw.js', /"name":"\w+"/, '"name":"next"');
    edit('index.html', '<title>', '<title>Next ');
    server = await serve(folder, { base: '/pages/', port: Number(new URL(server.url).port) });
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await expect(app.button('Reload to update')).toBeVisible({ timeout: 60_000 });
    expect((await app.call('run', 'FROM result_1')).rows).toEqual([['1610.00']]);
    await app.reloading(() => app.button('Reload to update').click());
    await expect(page).toHaveTitle(/^Next/);
    await expect(app.cell(0, 0)).toHaveText('1610.00');
    server.close();
  });

  test('a release is kept for as long as another tab is open', async ({ page, context }, info) => {
    test.slow();
    const folder = info.outputPath('site');
    cpSync('dist', folder, { recursive: true });
    const server = await serve(folder, { base: '/pages/' });
    const app = await visit(page, server.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller, null, { timeout: 60_000 });
    const other = await context.newPage();
    await other.goto(server.url);
    const releases = () => page.evaluate(() => caches.keys());
    const [first] = await releases();
    for (const name of ['second', 'third']) {
      const file = join(folder, 'sw.js');
      writeFileSync(file, readFileSync(file, 'utf8').replace(/"name":"\w+"/, `"name":"${name}"`));
      await page.evaluate(async () => {
        const registration = await navigator.serviceWorker.ready;
        const { installing } = await registration.update();
        await new Promise((done) => installing.addEventListener('statechange', done));
      });
    }
    await app.reloading(() => app.button('Reload to update').click());
    await app.call('run', 'SELECT 1');
    expect(await releases()).toContain(first);

    await other.close();
    await app.reload();
    await expect.poll(releases, { timeout: 30_000 }).toEqual([expect.stringMatching(/third$/)]);
    server.close();
  });
});

test('a large table is read despite garbage collection, and is whole and in order after a reload', async ({
  app,
  page,
}) => {
  const reader = () => page.workers().find((worker) => worker.url().includes('files.worker'));
  await expect.poll(reader).toBeDefined();
  await reader().evaluate(() => void setInterval(() => globalThis.gc(), 20));
  const rowLines = Array.from({ length: 700_000 }, (_, i) => `${i},a long word ${i}\n`);
  await app.addFromDisk('big.csv', `id,word\n${rowLines.join('')}`);
  await app.call('imported');
  await app.call('run', 'SELECT 1');
  await app.reload();
  for (const test of ['id = rowid', "word = 'a long word ' || id"])
    expect((await app.call('run', `SELECT count(*) FROM big WHERE ${test}`)).rows).toEqual([['700000']]);
});

test('the policy stops injected scripts', async ({ page, site }) => {
  await visit(page, site);
  const blocked = await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener('securitypolicyviolation', (event) => event.blockedURI === 'inline' && resolve(!window.ran));
        document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
      }),
  );
  expect(blocked).toBe(true);
});

test('a link shows its SQL and does nothing else', async ({ app, page, site }) => {
  await app.add({ 'sales.csv': SALES });
  await app.call('saved');
  await page.goto('about:blank');
  await visit(page, `${site}#sql=${encodeURIComponent('SELECT 1 + 1 AS "a&b"')}&privacy=samples`);
  await expect(app.editor).toHaveText('SELECT 1 + 1 AS "a&b"');
  await expect(app.sidebar).not.toContainText('Results');
  await app.button(/^Run/).click();
  await expect(app.cell(0, 0)).toHaveText('2');
});

test('a manifest gives visitors data, a report, notes and verified queries', async ({ page }, info) => {
  test.slow();
  const [publicDir, outDir] = [info.outputPath('public'), info.outputPath('site')];
  cpSync('public', publicDir, { recursive: true });
  cpSync('e2e/fixtures/publication', publicDir, { recursive: true });
  const options = JSON.stringify({ publicDir, logLevel: 'error', build: { outDir } });
  await run('node', ['-e', `import('vite').then((vite) => vite.build(${options}))`]);
  const server = await serve(outDir, { base: '/shop/' });
  const [app, claude] = [await visit(page, server.url), await fakeAnthropic()];
  const report = page.getByRole('region', { name: 'Report', exact: true });
  await expect(report).toContainText('1,610');
  await app.reload();
  await expect(report).toContainText('1,610');
  await app.button('Ask').click();
  await expect(app.button('Regional sales')).toBeVisible();
  await expect(app.button('Region total')).toHaveCount(1);
  await app.call('connect', claude.connection);
  claude.play(say('Hello.'));
  await app.ask('What is in here?');
  expect(claude.requests[0].text).toContain('Amounts exclude tax.');
  expect(claude.requests[0].raw).not.toContain('Ana');
  expect(await app.call('tables')).toHaveLength(1);
  claude.close();
  server.close();
});

test('the packed command serves the app', async ({ page }, info) => {
  test.slow();
  const cwd = info.outputPath('user');
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, 'package.json'), '{}');
  // On Windows npm is a .cmd file, which only a shell can start.
  const npm = (words, folder?) => promisify(exec)(`npm ${words}`, { cwd: folder });
  const { stdout } = await npm(`pack --silent --pack-destination "${cwd}"`);
  await npm(`install --offline --no-audit "./${stdout.trim().split(/\r?\n/).at(-1)}"`, cwd);
  expect(readdirSync(join(cwd, 'node_modules/.bin'))).toContain('quern');
  const command = spawn(process.execPath, [join(cwd, 'node_modules/quern/scripts/quern.mjs'), '--port', '0'], { cwd });
  try {
    const app = await visit(page, /http\S+/.exec(await once(command.stdout, 'data'))[0]);
    await mainJob(app);
  } finally {
    command.kill();
  }
});

test('the build carries the licences of its libraries, those in workers too', () => {
  const text = readFileSync('dist/licences.txt', 'utf8');
  for (const name of ['react', 'monaco-editor', '@duckdb/duckdb-wasm', 'sql.js', 'parquet-wasm', '@e965/xlsx'])
    expect(text).toContain(`\n${name} `);
  expect(text).toContain('DuckDB WASM Contributors');
});
