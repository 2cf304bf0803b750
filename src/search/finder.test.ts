import { expect, test } from 'vitest';
import { profileTables } from '../analysis/profile-tables';
import { joinKeysOf } from '../catalog/keys';
import { testCatalog } from '../prepare/catalog.testing';
import { Finder } from './finder';

const { privacy, catalog, add, document } = testCatalog();
const finder = new Finder(privacy);

async function addShop() {
  await add(
    'customers.csv',
    'id,name,country,joined\n1,Zoë Müller,United States,2026-01-01\n2,Bo Marsh,Germany,0013-05-01\n3,Cy Stone,germany ,\n4,Di Okafor,GERMANY,2026-02-01\n',
  );
  await add('orders.csv', 'id,customer_id,quantity\n1,2,1\n2,2,3\n3,4,2\n');
  await profileTables(catalog);
}

test('profiles note what looks wrong, and join keys need names as well as overlap', async () => {
  await addShop();
  const [customers, orders] = catalog.all;
  expect(customers.profiles[2].notes[0]).toMatch(/several spellings: “Germany”, “germany” and “GERMANY”/);
  expect(customers.profiles[3]).toMatchObject({
    nulls: 1,
    distinct: 3,
    max: '2026-02-01',
    notes: [expect.stringContaining('0013-05-01')],
  });
  expect(orders.profiles[2].bins.reduce((a, b) => a + b)).toBe(3);
  expect(joinKeysOf(orders, catalog.all)).toMatchObject([
    { columns: ['customer_id'], references: ['id'], status: 'inferred', target: { name: 'customers' } },
  ]);
  expect(joinKeysOf(customers, catalog.all)).toEqual([]);
});

test.each([
  ['customers in the US', 'United States'],
  ['sales in the U.S.A.', 'United States'],
  ["zoe muller's orders", 'Zoë Müller'],
  ['anyone in Germnay?', 'Germany'],
  ['what did Okafor buy', 'Di Okafor'],
])('%s finds %s', async (question, value) => {
  await addShop();
  expect((await finder.values(question)).map((match) => match.value)).toContain(value);
  expect(await finder.values('show us the customers by country')).toEqual([]);
});

test('a value beyond the index is found in the engine', async () => {
  await add(
    't.csv',
    `k,n\n${Array.from({ length: 12_000 }, (_, i) => `key${String(i).padStart(5, '0')},1`).join('\n')}`,
  );
  await profileTables(catalog);
  expect(await finder.values('is KEY11999 there')).toMatchObject([{ value: 'key11999' }]);
});

test('tables rank by names, notes and joins', async () => {
  await document(
    'a.sql',
    'CREATE TABLE pupil (id INT, surname TEXT); CREATE TABLE x_17 (p INT REFERENCES pupil (id), grade INT);',
  );
  await document(
    'b.sql',
    'CREATE TABLE t9 (id INT); -- \n-- Invoices from suppliers\nCREATE TABLE t10 (id INT); CREATE TABLE lorry (id INT);',
  );
  const names = async (question) => (await finder.tables(question)).map(({ name }) => name);
  expect(await names('How many pupils?')).toEqual(['pupil', 'x_17']);
  expect((await names('unpaid invoices'))[0]).toBe('t10');
});

test.each([
  ['How many heroes are there?', []],
  ['Which super heroes have super powers?', []],
  ['Who is the tallest in the universe?', []],
  ['Who in the whole galaxy is tallest?', []],
  ['How tall is the Universe one?', ['Captain Universe']],
  ['how tall is okafor', ['Di Okafor']],
  ['who is in the okafor family', ['Di Okafor']],
  ['Who has super speed?', ['Super Speed']],
  ['How tall is Hermes?', ['Hermes']],
])('words for the table, a column or the setting are no guess at a value: %s', async (question, values) => {
  const names = ['Hermes', 'Heroes Reborn', 'Captain Universe', 'Galaxy Girl', 'Super Speed', 'Di Okafor'];
  await add('superhero.csv', `name,superpower_id\n${names.map((name, i) => `${name},${i}`).join('\n')}`);
  await profileTables(catalog);
  expect((await finder.valuesMeant(question)).map(({ value }) => value)).toEqual(values);
});
