import { expect, test } from 'vitest';
import { writeQueries } from '../formats/notes/yaml';
import { testCatalog } from './catalog.testing';
import { breakage, runVerified } from '../knowledge/verified-queries';

const { catalog, knowledge, document, add, run, rows, query } = testCatalog();
const notes = () =>
  knowledge.notes.all.map(({ kind, table, column, title, text }) => [
    kind,
    title ?? [table, column].filter(Boolean).join('.'),
    text,
  ]);

const SCRIPT = `
-- People who work here
CREATE TABLE IF NOT EXISTS hr.[Staff List] (
  id SERIAL PRIMARY KEY, -- Badge number; don't reuse
  -- Yearly, before tax
  \`pay\` NUMERIC(10, 2) NOT NULL,
  hired DATETIME2 COMMENT 'First day',
  KEY by_pay (pay)
)
GO
CREATE TABLE shift (staff_id INT, tags TEXT[], CONSTRAINT fk FOREIGN KEY (staff_id) REFERENCES hr."Staff List");
COMMENT ON COLUMN public.shift.tags IS 'Such as ''night''';
DROP TABLE shift;`;

test('a DDL script gives tables, keys and notes, and its queries are checked but not run', async () => {
  expect(await document('hr.sql', SCRIPT)).toBe('2 tables without data and 5 notes');
  const [staff, shift] = catalog.all;
  expect(staff.columns.map(({ type }) => type)).toEqual(['BIGINT', 'DECIMAL(10,2)', 'TIMESTAMP']);
  expect(shift.foreignKeys).toEqual([{ columns: ['staff_id'], tableId: staff.id, references: ['id'] }]);
  expect(notes().map((note) => note.slice(1))).toEqual([
    ['Staff List', 'People who work here'],
    ['Staff List.id', "Badge number; don't reuse"],
    ['Staff List.pay', 'Yearly, before tax'],
    ['Staff List.hired', 'First day'],
    ['shift.tags', "Such as 'night'"],
  ]);
  expect(await run('SELECT count(*) FROM shift')).toMatchObject({ rowCount: 0, origin: { unrun: true } });
  await expect(run('SELECT wage FROM "Staff List"')).rejects.toThrow(/wage/);

  await add('shift.csv', 'staff_id,tags\n1,night\n');
  expect(await query('SELECT count(*) FROM shift')).toEqual([['1']]);
  await document('hr.sql', SCRIPT);
  expect([catalog.dataTables.length, notes().length]).toEqual([2, 5]);
});

test('a dbt schema and Markdown give notes', async () => {
  await document(
    'schema.yml',
    'version: 2\nmodels:\n- name: orders\n  description: One per checkout\n  columns:\n  - name: total\n    meta: {synonyms: [revenue, sales]}\n    tests: [not_null]\n',
  );
  await document('guide.md', `# Guide\n## Churn\nNo order in 90 days.\n## Long\n${'A sentence here. '.repeat(200)}`);
  expect(notes().slice(0, 3)).toEqual([
    ['description', 'orders', 'One per checkout'],
    ['alias', 'orders.total', 'revenue, sales'],
    ['document', 'Guide › Churn', 'No order in 90 days.'],
  ]);
  expect(
    notes()
      .slice(3)
      .map((note) => note[2])
      .join(' '),
  ).toBe('A sentence here. '.repeat(200).trim());
  expect(notes().length).toBe(6);
  await expect(document('other.yml', 'a: [')).rejects.toThrow(/not valid YAML/);
  await expect(document('other.yml', 'name: ci')).rejects.toThrow(/neither/);
});

test('a verified query binds values, survives YAML, and notices a schema change', async () => {
  const [table] = (await add('t.csv', "k,n\nit's,1\nb,2\n")).tables;
  await document(
    'q.yml',
    "- description: By key\n  sql: SELECT n -$less, '$k' FROM t WHERE k = $k\n  parameters: [{name: less, type: number, default: 0}]\n",
  );
  const [saved] = knowledge.verified.all;
  const values = async (given) => rows(await runVerified(catalog, saved, given, { author: 'user' }));
  expect(await values({ k: "it's", less: '-5' })).toEqual([['6', '$k']]);
  expect(await values({ k: "' OR 1=1 --" })).toEqual([]);
  await expect(values({ k: 'b', less: '1; DROP TABLE t' })).rejects.toThrow(/must be a number/);
  await expect(values({})).rejects.toThrow(/needs a value/);
  await document('again.yml', writeQueries([saved]));
  expect(knowledge.verified.all).toEqual([saved]);
  expect(await breakage(catalog, saved)).toBeUndefined();
  catalog.rename(table, 'u');
  expect(await breakage(catalog, saved)).toMatch(/t does not exist/);
});
