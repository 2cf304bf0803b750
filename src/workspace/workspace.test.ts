import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { SALES } from '../../e2e/support/data.ts';
import { fakeAnthropic, say, sql } from '../../e2e/support/fake-anthropic.ts';
import { isDataTable } from '../catalog/table';
import { Store } from '../storage/store';
import { readWorkspace } from '../storage/workspace-file';
import { openTestWorkspace } from './workspace.testing';

async function opened(store?) {
  const workspace = await openTestWorkspace(store);
  onTestFinished(workspace.close);
  return workspace;
}

test('two workspaces live side by side, and share nothing', async () => {
  const [a, b] = await Promise.all([opened(), opened()]);
  await Promise.all([a.add({ 'sales.csv': SALES }), b.add({ 'sales.csv': 'region,amount\nSouth,7\n' })]);
  await a.quern.setPrivate('sales', 'region');
  const answers = await Promise.all([a, b].map(({ quern }) => quern.ask('total amount')));
  expect(answers).toMatchObject([
    { name: 'result_1', rows: [['1610.00']] },
    { name: 'result_1', rows: [['7']] },
  ]);
  expect(b.tables.isPrivate(b.table('sales'), 'region')).toBe(false);

  await a.quern.reset();
  expect([a.tables.all.length, b.tables.all.length, b.conversations.turns.length]).toEqual([0, 2, 1]);
  expect((await b.quern.run('FROM result_1')).rows).toEqual([['7']]);
});

test("the sample shop's dates reach today, and its orders add up", async () => {
  const { quern } = await opened();
  await quern.addSample();
  const { rows } = await quern.run(
    'SELECT max(ordered_at)::DATE = current_date, sum(amount) = (SELECT sum(quantity * unit_price) FROM order_items) FROM orders',
  );
  expect(rows).toEqual([['true', 'true']]);
});

test("a newcomer's first questions about the sample shop are answered from the right tables", async () => {
  const { quern } = await opened();
  await quern.addSample();
  for (const [question, query] of [
    ['top 5 products by revenue', /p.name.*sum\(oi.quantity \* oi.unit_price\).*(LIMIT|<=) 5/s],
    ['revenue by category', /p.category.*sum\(oi.quantity \* oi.unit_price\)/s],
    ['who are our best customers', /c.name.*sum\(o.amount\).*(LIMIT|<=) 10/s],
    ['new customers per month', /joined_on.*FROM customers\sGROUP BY/s],
  ]) {
    await quern.newConversation();
    expect((await quern.ask(question)).sql).toMatch(query);
  }
});

test('a file of version 1 with every kind of table opens whole, and its conversation goes on', async () => {
  const store = new Store('old');
  store.write(...(await readWorkspace(new Blob([readFileSync('e2e/fixtures/version-1-every-kind.quern')]))));
  const { quern, tables, table, notes, conversations, results } = await opened(store);
  expect(tables.all.filter(isDataTable).map(({ name, kind }) => `${name} ${kind}`)).toEqual([
    'staff derived',
    'events imported',
    'shift declared',
    'n imported',
  ]);
  expect(tables.isPrivate(table('staff'), 'pay')).toBe(true);
  expect(table('result_1').lineage).toMatchObject({ roots: [{ name: 'staff_jan' }], trace: 'unknown' });
  expect(table('result_3').lineage).toMatchObject({
    inputs: [{ name: 'result_2' }],
    roots: [{ dataId: table('staff').dataId }],
  });
  expect([notes.findings.getState().all.length, conversations.turns[0].text]).toEqual([1, 'There are 2 events.']);
  for (const { name, rowCount } of tables.all) expect((await quern.inspect(`FROM ${name}`)).rowCount).toBe(rowCount);
  expect((await results.runAgain(table('result_3'))).rowCount).toBe(2);

  const claude = await fakeAnthropic();
  onTestFinished(claude.close);
  quern.connect(claude.connection);
  claude.play(sql('FROM result_1'), sql('FROM result_2'), say('Done.'));
  expect((await quern.ask('And the staff?')).error).toBeNull();

  expect(claude.requests[2].results[0].content).toContain('["Blue","2","<private>"]');
  // This workspace's own history holds the pay of a removed table.
  expect(claude.requests[2].raw).not.toMatch(/7310\d\d/);
  expect(claude.rejected).toEqual([]);
});

test('a file of version 2 opens whole, and its steps, kept query and report follow the next file', async () => {
  const store = new Store('version 2');
  store.write(...(await readWorkspace(new Blob([readFileSync('e2e/fixtures/version-2.quern')]))));
  const { quern } = await opened(store);
  const rows = async (sql) => (await quern.run(sql)).rows.join(' ');
  expect(await rows('SELECT site, sum(reading), max(day) FROM meter GROUP BY 1 ORDER BY 1')).toBe(
    'North,620000,2026-01-14 South,775000,2026-01-14',
  );
  expect(await rows('FROM result_1')).toBe('182.75');
  expect(await rows('FROM by_country ORDER BY 1')).toBe('Germany,7.00 United Kingdom,175.75');
  expect(await store.all('marks')).toMatchObject([{ marked: ['Rep'] }]);

  const next = 'Date,Country,Rep,Revenue\n2026-11-13,UK,Ana,£3.10\n2026-11-14,U.K.,Bo,£4.20\n';
  await quern.addFiles([new File([next], 'sales.csv')], { replace: true });
  expect(await rows('FROM by_country')).toBe('United Kingdom,7.30');
  await quern.refreshReport();
  expect(await quern.reportHtml()).toMatch(/October[^]*£7.30[^]*A quiet month/);
});

test('a stack of version 2 keeps its rows, says when a part has changed, and takes sources', async () => {
  const store = new Store('stacks');
  store.write(...(await readWorkspace(new Blob([readFileSync('e2e/fixtures/version-2-stacks.quern')]))));
  const { quern, sources, reports, table, add } = await opened(store);
  const total = 'SELECT sum(amount), sum(twice) FROM takings';
  expect(await quern.run(total)).toMatchObject({
    rows: [['420', '840']],
    warnings: [expect.stringContaining('out of date: feb changed')],
  });
  await quern.refreshReport();
  expect([reports.current.items[0].run.change, await quern.reportHtml()]).toEqual([
    undefined,
    expect.stringContaining('out of date'),
  ]);

  await sources.bringUpToDate(table('takings'));
  expect(await quern.run(total)).toMatchObject({ rows: [['1120', '2240']], warnings: [] });
  await quern.setPrivate('feb', 'shop');
  expect(await store.all('marks')).toContainEqual(
    expect.objectContaining({ id: table('takings').id, marked: ['shop'] }),
  );

  await add({ 'north.csv': 'item,units\njug,8\n' }, { append: true });
  expect((await quern.run('SELECT source, sum(units) FROM stock GROUP BY 1 ORDER BY 1')).rows.join(' ')).toBe(
    'east.csv,3 north,8 west.csv,5',
  );
});
