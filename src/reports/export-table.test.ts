import { read } from '@e965/xlsx';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeMarkdown } from '../formats/export/markdown';
import { createWriter } from '../formats/export/writer';
import { download, testCatalog } from '../prepare/catalog.testing';
import { quoteText } from '../sql/quote';
import { exportTable } from './export-table';
import { escaped } from './pictures/markup';
import { scriptOf } from './sql-script';

const { catalog, add, run, rows, query } = testCatalog();
const exported = (table, format) => exportTable(catalog, table, format, createWriter(download));

test.each(['csv', 'xlsx', 'parquet', 'json'])('%s reads back equal', async (format) => {
  const result =
    await run(`FROM (VALUES ('Zoë, "Z"' || chr(10) || '李', -1234.51::DECIMAL(18,2), 9007199254740993, DATE '2024-02-29', TIMESTAMP '2024-03-31 02:30:00', true, '007'),
    ('plain', NULL, 2, NULL, TIMESTAMP '1999-12-31 23:59:59', false, '1')) AS t("näme", amount, big, "the day", moment, flag, code)`);
  const [back] = (await add('back', await exported(result, format))).tables;
  expect(back.columns).toEqual(result.columns);
  expect(await rows(back)).toEqual(await rows(result));
});

test('nested and unusual values survive JSON and Parquet', async () => {
  const result =
    await run(`SELECT [1.50, NULL] AS l, {'a': 12345678901234567890123::HUGEINT, 'B c': ['x'], 'd': DATE '2020-01-01'} AS s, MAP {'k': 0.5} AS m,
    'nan'::DOUBLE AS n, INTERVAL 2 DAY AS i, 'a'::ENUM('a') AS e, '00000000-0000-0000-0000-000000000001'::UUID AS u`);
  expect(await (await exported(result, 'json')).text()).toBe(
    '[\n{"l":[1.50,null],"s":{"a":12345678901234567890123,"B c":["x"],"d":"2020-01-01"},"m":{"k":0.5},"n":"nan","i":"2 days","e":"a","u":"00000000-0000-0000-0000-000000000001"}\n]\n',
  );
  expect(await rows((await add('back', await exported(result, 'parquet'))).tables[0])).toEqual(await rows(result));
});

test('text never becomes a formula or markup', async () => {
  const result = await run(`SELECT '=1+1' AS "@a", '-2+3' AS b, -2 AS c, '<b>|*' AS d`);
  expect(await (await exported(result, 'csv')).text()).toBe("'@a,b,c,d\r\n'=1+1,'-2+3,-2,<b>|*\r\n");
  const cell = Object.values(read(await (await exported(result, 'xlsx')).arrayBuffer()).Sheets)[0].A2;
  expect([cell.t, cell.v, cell.f]).toEqual(['s', '=1+1', undefined]);
  expect(writeMarkdown(result.columns, await rows(result))).toContain('| \\<b\\>\\|\\* |');
});

test('a script makes the same results with only the tables', async () => {
  await add('t.csv', 'k,n\na,1\nb,2\n');
  const first = await run('PIVOT t ON k USING sum(n) -- wide');
  const second = await run(`SELECT a + b AS both_of_them FROM ${first.name}`);
  catalog.update(second, { origin: { ...second.origin, question: 'One\nDROP TABLE t;\rDROP TABLE t;' } });
  catalog.rename(first, 'wide one');
  const script = await scriptOf(catalog, 'Title', [catalog.get(second.id)]);
  [first, second].forEach(({ id }) => catalog.remove(id));
  await catalog.use('t', (session) => session.execute(script));
  expect(await query(`FROM ${second.name}`)).toEqual([['3']]);
  await catalog.use('t', (session) => session.execute(`DROP TABLE "wide one"; DROP TABLE ${second.name}`));
  expect(await query('SELECT count(*) FROM t')).toEqual([['2']]);
});

const AWKWARD = [
  '=',
  '+',
  '-',
  '@',
  "'",
  '"',
  ',',
  ';',
  '_x0041_',
  '_X1234_',
  '\uffff',
  '<b>&amp;',
  'हिन्दी',
  '😀',
  '\\',
  ' ',
  '\n',
  'x',
];
const clock = (most) =>
  fc
    .tuple(fc.nat(most), fc.nat(59), fc.nat(59))
    .map((parts) => parts.map((part) => String(part).padStart(2, '0')).join(':'));
const day = fc
  .date({ min: new Date('1900-03-01'), max: new Date('2099-12-31'), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 10));
const VALUES = {
  VARCHAR: fc.array(fc.constantFrom(...AWKWARD), { maxLength: 4 }).map((parts) => `${parts.join('')}zz`.trim()),
  BIGINT: fc.integer({ min: 3000, max: 1e9 }),
  'DECIMAL(18,2)': fc.integer({ min: -1e9, max: 1e9 }).map((tenths) => `${(tenths / 10).toFixed(1)}5`),
  DATE: day,
  TIME: clock(23),
  INTERVAL: clock(99).map((time) => `1${time}`),
  TIMESTAMP: fc.tuple(day, clock(23)).map(([date, time]) => `${date} ${time}.125`),
};

test.each(['csv', 'xlsx', 'parquet', 'json'])('any rows of %s read back equal', async (format) => {
  const types = Object.keys(VALUES);
  const someRows = fc.array(fc.tuple(...Object.values(VALUES)), { minLength: 2, maxLength: 6 });
  async function readsBack(values) {
    const written = values.map(
      (row) => `(${row.map((value, i) => `${quoteText(String(value))}::${types[i]}`).join(', ')})`,
    );
    const result = await run(
      `FROM (VALUES ${written.join(', ')}) AS t(words, whole, amount, day, clock, took, moment)`,
    );
    const [back] = (await add('back', await exported(result, format))).tables;
    expect(await rows(back)).toEqual(await rows(result));
    // Parquet has no type for DuckDB's intervals.
    expect(back.columns.map(({ type }) => type)).toEqual(format === 'parquet' ? types.with(5, 'VARCHAR') : types);
    catalog.remove(back.id);
  }
  await fc.assert(fc.asyncProperty(someRows, readsBack), {
    seed: 23,
    numRuns: Number(process.env.RUNS ?? 20),
    endOnFailure: true,
  });
});

test('a workbook has typed times, and its sheet keeps the marks of its name', async () => {
  const result = await run(
    `SELECT TIMESTAMP '2024-01-01 12:00:00.123456', TIME '06:00', INTERVAL '2 days 12 hours', INTERVAL 1 MONTH`,
  );
  const book = read(await (await exported({ ...result, name: 'हिन्दी ที่นี่' }, 'xlsx')).arrayBuffer());
  const { A2, B2, C2, D2 } = book.Sheets['हिन्दी ที่นี่'];
  expect([A2.t, B2.v, C2.v, D2.v]).toEqual(['n', 0.25, 2.5, '1 month']);
});

test('text in a picture holds nothing that XML forbids', () => {
  expect(escaped('a\uffffb\ud800c\0😀')).toBe('abc😀');
});
