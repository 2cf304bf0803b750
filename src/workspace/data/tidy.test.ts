import { describe, expect, test } from 'vitest';
import { call } from '../../../e2e/support/fake-anthropic.ts';
import { doubtsOf } from '../../catalog/doubts';
import { problemsOf } from '../../catalog/tidying';
import { periodsToRows } from '../../prepare/tidy/periods-across';
import { testWorkspace } from '../workspace.testing';

const {
  add,
  quern,
  table,
  tidy,
  tables,
  following,
  imports,
  importOptions,
  arrivals,
  results,
  status,
  profiling,
  lifecycle,
  store,
  answers,
  claude,
  sent,
} = await testWorkspace();
const rowsOf = async (name) => (
  await imports.finished(),
  (await quern.run(`FROM ${name}`)).rows.map((row) => row.join('|'))
);
const warningsOf = async (sql) =>
  (await results.checked(table((await quern.run(sql)).name))).map(({ text }) => text).join('\n');
const step = (name, one) => tidy.save(table(name), one);
const PEOPLE = `name,team,pay,note\nAnn Lee,Red,£10.50,12 kg\nBo Van Dam,,£20.00,heavy\nAnn Lee,Red,£10.50,12 kg\nCy,O'Blue,£5.00,"(1,200.5)"\n`;

describe('each kind of step', () => {
  test.each([
    [{ kind: 'rename', column: 'team', to: 'a "b"' }, '"a ""b"""', ['Red', null, 'Red', "O'Blue"]],
    [{ kind: 'hide', column: 'name' }, '#1', ['Red', null, 'Red', "O'Blue"]],
    [{ kind: 'type', column: 'note', to: 'number' }, 'note', ['12.0', null, '12.0', '-1200.5']],
    [
      { kind: 'merge', column: 'team', groups: [{ to: 'All', from: ['RED', "o'blue"] }] },
      'team',
      ['All', null, 'All', 'All'],
    ],
    [{ kind: 'replace', column: 'pay', find: '5', with: '5.125' }, 'pay', ['10.500', '20.000', '10.500', '5.125']],
    [
      { kind: 'replace', column: 'name', find: 'Lee', with: "O'Lee", within: true },
      'name',
      ["Ann O'Lee", 'Bo Van Dam', "Ann O'Lee", 'Cy'],
    ],
    [{ kind: 'empty', column: 'pay', values: ['20'] }, 'pay', ['10.50', null, '10.50', '5.00']],
    [{ kind: 'fill', column: 'team' }, 'team', ['Red', 'Red', 'Red', "O'Blue"]],
    [
      { kind: 'split', column: 'name', separator: ' ', into: ['first', 'rest'] },
      'rest',
      ['Lee', 'Van Dam', 'Lee', null],
    ],
    [{ kind: 'dedupe', columns: [] }, 'name', ['Ann Lee', 'Bo Van Dam', 'Cy']],
    [{ kind: 'exclude', column: 'team', test: 'is', values: ['Red'] }, 'name', ['Bo Van Dam', 'Cy']],
    [{ kind: 'exclude', column: 'pay', test: 'is above', values: ['£10'] }, 'name', ['Cy']],
    [{ kind: 'calculate', name: 'twice', expression: 'pay * 2' }, 'twice', ['21.00', '40.00', '21.00', '10.00']],
    [
      {
        kind: 'group',
        column: 'name',
        name: 'g',
        rules: [
          { contains: 'ann', group: 'A' },
          { contains: '%', group: 'B' },
        ],
        otherwise: 'Z',
      },
      'g',
      ['A', 'Z', 'A', 'Z'],
    ],
  ])('%j', async (one, column, values) => {
    await add({ 't.csv': PEOPLE });
    const before = await rowsOf('t');
    const preview = await tidy.preview(table('t'), one);
    expect(await rowsOf('t')).toEqual(before);
    await step('t', one);
    expect((await quern.run(`SELECT ${column} FROM t`)).rows.flat()).toEqual(values);
    expect(table('t').tidy.outcomes[0].said).toEqual(preview.outcome.said);
    const after = await rowsOf('t');
    await tidy.remove(table('t'), 0);
    expect(await rowsOf('t')).toEqual(before);
    expect((await quern.run(preview.outcome.sql)).rows.map((row) => row.join('|'))).toEqual(after);
  });

  test.each([
    [{ kind: 'calculate', name: 'x', expression: '1; DROP TABLE t' }, /one statement|read-only/i],
    [{ kind: 'calculate', name: 'x', expression: '(SELECT max(pay) FROM t)' }, /own row/],
    [{ kind: 'rename', column: 'pay', to: 'NAME' }, /already a column/],
    [{ kind: 'fill', column: 'gone' }, /no column “gone”/],
  ])('%j is refused', async (one, reason) => {
    await add({ 't.csv': PEOPLE });
    await expect(step('t', one)).rejects.toThrow(reason);
    expect(table('t').tidy).toBeUndefined();
  });

  test('dates are read in the order chosen, and what is lost warns wherever the column is used', async () => {
    await add({ 't.csv': 'k,d\na,01/02/26\nb,soon\nc,later\nd,3 Mar 2026\ne,2026-04\n' });
    await step('t', { kind: 'type', column: 'd', to: 'date', dateOrder: 'month' });
    await step('t', { kind: 'rename', column: 'd', to: 'due' });
    expect(await rowsOf('t')).toEqual(['a|2026-01-02', 'b|', 'c|', 'd|2026-03-03', 'e|2026-04-01']);
    expect(await warningsOf('SELECT max(due) FROM t')).toMatch(/2 values of “d” could not be read/);
    expect(await warningsOf('SELECT max(k) FROM t')).toBe('');
  });
});

test.each([
  ['$5|€10|¥1000', /mixes [$€¥], [$€¥] and [$€¥]/],
  ['2 kg|500 g', /mixes k?g and k?g/],
])('Change type refuses to make one kind of number of %s', async (values, reason) => {
  await add({
    't.csv': `k,v\n${values
      .split('|')
      .map((value, i) => `r${i},${value}`)
      .join('\n')}`,
  });
  await expect(step('t', { kind: 'type', column: 'v', to: 'number' })).rejects.toThrow(reason);
});

test('Change type reads as an import does, and warns of whatever it cannot', async () => {
  const values = [
    '(est) 5',
    '3 million',
    '(7)',
    '1.2K',
    '9 g',
    ...Array.from({ length: 150 }, (_, i) => `${i} ${i % 2 ? 'KG' : 'kgs'}`),
  ];
  await add({ 't.csv': `k,v\n${values.map((value, i) => `r${i},${value}`).join('\n')}` });
  await step('t', { kind: 'type', column: 'v', to: 'number' });
  expect((await rowsOf('t')).slice(0, 7)).toEqual(['r0|', 'r1|', 'r2|-7', 'r3|1200', 'r4|', 'r5|0', 'r6|1']);
  expect(await warningsOf('SELECT sum(v) FROM t')).toMatch(/^3 values of “v” could not be read/);
});

test('steps run again on a newer export, and one that no longer fits warns in every query', async () => {
  await add({ 'oct.csv': 'country,n,note\nUK,1,x\nUnited Kingdom,2,y\nU.K.,4,z\nFrance,8,z\n' });
  expect(await warningsOf("SELECT sum(n) FROM oct WHERE country = 'United Kingdom'")).toMatch(/also has “U\.?K/);
  expect(await warningsOf("SELECT sum(n) FROM oct WHERE country = 'France'")).toBe('');
  const [{ values }] = await tidy.spellings(table('oct'), 'country');
  await step('oct', { kind: 'hide', column: 'note' });
  await step('oct', { kind: 'merge', column: 'country', groups: [{ to: values[0], from: values }] });
  await add({ 'export (7).csv': 'country,n,note\nuk,16,x\nFrance,32,y\n' });
  await arrivals.replace(arrivals.waiting[0]);
  expect(await rowsOf('oct')).toEqual(['United Kingdom|16', 'France|32']);
  const { notices } = await add({ 'export (7).csv': 'nation,n,note\nUK,64,x\nFrance,1,y\n' }, { replace: true });
  expect(notices.join()).toMatch(/step 2 of oct no longer fits.*no column “country”/);
  expect(await warningsOf('SELECT sum(n) FROM oct')).toMatch(/step 2 of oct no longer fits/);
  await tidy.save(table('oct'), { ...table('oct').tidy.steps[1], column: 'nation' }, 1);
  expect(await rowsOf('oct')).toEqual(['United Kingdom|64', 'France|1']);
  await tables.remove(table('oct'));
  status.state.getState().announcement.undo();
  await tidy.remove(table('oct'), 0);
  expect(await rowsOf('oct')).toEqual(['United Kingdom|64|x', 'France|1|y']);
  await tables.remove(...tables.all);
  await lifecycle.saved();
  expect(await store.entries('chunks')).toEqual([]);
});

test('a budget is turned into rows, and follows the actuals that it looks up', async () => {
  await add({
    'budget.csv': 'Plan 2026\n\nCategory,Nov,Dec,Jan,Total\nRent,£100,£110,£120,£330\nFood,£7,£8,£19,£34\n',
    'actuals.csv':
      'Date,Category,Amount\n2026-11-03,rent,£60.00\n2026-11-20,Rent,£45.00\n2027-01-15,Food,£9.00\n2026-12-13,Toys,£3.00\n',
  });
  await step('budget', periodsToRows(table('budget')));
  const lookup = {
    kind: 'lookup',
    tableId: table('actuals').id,
    columns: ['Amount'],
    keys: [
      { own: 'Category', theirs: 'Category' },
      { own: 'Month', theirs: 'Date', by: 'month' },
    ],
  };
  await expect(step('budget', lookup)).rejects.toThrow(/several different rows/);
  const { evidence } = await tidy.preview(table('budget'), { ...lookup, sum: true });
  expect(evidence[1].rows).toEqual([['toys', '2026-12-01', '1']]);
  await step('budget', { ...lookup, sum: true });
  await step('budget', { kind: 'calculate', name: 'Left', expression: 'Budget - Amount' });
  expect((await rowsOf('budget')).filter((row) => !row.endsWith('|'))).toEqual([
    'Rent|2026-11-01|100|105.00|-5.00',
    'Food|2027-01-01|19|9.00|10.00',
  ]);
  expect(
    table('budget')
      .columns.slice(2)
      .map((column) => tables.meaningOf(table('budget'), column).unit?.symbol),
  ).toEqual(['£', '£', '£']);
  expect(await warningsOf('SELECT sum("Left") FROM budget')).toMatch(/1 row of actuals matched no row/);
  await expect(step('actuals', { ...lookup, tableId: table('budget').id })).rejects.toThrow(/made from actuals/);
  await add({ 'actuals.csv': 'Date,Category,Amount\n2026-11-03,Rent,£1.00\n' }, { replace: true });
  expect((await rowsOf('budget'))[0]).toBe('Rent|2026-11-01|100|1.00|99.00');
  await tables.remove(table('actuals'));
  await imports.finished();
  expect(problemsOf(table('budget'))[0]).toMatch(/no longer here/);
});

test('a kept query follows its sources, through results, renames and its own steps', async () => {
  await add({ 't.csv': 'k,n\na,1\na,2\nb,5\n' });
  const first = await quern.run('SELECT k, sum(n) AS total FROM t GROUP BY k');
  await following.keep(table((await quern.run(`FROM ${first.name} ORDER BY k`)).name), 'totals');
  await step('totals', { kind: 'rename', column: 'k', to: 'key' });
  tables.rename(table('t'), 'mine');
  await add({ 't.csv': 'k,n\na,10\nc,7\n' }, { replace: true });
  expect(await rowsOf('totals')).toEqual(['a|10', 'c|7']);
  await step('mine', { kind: 'hide', column: 'n' });
  expect(await rowsOf('totals')).toEqual(['a|10', 'c|7']);
  expect(await warningsOf('FROM totals')).toMatch(/could not be brought up to date/);
  await tidy.remove(table('mine'), 0);
  await imports.finished();
  expect(problemsOf(table('totals'))).toEqual([]);
});

test('doubtful rows warn in a sum until they are settled, and the answer holds for the next file', async () => {
  const file = (cash) => ({ 't.csv': `Line,Jan\nOpening cash,${cash}\nShop,210\nOnline,64\n` });
  await add(file(5000));
  expect(await warningsOf('SELECT sum(Jan) FROM t')).toMatch(/twice.*“Opening cash”/);
  expect(await warningsOf(`SELECT sum(Jan) FROM ${(await quern.run('FROM t')).name}`)).toMatch(/twice/);
  for (const sql of ['FROM t', "SELECT sum(Jan) FROM t WHERE Line = 'Shop'", 'SELECT Line, sum(Jan) FROM t GROUP BY 1'])
    expect(await warningsOf(sql)).toBe('');
  await tidy.settle(table('t'), doubtsOf(table('t'))[0], 'aside');
  await add(file(6000), { replace: true });
  expect(await rowsOf('t')).toEqual(['Shop|210', 'Online|64']);
});

test('a total among the categories is found wherever its rows stand', async () => {
  const rows = [
    ['Chad', 1210],
    ['Peru', 5320],
    ['Both', 6530],
    ['Peru', 4100],
    ['Both', 4900],
    ['Chad', 800],
  ];
  await add({ 't.json': JSON.stringify(rows.map(([area, sales]) => ({ area, sales }))) });
  expect(await warningsOf('SELECT sum(sales) FROM t')).toMatch(/“area” is “Both” may be totals/);
  await tidy.settle(table('t'), doubtsOf(table('t'))[0], 'aside');
  await profiling.finished();
  expect([await rowsOf('(SELECT sum(sales) FROM t)'), doubtsOf(table('t'))]).toEqual([['11430'], []]);
});

test('Replace finds tables that have moved, with their options, and opens a chosen range', async () => {
  const [staff, cars] = [
    'Staff\nName,Code\nAnn,11\nBob,12\n',
    'Cars\nMake,Bought,Km\nKia,2026-01-13,900\nFiat,2026-02-14,700\n',
  ];
  await add({ 't.csv': `${staff}\n\n${cars}` });
  await importOptions.apply(table('staff'), [table('staff').sources[0], { types: { Code: 'text' } }]);
  await add({ 't.csv': `${cars}\n\n${staff}Cy,13\n` }, { replace: true });
  expect([table('staff').columns[1].type, table('staff').rowCount, table('cars').rowCount]).toEqual(['VARCHAR', 3, 2]);
  await add({ 'u.csv': 'junk,k,n\nx,a,1\nx,b,2\n' });
  await importOptions.apply(table('u'), [table('u').sources[0], { range: 'B1:C3' }]);
  expect((await add({ 'u.csv': 'junk,k,n\nx,a,1\nx,b,2\nx,c,7\n' }, { replace: true })).notices.join()).toMatch(
    /B1:C4 in place of/,
  );
  expect(await rowsOf('u')).toEqual(['a|1', 'b|2', 'c|7']);
});

describe('private marks follow', () => {
  const marked = (name) =>
    table(name)
      .columns.map((column) => column.name)
      .filter((column) => tables.isPrivate(table(name), column));
  test.each(['before', 'after'])('a column marked %s its steps, into all that is made from it', async (when) => {
    await add({ 't.csv': PEOPLE, 'u.csv': 'name,age\nCy,30\nDi,41\n' });
    if (when === 'before') tables.setPrivate(table('t'), 'pay', true);
    await step('t', { kind: 'rename', column: 'pay', to: 'wage' });
    await step('t', { kind: 'calculate', name: 'twice', expression: 'wage * 2' });
    await step('t', { kind: 'calculate', name: 'shout', expression: 'upper(name)' });
    await step('u', {
      kind: 'lookup',
      tableId: table('t').id,
      keys: [{ own: 'name', theirs: 'name' }],
      columns: ['twice'],
    });
    await following.keep(table((await quern.run('SELECT name AS who FROM t WHERE wage > 6')).name), 'rich');
    if (when === 'after') tables.setPrivate(table('t'), 'wage', true);
    expect([marked('t'), marked('u'), marked('rich')]).toEqual([['wage', 'twice'], ['twice'], ['who']]);
    await add({ 't.csv': PEOPLE }, { replace: true });
    expect(marked('t')).toEqual(['wage', 'twice']);
    for (const at of [2, 1, 0]) await tidy.remove(table('t'), at);
    expect(marked('t')).toEqual(['pay']);
  });
});

test('a model’s step waits for approval, and tells it nothing private', async () => {
  await add({ 't.csv': PEOPLE });
  tables.setPrivate(table('t'), 'note', true);
  const propose = (one) => call('propose_tidy_step', { table: 't', step: JSON.stringify(one) });
  claude.script = [
    propose({ kind: 'dedupe', columns: [] }),
    propose({ kind: 'calculate', name: 'x', expression: 'note::INT' }),
    { text: 'Done.' },
  ];
  expect((await answers.ask('Clean it')).waiting.kind).toBe('tidy');
  expect(table('t').rowCount).toBe(4);
  await answers.decide({ kind: 'approve' });
  expect((await answers.decide({ kind: 'approve' })).status).toBe('done');
  expect(table('t').rowCount).toBe(3);
  expect(sent()).toContain('Ann Lee');
  expect(sent()).not.toMatch(/12 kg|heavy/);
});
