import { read, utils } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { say, sql } from '../../../e2e/support/fake-anthropic.ts';
import { reportIn } from '../../reports/report-file';
import { testWorkspace } from '../workspace.testing';

const { add, quern, table, tables, reports, reportExports, tidy, exports, device, claude, sent, profiling } =
  await testWorkspace();
const OCTOBER = {
  'sales.csv': 'Date,Region,Revenue\n2026-10-01,West,£100.50\n2026-10-15,East,£40.00\n2026-10-31,West,£7.00\n',
};
const NOVEMBER = {
  'sales.csv': 'Date,Region,Revenue\n2026-11-01,West,£20.00\n2026-11-15,East,£1900.25\n2026-11-30,<b>North</b>,£3.00\n',
};
const page = async () =>
  (await quern.reportHtml())
    .replace(/<style[^]*<\/style>/, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
const adding = async (query) => quern.addToReport((await quern.run(query)).name);

test('a refresh runs chains again, writes sentences afresh, says what changed, and piles nothing up', async () => {
  await add(OCTOBER);
  quern.connect(null);
  const { name } = await quern.ask('revenue by region');
  await quern.addToReport(name);
  await quern.addToReport((await quern.ask('the top 1 of those')).name);
  await adding(`SELECT sum(total_revenue) AS total FROM ${name}`);
  expect(await page()).toMatch(/West has the highest total revenue: £107.50.*£147.50.*From sales.csv \(saved/);
  await add(NOVEMBER, { replace: true });
  expect((await page()).match(/Out of date: sales changed/g)).toHaveLength(3);
  const count = tables.all.length;
  await quern.refreshReport();
  expect(await page()).toMatch(/East has the highest total revenue: £1,900.25.*£1,900.25.*£1,923.25.*Up/);
  expect(await page()).not.toMatch(/Out of date|107\.5|147\.5|result_|SELECT/);
  expect(await quern.reportHtml()).not.toMatch(/<script|<b>North/);
  expect(reports.current.items.map(({ run }) => run.change)[0]).toBe(
    '1 row new and 2 rows changed. Total revenue, all rows: £147.50 → £1,923.25.',
  );
  await quern.refreshReport();
  expect([tables.all.length, reports.current.items[0].run.change]).toEqual([count, 'No change.']);
});

test('a model’s and a person’s old figures are flagged until they are confirmed', async () => {
  await add(OCTOBER);
  claude.play(sql('SELECT sum(Revenue) AS total FROM sales'), say('Revenue was **£147.50** in 2026.'));
  await quern.addToReport((await quern.ask('Revenue?')).name);
  reports.addText(reports.current);
  await reports.setWords(reports.current, reports.current.items[1], 'We took about £148.');
  await quern.refreshReport();
  expect(await page()).not.toContain('other data');
  await add(NOVEMBER, { replace: true });
  await quern.refreshReport();
  expect(await page()).toMatch(/other data: 147.50 is not.*other data: 148 is not/);
  await reports.setWords(reports.current, reports.current.items[1], 'We took about £148.');
  expect(await page()).not.toContain('148 is not');
  claude.play(say('Seen.'));
  await quern.ask('And?');
  expect(sent()).not.toContain('report_');
});

test('an item that fails says why and shows no figures, and comes back with its column', async () => {
  await add(OCTOBER);
  await adding('SELECT sum(Revenue) AS total FROM sales');
  await tidy.save(table('sales'), { kind: 'hide', column: 'Revenue' });
  await quern.refreshReport();
  expect(await page()).toContain('It needs a column “Revenue”');
  expect(await page()).not.toContain('147');
  await tidy.remove(table('sales'), 0);
  tables.rename(table('sales'), 'mine');
  await quern.refreshReport();
  expect(await page()).toContain('£147.50');
});

test('filters reach every item that they can, through keys too, and the others say so', async () => {
  await add({
    ...OCTOBER,
    'costs.csv': 'Paid,Cost\n2026-10-02,5\n2026-10-20,70\n',
    'regions.csv': 'Region,Boss\nWest,Ann\nEast,Bo\n',
  });
  await profiling.finished();
  tables.setJoinKey(table('sales'), { columns: ['Region'], tableId: table('regions').id, references: ['Region'] });
  await adding('WITH s AS (FROM sales) SELECT sum(Revenue) AS total FROM s');
  await adding('SELECT sum(Cost) AS spent FROM costs');
  await reports.setFilters(reports.current, [
    { kind: 'period', tableId: table('sales').id, column: 'Date', to: '2026-10-15' },
    { kind: 'category', tableId: table('regions').id, column: 'Boss', values: ['Ann', "O'Neil"] },
  ]);
  expect(await page()).toMatch(
    /Date: up to October 15, 2026 Boss: Ann.*£100.50 .*applies to costs by its paid. The filter on boss does not reach this. 5 Spent/,
  );
});

test('a filter reaches the latest balance', async () => {
  await add({ 'bank.csv': 'Date,Amount,Balance\n2026-10-13,-5,95\n2026-10-13,-7,88\n2026-10-20,30,118\n' });
  quern.connect(null);
  await quern.addToReport((await quern.ask('latest balance')).name);
  await reports.setFilters(reports.current, [
    { kind: 'period', tableId: table('bank').id, column: 'Date', to: '2026-10-15' },
  ]);
  expect(await page()).toContain('balance is 88');
});

test('the workbook has exact figures under their words, and a published report finds its tables by name', async () => {
  await add(OCTOBER);
  quern.connect(null);
  await quern.addToReport((await quern.ask('revenue by region')).name);
  await reportExports.download(reports.current, 'xlsx', true);
  const book = read(await device.downloads.at(-1).file.arrayBuffer());
  expect(utils.sheet_to_json(book.Sheets[book.SheetNames[1]], { header: 1 })).toEqual(
    expect.arrayContaining([['West', 107.5], ['FROM sales'], [expect.stringContaining('West has')]]),
  );
  await reportExports.download(reports.current, 'json');
  const file = await device.downloads.at(-1).file.text();
  await quern.reset();
  await add(NOVEMBER);
  await reports.refresh(reports.create(reportIn(file, 'a', tables.all)));
  expect(await page()).toContain('East has the highest total revenue: £1,900.25');
});

test('an exported conversation leaves out refusals, and marks what is out of date', async () => {
  await add(OCTOBER);
  quern.connect(null);
  await quern.ask('why do zebras leave');
  await quern.ask('total revenue');
  await add(NOVEMBER, { replace: true });
  await exports.downloadPage();
  const body = (await device.downloads.at(-1).file.text()).replace(/^[^]*<main>/, '');
  expect(body).toMatch(/Out of date[^]*£147.50/);
  expect(body).not.toMatch(/zebras|result_/);
});

test('a page for others counts the cells that its warnings are about, and does not quote them', async () => {
  const rows = Array.from({ length: 60 }, (_, i) => `Kanari ${i},${i ? 30_000 + i : 'secret 91k'}`);
  await add({ 'pay.csv': ['name,salary', ...rows].join('\n') });
  for (const query of ['SELECT sum(salary) AS total FROM pay', "SELECT count(*) AS n FROM pay WHERE name = 'Canary'"]) {
    const { name, warnings } = await quern.run(query);
    expect(warnings.join()).toMatch(/secret 91k|Kanari/);
    await quern.addToReport(name);
  }
  const html = await quern.reportHtml();
  expect(html).toMatch(/1 value of “salary” in pay could not be read[^]*No row of pay has name equal to “Canary”/);
  expect(html).not.toMatch(/secret|Kanari/);
});
