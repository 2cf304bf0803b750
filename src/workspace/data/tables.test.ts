import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { testWorkspace } from '../workspace.testing';

const { quern, tables, results, imports, notes, editor, status, profiling, store, add, table } = await testWorkspace();
const values = async (sql) => (await quern.inspect(sql, { maxRows: 100 })).rows.map((row) => row.join(' '));
const lastJob = () => imports.state.getState().jobs.at(-1);

test.each([
  'SELECT sum(n) FROM (result_1 JOIN (SELECT 1) ON true)',
  'SELECT sum(n) FROM (SELECT 1) AS a JOIN (range(1) CROSS JOIN result_1) ON true',
  'SELECT count(*) FROM range((SELECT n FROM result_1))',
  'SELECT sum(result_1.n) FROM result_1 USING SAMPLE 100 PERCENT (bernoulli)',
  'SELECT n FROM main.Result_1',
  "SELECT n FROM 'result_1'",
  'SELECT r.n FROM r: result_1',
  'WITH result_1 AS (FROM result_1) SELECT n FROM result_1',
  'SELECT * FROM (VALUES ((SELECT n FROM result_1)))',
  'SELECT value FROM (UNPIVOT result_1 ON n)',
])('Run again reads the new rows in %s', async (sql) => {
  await add({ 't.csv': 'k,n\na,2\n' });
  await quern.run('SELECT n FROM t');
  expect((await quern.run(sql)).rows).toEqual([['2']]);
  await add({ 't.csv': 'k,n\na,5\n' }, { replace: true });
  tables.rename(table('t'), 'u');
  expect(await values(`FROM ${(await results.runAgain(table('result_2'))).name}`)).toEqual(['5']);
});

test('Run again refuses a query that it cannot rewrite', async () => {
  await add({ 't.csv': 'k,n\na,2\n' });
  await quern.run('SELECT n FROM t');
  await quern.run('FROM histogram(result_1, n)');
  expect(await results.runAgain(table('result_2'))).toBeUndefined();
  expect(editor.state.getState().error).toContain('cannot update');
  expect(await values('FROM result_1')).toEqual(['2']);
});

test("the grid's filter joins a query only where it then gives the same rows", async () => {
  await quern.run('SELECT range % 2 AS odd, count(*) AS n FROM range(10) GROUP BY ROLLUP (odd)');
  await quern.run('SELECT range + 1 AS range, range * 2 AS twice FROM range(3)');
  await quern.run('SELECT quantile_cont(range, 0.5) AS a, kurtosis(range) AS b FROM range(9)');
  for (const name of ['result_1', 'result_2', 'result_3']) {
    const [column] = table(name).columns;
    const grid = {
      sort: [{ column, descending: true }],
      filters: [{ column, any: false, conditions: [{ operator: 'greaterThan', value: '0' }] }],
    };
    const made = await editor.runWith(table(name), grid);
    expect(await values(`FROM ${made.name}`)).toEqual(await values(`FROM ${name} WHERE #1 > 0 ORDER BY 1 DESC`));
  }
});

test('Remove and Replace can be undone, with the rows and the original file', async () => {
  await add({ 't.csv': 'k,n\na,1\n' });
  await quern.setPrivate('t', 'n');
  await tables.remove(table('t'));
  await quern.run('SELECT 1');
  status.state.getState().announcement.undo();
  expect([await values('FROM t'), tables.isPrivate(table('t'), 'n')]).toEqual([['a 1'], true]);

  await add({ 't.csv': 'k,n\nb,2\n' }, { replace: true });
  expect(await values('FROM t')).toEqual(['b 2']);
  lastJob().undo();
  await imports.finished();
  await quern.saved();
  expect(await values('FROM t')).toEqual(['a 1']);
  expect(await Promise.all((await store.all('files')).map((file) => file.text()))).toEqual(['k,n\na,1\n']);
  expect(await store.all('chunks')).toHaveLength(2);
});

test('a second schema.yml adds to the first, and says what it replaces', async () => {
  const schema = (name, text) => ({ 'schema.yml': `version: 2\nmodels:\n- name: ${name}\n  description: ${text}\n` });
  const texts = () =>
    notes.state
      .getState()
      .all.map(({ text }) => text)
      .sort();
  await add(schema('orders', 'First'));
  await add(schema('customers', 'Second'));
  expect([texts(), lastJob().said]).toEqual([['First', 'Second'], 'Read schema.yml: 1 note.']);
  await add(schema('orders', 'Third'));
  expect([texts(), lastJob().said]).toEqual([
    ['Second', 'Third'],
    'Read schema.yml: 1 note, in place of 1 earlier one.',
  ]);
  lastJob().undo();
  expect(texts()).toEqual(['First', 'Second']);
});

test('a key that is declared while the same one is being inferred is kept once', async () => {
  await add({ 'owners.csv': 'id,town\n1,York\n2,Hull\n' });
  await profiling.finished();
  const key = { columns: ['owner_id'], tableId: table('owners').id, references: ['id'], status: 'added' };
  // Inference starts as soon as the profile is there, so this lands while it compares the values.
  const stop = tables.state.subscribe(() => {
    if (!table('pets')?.profiles) return;
    stop();
    queueMicrotask(() => tables.setJoinKey(table('pets'), key));
  });
  await add({ 'pets.csv': 'name,owner_id\nRex,1\nTom,1\nJo,2\n' });
  await profiling.finished();
  expect(table('pets').foreignKeys).toEqual([key]);
});

test('a SQLite database comes with the rows in its -wal file', async () => {
  const read = (name) => readFileSync(`src/formats/fixtures/refused/${name}`);
  const files = { 'logged.db': read('logged.db'), 'logged.db-shm': 'x' };
  expect((await add({ ...files, 'logged.db-wal': read('logged.db-wal') })).errors).toEqual([]);
  expect(await values('FROM t')).toEqual(['1', '2']);
  await add({ ...files, 'logged.db-wal': read('logged.db-wal').subarray(0, -1) }, { replace: true });
  expect(await values('FROM t')).toEqual(['1']);
});

test('unused results go in one step and come back with Undo, and nothing that is used goes', async () => {
  await add({ 'sales.csv': 'region,amount\nWest,1\nEast,2\n' });
  quern.connect(null);
  await quern.ask('total amount');
  for (const sql of ['FROM sales', 'FROM result_2', 'FROM sales', 'FROM sales', 'FROM sales', 'SELECT 1'])
    await quern.run(sql);
  results.pin(table('result_3'), true);
  await quern.addToReport('result_5');
  const names = () => tables.all.flatMap(({ name }) => /^result_(\d)/.exec(name)?.[1] ?? []).join('');
  await results.removeUnused();
  expect(names()).toBe('1237');
  expect(await quern.reportHtml()).toContain('West');
  status.state.getState().announcement.undo();
  expect([names(), await values('FROM result_4')]).toEqual(['1234567', ['West 1', 'East 2']]);
});
