import fc from 'fast-check';
import { utils, write } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { reader } from '../../prepare/catalog.testing';

const numRuns = Number(process.env.RUNS ?? 200);
const WORDS = 'Oak Elm Ash Birch Cedar Fir Larch Maple Pine Rowan Willow Yew Alder Beech Hazel Holly'.split(' ');

function fileOf(grid, asWorkbook) {
  const width = Math.max(...grid.map((row) => row.length));
  const line = (row) => Array.from({ length: width }, (_, i) => row[i] ?? '').join(',');
  if (!asWorkbook) return new Blob([grid.map(line).join('\n')]);
  return new Blob([write(utils.book_new(utils.aoa_to_sheet(grid), 'Report'), { type: 'array', bookType: 'xlsx' })]);
}
const read = async (grid, asWorkbook) =>
  (await reader.read(fileOf(grid, asWorkbook), 'a', { locale: 'en-US', options: {} })).tables;
const shown = (grid) => grid.map((row) => row.join(',')).join('\n');

/** Amounts that are as unlike each other as real ones, which fast-check's own numbers are not. */
function amountsFrom(seed) {
  let state = seed + 1;
  return (most) => 1 + ((state = (state * 48_271) % 2_147_483_647) % most);
}

const report = fc.record({
  seed: fc.nat(1e9),
  sizes: fc.array(fc.integer({ min: 2, max: 6 }), { minLength: 2, maxLength: 5 }),
  measures: fc.integer({ min: 1, max: 4 }),
  cents: fc.boolean(),
  groups: fc.constantFrom('headings', 'column', 'once', 'above'),
  subtotal: fc.constantFrom('Subtotal', 'Total $', '$ total', '$ (total)', ''),
  grand: fc.constantFrom('Total', 'Grand total', 'All areas', 'Australia', undefined),
  gaps: fc.boolean(),
  title: fc.boolean(),
  neighbour: fc.constantFrom('below', 'beside', undefined),
  asWorkbook: fc.boolean(),
});

function layOut({ seed, sizes, measures, cents, groups, subtotal, grand, gaps, title, neighbour }) {
  const next = amountsFrom(seed);
  const names = ['Sales', 'Costs', 'Tax', 'Refunds'].slice(0, measures);
  const written = (amounts) => amounts.map((amount) => (cents ? amount / 100 : amount));
  const sums = (rows) => written(names.map((_, i) => rows.reduce((sum, row) => sum + row.amounts[i], 0)));
  const hasColumn = groups === 'column' || groups === 'once';
  const labelled = (label, amounts) => [label, ...(hasColumn ? [undefined] : []), ...amounts];
  const grid = [...(title ? [['Quarterly report'], []] : []), [...(hasColumn ? ['Area'] : []), 'Shop', ...names]];
  const leaves = sizes.flatMap((size, g) => {
    const group = ['North', 'South', 'East', 'West', 'Coast'][g];
    const rows = Array.from({ length: size }, (_, i) => ({
      group,
      name: `${WORDS[next(16) - 1]} ${'ABCDE'[g]}${'uvwxyz'[i]}`,
      amounts: names.map(() => 100 + next(90_000)),
    }));
    if (groups === 'headings') grid.push([group]);
    if (groups === 'above') grid.push([group, ...sums(rows)]);
    rows.forEach(({ name, amounts }, i) =>
      grid.push([...(hasColumn ? [groups === 'once' && i ? undefined : group] : []), name, ...written(amounts)]),
    );
    if (groups !== 'above') grid.push(labelled(subtotal.replace('$', group) || undefined, sums(rows)));
    if (gaps) grid.push([]);
    return rows;
  });
  if (grand) grid.push(labelled(grand, sums(leaves)));
  const other = [
    ['Driver', 'Started', 'Km'],
    ...['Ana', 'Ben', 'Cai'].map((name, i) => [name, `2026-03-1${i}`, 1000 + next(900)]),
  ];
  if (neighbour === 'below') grid.push([], [], ['Drivers'], ...other);
  if (neighbour === 'beside')
    other.forEach((row, i) => row.forEach((cell, j) => (grid[i + (title ? 2 : 0)][measures + 3 + j] = cell)));
  return { grid, leaves: leaves.map((leaf) => ({ ...leaf, amounts: written(leaf.amounts) })) };
}

test('a table laid out as a report gives back its leaves, and flags any other row that it keeps', async () => {
  let exact = 0;
  const givesLeaves = async (style) => {
    const { grid, leaves } = layOut(style);
    const [table, other] = await read(grid, style.asWorkbook);
    const cell = (row, name) => row[table.data.columns.findIndex((column) => column.name === name)];
    const doubtful =
      table.report.doubts?.flatMap(({ column, labels }) =>
        table.sample.filter((row) => labels.includes(cell(row, column) ?? '')),
      ) ?? [];
    const rows = table.sample.filter((row) => !doubtful.includes(row));
    expect(
      rows.map((row) => [cell(row, 'Shop'), Number(cell(row, 'Sales'))]),
      shown(grid),
    ).toEqual(leaves.map(({ name, amounts }) => [name, amounts[0]]));
    if (style.groups !== 'above' && !doubtful.length)
      expect(
        rows.map((row) => cell(row, 'Area') ?? cell(row, 'Section')),
        shown(grid),
      ).toEqual(leaves.map(({ group }) => group));
    expect(
      other?.sample.map(([name]) => name),
      shown(grid),
    ).toEqual(style.neighbour && ['Ana', 'Ben', 'Cai']);
    exact += Number(!doubtful.length);
  };
  await fc.assert(fc.asyncProperty(report, givesLeaves), { seed: 13, numRuns, endOnFailure: true });
  expect(exact / numRuns).toBeGreaterThan(0.85);
});

test('a plain table never loses a row, and is seldom doubted', async () => {
  const names = [
    ...WORDS,
    'All Saints School',
    'Max',
    'Net Solutions',
    'World Books',
    'Summer',
    'Count Basie',
    'Target',
    'National Trust',
  ];
  const plain = fc.record({
    seed: fc.nat(1e9),
    length: fc.integer({ min: 1, max: 60 }),
    columns: fc.array(fc.constantFrom(3, 10, 100, 5000, 'cents', 'signed', 'sparse', 'date', 'text', 'note'), {
      minLength: 1,
      maxLength: 5,
    }),
    asWorkbook: fc.boolean(),
  });
  let doubted = 0;
  const keepsAll = async ({ seed, length, columns, asWorkbook }) => {
    const next = amountsFrom(seed);
    const name = () => names[next(names.length) - 1];
    const makers = {
      cents: () => next(20_000) / 100,
      signed: () => next(2000) - 1000,
      sparse: () => (next(3) === 1 ? undefined : next(50) * 10),
      date: () => `2026-0${next(9)}-1${next(9)}`,
      text: name,
      note: () => (next(4) === 1 ? 'call back' : undefined),
    };
    const rows = Array.from({ length }, () => [
      name(),
      ...columns.map((kind) => (makers[kind] ?? (() => next(kind)))()),
    ]);
    const grid = [['Customer', ...columns.map((_, i) => `Field ${'ABCDE'[i]}`)], ...rows];
    const tables = await read(grid, asWorkbook);
    expect(
      tables.map(({ rowCount }) => rowCount),
      shown(grid),
    ).toEqual([length]);
    doubted += Number(Boolean(tables[0].report.doubts));
  };
  await fc.assert(fc.asyncProperty(plain, keepsAll), { seed: 13, numRuns: numRuns * 2, endOnFailure: true });
  expect(doubted / numRuns / 2).toBeLessThan(0.02);
});
