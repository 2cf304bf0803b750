import { afterAll, beforeAll, expect, test } from 'vitest';
import { galleryFiles, SHAPES } from '../../../scripts/gallery/shapes.mjs';
import { openTestWorkspace } from '../../workspace/workspace.testing';
import { pictureOf } from './picture';
import { widthOf } from './text-layout';

const { add, quern, table, rows, editor, tables, close } = await openTestWorkspace();
beforeAll(() => add(galleryFiles()));
afterAll(close);

async function drawn(sql, kind?) {
  const { name, chart, error } = await quern.run(sql);
  expect(error).toBeNull();
  const drawing = await rows.drawing(table(name), {
    kind: kind ?? chart.kind,
    x: chart.x ?? undefined,
    y: chart.y,
    series: chart.series ?? undefined,
  });
  return { ...drawing, suggested: chart.kind, result: table(name), ...pictureOf(drawing, { width: 700, height: 300 }) };
}
const shape = (name) => {
  const [, sql, , chosen] = SHAPES.find(([other]) => other === name);
  return drawn(sql, chosen);
};

test.each(SHAPES)('%s gets its kind, and no text leaves the picture', async (_, sql, kind, chosen) => {
  const drawing = await drawn(sql, chosen);
  expect([drawing.suggested, drawing.chart.kind]).toEqual([kind, chosen ?? kind]);
  for (const width of [260, 350, 900]) {
    const { markup, spots } = pictureOf(drawing, { width, height: 300, title: 'A title' });
    expect(spots.length).toBeGreaterThan(0);
    expect(markup).not.toMatch(/NaN|undefined|Infinity|total_/);
    for (const [, x, rest, text] of markup.matchAll(/<text x="([-\d.]+)"([^>]*)>([^<]*)/g)) {
      const size = widthOf(text.replace(/&#\d+;/g, 'x'), Number(/font-size="([\d.]+)/.exec(rest)?.[1] ?? 12));
      const left = Number(x) - size * (rest.includes('"end"') ? 1 : rest.includes('"middle"') ? 0.5 : 0);
      expect(rest.includes('rotate') || (left >= 0 && left + size <= width), `${text} at ${width}`).toBe(true);
    }
  }
});

const seriesNames = ({ panels }) => panels.map(({ series }) => series.map(({ name }) => name));

test('every figure of the query is drawn, on a scale that suits it', async () => {
  expect(seriesNames(await shape('Money in against money out'))).toEqual([['Money in', 'Money out']]);
  expect(seriesNames(await shape('Revenue and orders over time'))).toEqual([['Total revenue'], ['Orders']]);
  const years = await shape('A line for each year');
  expect([seriesNames(years), years.places[0].label, years.notes]).toEqual([
    [['2024', '2025']],
    'Jan',
    ['Sep 2025 is incomplete.'],
  ]);
  expect((await shape('A rate')).markup).toMatch(/>8\d(\.\d)?%</);
  expect((await shape('A few categories')).markup).toMatch(/>£[\d.]+M</);
});

test('missing periods are gaps, and a partial one is marked', async () => {
  const { panels, notes } = await shape('Missing months');
  expect(panels[0].series[0].values.slice(2, 8).map(Boolean)).toEqual([true, false, false, true, false, true]);
  expect(notes).toEqual(['September 2025 is incomplete.']);
  expect((await shape('Figures with their change')).markup).toMatch(/August 2025.*(Up|Down) [\d.]+% on July 2025/);
});

test('totals fold into Other and keep their sum, while averages are only cut', async () => {
  const { places, panels } = await shape('Forty categories');
  const [[total]] = (await quern.run('SELECT sum(Revenue) FROM sales')).rows;
  expect(places.at(-1).label).toBe('Other (16)');
  expect(panels[0].series[0].values.reduce((sum, value) => sum + value)).toBeCloseTo(Number(total), 2);
  expect((await shape('Forty averages')).notes).toEqual(['Only the 25 largest of 40 values of product are shown.']);
  expect((await shape('Negative and positive')).places.map(({ label }) => label).slice(0, 2)).toEqual([
    'Salary',
    'Groceries',
  ]);
});

test('what is not parts of a whole is never drawn as such', async () => {
  for (const sql of [
    'SELECT Region, avg(Revenue) FROM sales GROUP BY 1',
    'SELECT Category, sum(Amount) FROM ledger GROUP BY 1',
  ])
    expect((await drawn(sql, 'donut')).chart.kind).toBe('bar');
});

test('labels are text, and a very long series is gathered', async () => {
  expect((await drawn(`SELECT unnest(['<b>"x', 'y']) AS k, 5 AS amount`)).markup).not.toContain('<b>');
  const { places, notes } = await drawn("SELECT DATE '2000-01-01' + range::INT AS day, 1 AS amount FROM range(9000)");
  expect([places.length, notes[0]]).toEqual([296, 'Rows are added up by month.']);
});

test.each([
  ['a bar', "SELECT Region, sum(Revenue) AS r FROM sales WHERE Quantity > 2 OR Channel = 'Web' GROUP BY 1", 0],
  ['Other', 'SELECT Product, sum(Revenue) AS r FROM sales GROUP BY 1 ORDER BY 2 DESC LIMIT 30', -1],
  ['a point', "SELECT date_trunc('month', Date) AS m, Channel, sum(Revenue) AS r FROM sales GROUP BY ALL", 7],
  [
    'a filtered sum',
    "WITH s AS (FROM sales) SELECT Region, sum(Revenue) FILTER (WHERE Channel = 'Web') AS r FROM s GROUP BY 1",
    1,
  ],
  ['a headline', "SELECT sum(Revenue) AS r FROM sales WHERE Region = 'West'", 0],
  [
    'a pivot’s total',
    'SELECT Region, Channel, sum(Revenue) AS r FROM sales GROUP BY ALL HAVING r > 200000',
    -1,
    'pivot',
  ],
])('the rows behind %s add up to it', async (_, sql, at, kind) => {
  const { spots, result } = await drawn(sql, kind);
  await editor.showRowsBehind(result, spots.at(at).mark);
  const behind = tables.all.find(({ id }) => id === editor.state.getState().shownId);
  const [[sum]] = (await quern.run(`SELECT sum(Revenue) FROM ${behind.name}`)).rows;
  expect(Number(spots.at(at).text.split(': ').at(-1).replace(/[£,]/g, ''))).toBe(Number(sum));
});
