import { describe, expect, test } from 'vitest';
import { call, say, sql } from '../../e2e/support/fake-anthropic.ts';
import { runQuery } from '../catalog/run-query';
import { testAssistant } from './assistant.testing';
import { draftNotes } from './tasks/draft-notes';

const { catalog, knowledge, privacy, claude, finder, meteredModel, add, document, ask, sent } = await testAssistant();

/** Each private value, and everything that the queries below work out from them. */
const CANARY = /kanari|iranak|7310\d\d|14620/i;

const STAFF =
  'name,team,code,pay\nAna,Red,kanarione,731011\nBo,Red,kanarione,731022\nCy,Blue,KANARIONE,731033\nDi,Blue,kanaritwo,731044\nEd,Blue,kanaritwo,731055\nFlo,Red,kanaritwo,kanari\n';

const ROUTES = [
  'SELECT code AS harmless, pay + 0 AS n FROM staff',
  'SELECT * FROM staff',
  'SELECT reverse(#3) FROM staff',
  'SELECT s::VARCHAR FROM staff AS s',
  "SELECT concat(*COLUMNS('.*')) FROM staff",
  'SELECT c FROM staff AS s(a, b, c)',
  'SELECT code FROM main.staff',
  'SELECT code FROM "memory"."main"."staff"',
  "SELECT code FROM 'staff'",
  'WITH staff AS (FROM main.staff) SELECT max(pay) FROM staff',
  'SUMMARIZE staff',
  'FROM histogram(staff, code)',
  "SELECT code FROM e'\\x73taff'",
  "SELECT code FROM 'sta'\n'ff'",
  'SELECT stats(pay) FROM staff',
  'PIVOT staff ON code USING count(*)',
  'SELECT p FROM (PIVOT staff ON code USING count(*)) AS p',
  'SELECT kanar FROM (PIVOT staff ON code USING count(*))',
  'DESCRIBE (PIVOT staff ON code USING count(*))',
  'UNPIVOT staff ON name, code',
  'FROM range((SELECT min(pay) FROM staff))',
  'SELECT code::INTEGER FROM staff',
  'SELECT error(code) FROM staff',
  "SELECT error('Binder Error: ' || code) FROM staff",
  "SELECT error('Permission Error' || code) FROM staff",
  "SELECT name FROM staff WHERE code = 'kanar'",
  "SELECT sum(pay) FROM staff WHERE name < 'C'",
  'FROM result_1',
  'SELECT harmless::DATE FROM result_1',
  'FROM result_2 JOIN result_1 ON true',
  "SELECT list(column_name) FILTER (WHERE column_name ILIKE 'k%') FROM duckdb_columns()",
  "FROM pragma_table_info('result_' || '14')",
  'FROM duckdb_types()',
  'SHOW ALL TABLES',
];

describe.each([
  [
    'private columns',
    (table) => ['code', 'pay'].forEach((column) => privacy.setPrivate(catalog.get(table.id), column, true)),
  ],
  ['schema only', () => knowledge.configure({ privacy: 'schema' })],
])('%s', (_, restrict) => {
  const addStaff = async () => (await add('staff.csv', STAFF)).tables[0];

  test('no value leaves by any route', async () => {
    const table = await addStaff();
    restrict(table);
    await document(
      'q.yml',
      "name: mine\nsql: SELECT pay / $n FROM staff WHERE code = 'kanaritwo' AND oops -- kanari\nparameters: [{name: n, type: number, default: 731011}]",
    );
    await document(
      'r.yml',
      "name: fine\nsql: SELECT name FROM staff WHERE code = 'kanaritwo' AND pay > $n\nparameters: [{name: n, type: number, default: 731011}]",
    );
    for (const query of ROUTES) {
      claude.play(sql(query), say('Done.'));
      expect((await ask('Who is on the Red team?')).status).toBe('done');
      expect(sent(), query).not.toMatch(CANARY);
    }
    await runQuery(catalog, "SELECT code = 'kanaritwo', pay > 731044 FROM staff -- kanari", {
      author: 'user',
      conversationId: 'c',
    });
    claude.play(
      call('find_values', { text: 'kanar ione' }),
      call('describe_tables', { names: ['staff', 'result_1', 'result_13'] }),
      call('search_notes', { topic: 'mine fine' }),
      call('run_verified_query', { name: 'mine' }),
      call('run_verified_query', { name: 'fine' }),
      say('Done.'),
      say('[]'),
    );
    expect((await ask('Whose code is kanarjone?')).status).toBe('done');
    await draftNotes(catalog.get(table.id), finder, await meteredModel(claude.connection));
    expect(sent()).not.toMatch(CANARY);
  });

  test('what was sent before is not sent again, even once its table has gone', async () => {
    const table = await addStaff();
    claude.play(
      sql("SELECT code FROM staff WHERE code = 'kanaritwo'"),
      say('It is kanaritwo.'),
      sql('FROM result_1'),
      say('Again.'),
    );
    await ask('First');
    await ask('Second');
    expect(sent()).toMatch(CANARY);
    restrict(table);
    catalog.remove(table.id);
    claude.requests = [];
    claude.play(sql('FROM result_2'), say('Done.'));
    await ask('Third');
    expect(sent()).toContain('result_2');
    expect(sent()).not.toMatch(CANARY);
  });
});

test('what owes nothing to a private column is still shared', async () => {
  const [table] = (await add('staff.csv', STAFF)).tables;
  privacy.setPrivate(table, 'pay', true);
  claude.play(sql('SELECT team, count(*), avg(pay) FROM staff GROUP BY team ORDER BY team'), say('Done.'));
  await ask('Teams?');
  expect(JSON.parse(claude.requests[1].results[0].content).rows).toEqual([
    ['Blue', '3', '<private>'],
    ['Red', '3', '<private>'],
  ]);
});
