import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { Stopped } from '../engine/errors';
import { testCatalog } from './catalog.testing';

const { catalog, clear, add, run, rows, query } = testCatalog();
const FIXTURES = 'src/formats/fixtures';
const fixture = (path) => readFileSync(`${FIXTURES}/${path}`);

// Adding a file, and beside it the same name with ".expected", adds a test.
const fixtures = readdirSync(FIXTURES, { recursive: true })
  .filter((path) => path.endsWith('.expected'))
  .map((path) => path.replace('.expected', ''));

test.each(fixtures)('%s', async (path) => {
  const expected = JSON.parse(fixture(`${path}.expected`));
  const { tables, errors } = await add(basename(path), fixture(path));
  if (expected.refuse) {
    expect(errors).toEqual([expect.stringContaining(expected.refuse)]);
    return expect(await query('SHOW TABLES')).toEqual([]);
  }
  expect(errors).toEqual([]);
  const read = tables.map(async (table) => ({
    name: table.name,
    columns: table.columns.map(({ name, type }) => [name, type]),
    rows: await rows(table),
    firstColumn: (await rows(table)).map(([cell]) => cell),
  }));
  expect(await Promise.all(read)).toMatchObject(expected.tables);
  const notices = tables.flatMap((table) => table.sources[0].report.notices);
  expect(notices.map(({ text }) => text).join('\n')).toMatch(new RegExp(expected.notice ?? ''));
  expect(
    notices.some(({ look }) => look),
    JSON.stringify(notices),
  ).toBe(expected.look ?? false);
});

test('a random table, written in a random dialect, reads back equal', async () => {
  const pad = (n) => String(n).padStart(2, '0');
  const text = fc
    .array(fc.constantFrom('ab', 'Zoë', 'x y', ',', ';', '|', '\t', '"', "'", '\n', '\\', '=', '%', '7'), {
      maxLength: 4,
    })
    .map((parts) => `w${parts.join('')}z`);
  const KINDS = {
    text: text.map((value) => ({ value, write: () => value })),
    code: fc.nat(999).map((n) => ({ value: `0${n}`, write: () => `0${n}` })),
    whole: fc.integer({ min: 3000, max: 1e12 }).map((n) => ({ value: String(n), write: () => String(n) })),
    money: fc.integer({ min: -1e9, max: 1e9 }).map((cents) => ({
      value: (cents / 100).toFixed(2),
      write: ({ locale }) => (cents / 100).toLocaleString(locale, { minimumFractionDigits: 2 }),
    })),
    date: fc
      .tuple(fc.integer({ min: 1970, max: 2060 }), fc.integer({ min: 1, max: 12 }), fc.integer({ min: 13, max: 28 }))
      .map(([y, m, d]) => ({
        value: `${y}-${pad(m)}-${d}`,
        write: ({ locale }) =>
          new Date(y, m - 1, d).toLocaleDateString(locale, {
            year: 'numeric',
            month: y % 2 ? 'long' : 'numeric',
            day: 'numeric',
          }),
      })),
  };
  const table = fc.array(fc.constantFrom(...Object.keys(KINDS)), { minLength: 1, maxLength: 5 }).chain((kinds) =>
    fc.array(fc.tuple(KINDS.text, ...kinds.map((kind) => fc.option(KINDS[kind], { freq: 8 }))), {
      minLength: 1,
      maxLength: 12,
    }),
  );
  const dialect = fc.record({
    separator: fc.constantFrom(',', ';', '\t', '|'),
    ending: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf8', 'bom', 'utf16le', 'latin1'),
    locale: fc.constantFrom('en-US', 'en-GB', 'en-IN', 'de-DE', 'de-CH', 'es-ES', 'it-IT'),
    quoteAll: fc.boolean(),
    title: fc.boolean(),
    lastEnding: fc.boolean(),
  });
  const readsBack = async (cells, style) => {
    const { separator, ending, encoding } = style;
    const names = cells[0].map((_, i) => `Field ${'ABCDEF'[i]}`);
    const field = (value) =>
      style.quoteAll || /["\n]/.test(value) || value.includes(separator) ? `"${value.replaceAll('"', '""')}"` : value;
    const lines = [names, ...cells.map((row) => row.map((cell) => cell?.write(style).replace('’', "'") ?? ''))].map(
      (row) => row.map(field).join(separator),
    );
    const content = [...(style.title ? ['Monthly export', ''] : []), ...lines, ...(style.lastEnding ? [''] : [])].join(
      ending,
    );
    await clear();
    const { tables } = await add('t.csv', encoding === 'bom' ? `\ufeff${content}` : Buffer.from(content, encoding));
    expect(
      tables[0].columns.map(({ name }) => name),
      content,
    ).toEqual(names);
    expect(await rows(tables[0]), content).toEqual(cells.map((row) => row.map((cell) => cell?.value ?? null)));
  };
  await fc.assert(fc.asyncProperty(table, dialect, readsBack), {
    seed: 20_261_220,
    numRuns: Number(process.env.RUNS ?? 150),
  });
}, 300_000);

test('a late Windows accent is found', async () => {
  await add('t.csv', Buffer.from(`k,n\n${'plain,1\n'.repeat(200_000)}Orléans,2\n`, 'latin1'));
  expect(await query('SELECT k FROM t WHERE n = 2')).toEqual([['Orléans']]);
});

test("the browser's language settles what the file does not", async () => {
  const { tables } = await add('t.tsv', 'day\tn\n01/02/2026\t1.200\n', { locale: 'de-DE' });
  expect(await rows(tables[0])).toEqual([['2026-02-01', '1200']]);
});

test('declared keys are kept', async () => {
  const [owner, pet] = (await add('pets.db', fixture('sqlite/pets.db'))).tables;
  expect(pet.foreignKeys).toEqual([{ columns: ['owner'], tableId: owner.id, references: ['id'] }]);
});

test('a replacement keeps the name and options, and results stay frozen', async () => {
  const [old] = (
    await add('t.csv', 'day,n\n01/02/2026,1\n', { options: { '': { dateOrder: 'day', types: { n: 'text' } } } })
  ).tables;
  catalog.rename(old, 'mine');
  const frozen = await run('FROM mine');
  await add('t.csv', 'day,n\n03/04/2026,2\n', { replaces: [catalog.get(old.id)] });
  expect(await query('SELECT day, typeof(n) FROM mine')).toEqual([['2026-04-03', 'VARCHAR']]);
  expect(await rows(frozen)).toEqual([['2026-02-01', '1']]);
  expect((await add('t.csv', '', { replaces: [catalog.get(old.id)] })).errors).toEqual(['t.csv is empty.']);
  expect(await query('SELECT n FROM mine')).toEqual([['2']]);
});

test('too many columns are refused, and a cancelled import leaves nothing', async () => {
  const wide = Array.from({ length: 6000 }, (_, i) => `c${i}`).join();
  expect((await add('wide.csv', `${wide}\n${wide}\n`)).errors[0]).toMatch(/too many columns/);
  await expect(add('t.csv', 'a\n1\n', { signal: AbortSignal.abort() })).rejects.toBeInstanceOf(Stopped);
  expect(await query('SHOW TABLES')).toEqual([]);
});

test.each([
  ['more decimals', '0.5', '1.23456', '100001.23456'],
  ['a fraction', '1', '0.4', '200000.4'],
  ['nothing new', '0.5', '0.5', '100000.5'],
])('a late value with %s is not bent to the types of the first rows', async (_, usual, late, total) => {
  await add('t.csv', `k,n\n${`plain,${usual}\n`.repeat(200_000)}plain,${late}\n`);
  expect(await query('SELECT sum(n) FROM t')).toEqual([[total]]);
  expect((await query('SHOW TABLES')).flat().filter((name) => name.startsWith('_quern_early'))).toEqual([]);
});
