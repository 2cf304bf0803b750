import { afterAll, expect, test } from 'vitest';
import { openTestWorkspace } from '../workspace.testing';

const { quern, add, profiling, close } = await openTestWorkspace();
afterAll(close);
await add({
  'vets.csv': 'id,name,city\n1,Ash,Rye\n2,Birch,Ayr\n3,Cole,\n4,Dunn,Rye\n5,Eyre,Ely\n',
  'pets.csv': `id,vet_id,name,kind,weight,born,owner\n${[
    "1,1,Rex,dog,31.5,2020-01-05,O'Neil",
    '2,1,Tom,cat,4.5,2021-06-01,Day',
    '3,2,Fly,dog,12.5,2019-03-09,',
    '4,2,Big Red,horse,40.5,2015-11-30,Day',
    '5,3,red,cat,4.5,2022-02-02,Fox',
    '6,1,Pip,dog,9.5,2023-07-07,',
  ].join('\n')}`,
});
await profiling.finished();

test.each([
  ['SELECT name kind weight FROM pets', /comma/, 'SELECT name, kind, weight FROM'],
  ['SELECT name kind FROM pets', /comma/, 'name, kind'],
  ['SELECT kind, count(*) FROM pets ORDER BY 2 GROUP BY kind', /GROUP BY comes before ORDER BY/, /kind\s+ORDER BY 2/],
  ['SELECT name FROM pets WHRE id = 1', /WHERE/, 'WHERE id'],
  ['SELECT name FROM pets WHERE kind = ‘dog’', /curly/, "= 'dog'"],
  ["SELECT name FROM pets WHERE owner = 'O'Neil'", /apostrophe/, "'O''Neil'"],
  ["SELECT name FROM pets WHERE kind = 'dog', weight > 10", /AND/, "'dog' AND weight"],
  ['SELECT name, min(weight) FROM pets', /which name/, '(SELECT min(weight) FROM pets)'],
  ['SELECT avg(sum(weight)) FROM pets GROUP BY kind', /inside another/, 'FROM (SELECT sum(weight)'],
  ['SELECT pets.name FROM pets JOIN vets', /needs ON/, 'pets.vet_id = vets.id'],
  ['SELECT name FROM pets WHERE id = (SELECT id FROM vets)', /several rows/, 'id IN (SELECT'],
  ['SELECT name FROM pets WHERE vet_id = 1 OR 3', /always true/, 'IN (1, 3)'],
  ["SELECT name FROM pets WHERE kind = 'cat' AND kind = 'dog'", /never true/, "IN ('cat', 'dog')"],
  [
    "SELECT name FROM pets WHERE kind = 'cat' OR kind = 'dog' AND weight > 10",
    /binds before OR/,
    "(kind = 'cat' OR kind = 'dog')",
  ],
  ["SELECT name FROM pets WHERE owner <> 'Day'", /^2 rows with no owner/, 'owner IS NULL'],
  [
    'SELECT v.name, p.name FROM vets v LEFT JOIN pets p ON p.vet_id = v.id WHERE p.weight > 5',
    /undoes the LEFT JOIN: 2 rows/,
    'v.id AND p.weight',
  ],
  ['SELECT v.name, count(*) FROM vets v LEFT JOIN pets p ON p.vet_id = v.id GROUP BY 1', /^2 rows of vets/, 'count(p.'],
  ['SELECT p.name, v.city FROM pets p JOIN vets v ON p.id = v.id', /not the key/, 'p.vet_id = v.id'],
  ['SELECT avg(w) FROM (SELECT avg(weight) AS w FROM pets GROUP BY kind)', /average of averages/, null],
  ["SELECT name FROM pets WHERE name LIKE '%red%'", /1 row, and 2 in any case/, 'ILIKE'],
  ['SELECT count(weight > 10) FROM pets', /counts false/, 'FILTER (WHERE weight > 10)'],
  ["SELECT NVL(owner, '?'), DATEADD(month, 6, born) FROM pets", /Oracle/, /coalesce.*INTERVAL 6 MONTH/],
  [
    'SELECT TOP 2 [name] FROM [pets] ORDER BY weight',
    /SQL Server|TOP/,
    /SELECT name FROM pets ORDER BY weight\sLIMIT 2/,
  ],
  ["SELECT to_char(born, 'DD/MM/YYYY') FROM pets", /Oracle/, "'%d/%m/%Y'"],
  ["SELECT julianday('2025-01-01'::DATE) - julianday(born) FROM pets", /SQLite/, 'date_diff'],
  ["SELECT name & '!' FROM pets", /Excel/, "name || '!'"],
  [`SELECT json_extract('{"a": 1}', '$.a')`, /extension/, 'STRUCT(a VARCHAR)'],
  ['UPDATE pets SET weight = 5 WHERE id = 2', /playground/, '5 AS new_weight'],
])('%s', async (sql, text, mended) => {
  const [advice] = (await quern.inspect(sql)).advice;
  expect(advice.text).toMatch(text);
  if (mended === null) return expect(advice.sql).toBeNull();
  expect(advice.sql).toMatch(mended);
  expect((await quern.inspect(advice.sql)).error).toBeNull();
});

test.each([
  'SELECT * FROM pets LIMIT 2',
  'SELECT p.name, v.name FROM pets p CROSS JOIN vets v',
  "SELECT name FROM pets WHERE (kind = 'cat' AND weight < 5) OR kind = 'dog'",
  'SELECT v.name FROM vets v LEFT JOIN pets p ON p.vet_id = v.id WHERE p.id IS NULL',
  'SELECT name FROM pets UNION SELECT name FROM pets',
])('leaves %s in peace', async (sql) => expect((await quern.inspect(sql)).advice).toEqual([]));
