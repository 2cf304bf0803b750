import { readFileSync } from 'node:fs';
import { afterAll, expect, test, vi } from 'vitest';
import { checkResult } from '../analysis/checks/checks';
import { testCatalog } from '../prepare/catalog.testing';
import { readWorkspace } from '../storage/workspace-file';

// Before any engine starts.
vi.stubEnv('TZ', 'America/Los_Angeles');
afterAll(() => vi.unstubAllEnvs());
const { catalog, add, run, query } = testCatalog();
const one = async (sql) => (await query(sql))[0];

test('imported times and now() are on one clock, which the report names', async () => {
  const times = [0.2, 3, 6, 12].map((hours) => new Date(Date.now() - hours * 3_600_000).toISOString());
  const { tables } = await add('events.csv', `id,seen_at\n${times.map((time, i) => `${i},${time}\n`).join('')}`);
  expect(tables[0].sources[0].report.notices[0].text).toContain('America/Los_Angeles');
  const recent = () => one('SELECT count(*) FROM events WHERE seen_at > now() - INTERVAL 2 HOUR');
  expect(await recent()).toEqual(['1']);
  await catalog.saved();
  await catalog.engine.close();
  expect(await recent()).toEqual(['1']);
  expect(await one('SELECT current_date')).toEqual([new Date().toLocaleDateString('sv-SE')]);
});

test.each([
  'epoch(now())',
  'epoch_ms(current_timestamp) / 1000',
  'epoch_us(now()) / 1e6',
  'epoch_ns(now()) / 1e9',
  'extract(epoch FROM now())',
  "date_part('epoch', now())",
])('%s is the true count of seconds', async (expression) =>
  expect(Math.abs((await one(`SELECT ${expression}`))[0] - Date.now() / 1000)).toBeLessThan(600),
);

test.each([
  ["TIMESTAMP '2026-01-15 12:00:00+02:00'", '2026-01-15 02:00:00'],
  ["TIMESTAMPTZ '2026-07-15T12:00Z'", '2026-07-15 05:00:00'],
  ["'2026-07-15 12:00:00 -0700'::TIMESTAMP", '2026-07-15 12:00:00'],
  ["CAST('2026-03-08T10:00:00Z' AS TIMESTAMP WITH TIME ZONE)", '2026-03-08 03:00:00'],
  ["TIMESTAMP WITH TIME ZONE '2026-03-08T09:59:59Z'", '2026-03-08 01:59:59'],
  ["'2026-07-15T12:00Z'", '2026-07-15T12:00Z'],
  ['to_timestamp(1784116800)', '2026-07-15 05:00:00'],
  ['epoch_ms(1784116800000)', '2026-07-15 05:00:00'],
  ["to_timestamp(epoch(DATE '2026-01-15'))", '2026-01-15 00:00:00'],
  ['make_timestamp(2026, 1, 2, 3, 4, 5)', '2026-01-02 03:04:05'],
  ['epoch(INTERVAL 90 SECOND)::INTEGER', '90'],
])('%s is %s', async (expression, expected) => expect(await one(`SELECT ${expression}`)).toEqual([expected]));

test('a literal with an offset is a time beside a time, and text beside text', async () => {
  await add('t.csv', 'seen,said\n2026-07-15T12:00:00Z,2026-07-15T12:00:00Z\n', {
    options: { '': { types: { said: 'text' } } },
  });
  const tests = [
    "seen = '2026-07-15T14:00:00+02:00'",
    "t.seen BETWEEN '2026-07-15T11:59:00Z' AND '2026-07-15T12:01:00Z'",
    "'2026-07-15T12:01:00Z' > seen AND seen IN ('2026-07-15T12:00:00Z')",
    "said = '2026-07-15T12:00:00Z'",
    'local_time(said) = seen',
  ];
  for (const condition of tests)
    expect(await one(`SELECT count(*) FROM t WHERE ${condition}`), condition).toEqual(['1']);
  expect(await checkResult(catalog, await run("SELECT strptime('2026 +02', '%Y %z') FROM t"))).toMatchObject([
    { check: 'time-zone' },
  ]);
});

test('times that were stored in UTC by version 1, or in another zone, open on this clock, and plain times stay', async () => {
  catalog.store.write(...(await readWorkspace(new Blob([readFileSync('e2e/fixtures/version-1-every-kind.quern')]))));
  await catalog.open();
  const result = await run('SELECT seen_at AS moment, noted_at FROM events ORDER BY id');
  expect(await query(`FROM ${result.name}`)).toEqual([
    ['2026-07-01 05:00:00', '2026-07-01 12:00:00'],
    ['2026-01-15 11:30:00', '2026-01-15 20:30:00'],
  ]);

  await catalog.saved();
  await catalog.engine.close();
  vi.stubEnv('TZ', 'Asia/Kolkata');
  expect(await one(`FROM ${result.name}`)).toEqual(['2026-07-01 17:30:00', '2026-07-01 12:00:00']);
});
