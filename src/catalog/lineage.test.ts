import { beforeEach, expect, test } from 'vitest';
import { testCatalog } from '../prepare/catalog.testing';

const { catalog, add, run } = testCatalog();

beforeEach(async () => {
  await add('staff.csv', 'name,team,pay\nAna,Red,10\nBo,Blue,20\n');
  await add('teams.csv', 'team,city\nRed,York\n');
});

/** "a b = | c ; d" is a copy of a and b, then a column worked out from c, with the rows decided by d. */
function spelled({ lineage: { trace, roots } }) {
  if (trace === 'unknown') return trace;
  const names = (columns) =>
    columns
      .map(({ tableId, column }) => `${roots.find(({ id }) => id === tableId).name[0]}.${column}`)
      .sort()
      .join(' ');
  const columns = trace.columns.map(({ from, copied }) => `${names(from)}${copied ? ' =' : ''}`).join(' | ');
  return `${columns} ; ${names(trace.rows)}`.trim();
}

test.each([
  ['FROM teams', 't.team = | t.city = ;'],
  ['SELECT * EXCLUDE (team), pay * 2 AS twice, twice + 1 FROM main.staff', 's.name = | s.pay = | s.pay | s.pay ;'],
  ['SELECT team, count(*), sum(pay) FROM staff GROUP BY ALL', 's.team = |  | s.pay ; s.team'],
  ['SELECT name, pay FROM staff WHERE team > 0::VARCHAR ORDER BY 2', 's.name = | s.pay = ; s.pay s.team'],
  ['SELECT t.*, s.name FROM staff s JOIN teams t ON s.team = t.team', 't.team = | t.city = | s.name = ; s.team t.team'],
  ['FROM staff JOIN teams USING (team)', 's.name = | s.team = | s.pay = | t.city = ; s.team t.team'],
  ['WITH staff(a, b, c) AS (FROM staff) SELECT c FROM staff', 's.pay = ;'],
  ['SELECT z FROM (SELECT pay, name FROM staff) AS x(z)', 's.pay = ;'],
  ['SELECT s::VARCHAR FROM staff AS s', 's.name s.pay s.team ;'],
  ['SELECT pay.abs() FROM staff', 's.pay ;'],
  ['SELECT name FROM staff UNION ALL SELECT city FROM teams', 's.name t.city = ;'],
  ['SELECT name FROM staff EXCEPT SELECT city FROM teams', 's.name t.city = ; s.name t.city'],
  ['SELECT (SELECT max(pay) FROM staff WHERE staff.team = teams.team) FROM teams', 's.pay s.team t.team ;'],
  ['SELECT city FROM teams WHERE EXISTS (FROM staff WHERE pay > 1)', 't.city = ; s.pay'],
  ['SELECT name, rank() OVER (ORDER BY pay) FROM staff', 's.name = | s.pay ; s.pay'],
  ['SELECT DISTINCT team FROM staff LIMIT (SELECT min(pay) FROM staff)', 's.team = ; s.pay s.team'],
  ['FROM range((SELECT min(pay) FROM staff))', 's.pay ; s.pay'],
  ['SELECT 1', ';'],
])('follows %s', async (sql, expected) => expect(spelled(await run(sql))).toBe(expected));

test.each([
  'PIVOT staff ON team USING sum(pay)',
  'SUMMARIZE staff',
  'SELECT #3 FROM staff',
  "SELECT COLUMNS('p.*') FROM staff",
  'SELECT * REPLACE (pay AS name) FROM staff',
  'SELECT "(pay + 1)" FROM (SELECT pay + 1 FROM staff)',
  'SELECT name_1 FROM (SELECT name, pay AS name FROM staff)',
  'FROM staff USING SAMPLE 1',
  "FROM 'staff'",
  'SHOW TABLES',
])('says unknown, and still names the table, for %s', async (sql) => {
  const { lineage } = await run(sql);
  expect([lineage.trace, lineage.roots.map(({ name }) => name)]).toEqual([
    'unknown',
    expect.arrayContaining(['staff']),
  ]);
});

test('a column that has the name of a table does not read that table', async () => {
  await add('name.csv', 'k\n1\n');
  expect((await run('SELECT pay, name FROM staff')).lineage.inputs).toMatchObject([{ name: 'staff' }]);
});

test('lineage runs through results, and outlives a rename, a replacement and a removal', async () => {
  const staff = catalog.find('staff');
  const first = await run("SELECT name AS who, pay + 1 AS more FROM staff WHERE team = 'Red'");
  const second = await run(`SELECT more, who FROM ${first.name}`);
  catalog.rename(staff, 'people');
  await add('staff.csv', 'name\nCy\n', { replaces: [staff] });
  for (const { id } of [first, staff]) catalog.remove(id);
  await catalog.saved();
  await catalog.open();
  expect(spelled(catalog.get(second.id))).toBe('s.pay | s.name = ; s.team');
  expect(catalog.get(second.id).lineage).toMatchObject({
    inputs: [{ name: first.name }],
    roots: [{ dataId: staff.dataId }],
  });
});

test('what is made from an unknown is unknown', async () => {
  const pivot = await run('PIVOT staff ON team USING sum(pay)');
  expect((await run(`SELECT name FROM ${pivot.name}`)).lineage).toMatchObject({
    trace: 'unknown',
    roots: [{ name: 'staff' }],
  });
});
