import { expect, test } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { SALES } from './support/data.ts';

const probe = (...args) => spawnSync('node', ['scripts/probe.mjs', ...args], { encoding: 'utf8' });

test('the probe prints one line for each job, and a failing job does not stop the rest', () => {
  const [csv, jobs] = [test.info().outputPath('sales.csv'), test.info().outputPath('jobs.jsonl')];
  writeFileSync(csv, SALES);
  writeFileSync(
    jobs,
    `not json\n${JSON.stringify({ files: [csv], reload: true, sql: ['SELECT sum(amount) AS s FROM sales', 'DROP TABLE sales'], maxRows: 1 })}\n`,
  );
  const { stdout, status } = probe('--jobs', jobs);
  const [broken, good] = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(status).toBe(0);
  expect(broken).toMatchObject({ tables: [], notices: [], errors: { length: 1 }, answers: [], results: [] });
  expect(good.tables).toMatchObject([{ name: 'sales', rowCount: 4, rows: [['West', 'Ana', '1200.50']] }]);
  expect(good.results).toMatchObject([
    { name: 'result_1', rows: [['1610.00']], error: null },
    { error: expect.stringContaining('only reads') },
  ]);
  expect(probe(csv, 'missing.csv').status).toBe(1);
});
