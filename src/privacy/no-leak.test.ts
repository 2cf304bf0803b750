import fc from 'fast-check';
import { expect, test } from 'vitest';
import { call, say, sql } from '../../e2e/support/fake-anthropic.ts';
import { isDataTable, isImported, isResult } from '../catalog/table';
import { similarTo } from '../prepare/sources/arrivals';
import { blankReading, ROW_COUNT } from '../questions/reading';
import { testWorkspace } from '../workspace/workspace.testing';

const {
  arrivals,
  sources,
  quern,
  tables,
  results,
  tidy,
  following,
  imports,
  notes,
  answers,
  editorHelp,
  ownAssistant,
  suggestions,
  conversations,
  verified,
  readings,
  profiling,
  claude,
  add,
  table,
  reset,
  sent,
} = await testWorkspace();

/** The values of `code` and `pay`, the keys of `extra`, and what the queries work out from them. */
const CANARY = /kanari|iranak|7310\d\d|14620\d\d/i;
const STAFF =
  'name,team,day,code,pay\nAna,Redcontrol,2025-01-05,kanarione,731011\nBo,Redcontrol,2025-02-05,kanarione,731022\nCy,Bluecontrol,2025-01-09,kanaritwo,731033\nDi,Bluecontrol,2025-02-28,kanaritwo,731044\n';
const WITHOUT = STAFF.replace(/,[^,\n]*,[^,\n]*$/gm, '');
const dataTables = () => tables.all.filter(isDataTable);
const markAll = (target) => ['code', 'pay'].forEach((column) => tables.setPrivate(target, column, true));

/** Everything that takes anything to a model, or to the clipboard for one. */
async function everyRoute(queries) {
  const names = tables.all.map(({ name }) => name);
  const calls = [
    ...names.slice(-6).map((name) => sql(`FROM ${name}`)),
    call('describe_tables', { names }),
    call('find_values', { text: 'kanar ione' }),
    call('search_notes', { topic: 'saved' }),
    call('search_findings', { topic: 'found' }),
    call('search_tables', { topic: 'staff' }),
    call('run_verified_query', { name: 'saved' }),
    ...names.slice(-3).map((result) => call('explain_change', { result, before: '2025-01-01', after: '2025-02-01' })),
    ...names.slice(-3).map((name) => sql(`SELECT counted FROM ${name}`)),
    ...names.slice(0, 2).map((name) => call('summarise_column', { table: name, column: 'code' })),
  ];
  claude.otherwise = say('No.\n```sql\nSELECT 1\n```\n[]');
  claude.play({ calls: calls.flatMap((one) => one.calls) }, say('Done.'));
  expect((await quern.ask('Who is on which team?', { sendText: true })).error).toBeNull();
  await answers.doubleCheck(conversations.turns.at(-1)).catch((error) => expect(error.message).toContain('deleted'));
  const written = conversations.turns.filter(({ picked }) => picked).slice(-2);
  for (const turn of written) {
    await answers.doubleCheck(turn).catch((error) => expect(error.message).toContain('deleted'));
    await ownAssistant.prompt({ ...turn, steps: [] }).then(({ text }) => expect(text).not.toMatch(CANARY));
  }
  for (const query of queries) {
    await editorHelp.fixWithModel(query, `Binder Error: near ${query}`);
    await editorHelp.explainWithModel(query, query.slice(7));
  }
  for (const one of dataTables()) {
    await notes.draft(one).catch((error) => expect(error.message).toContain('not a list'));
    await quern.run(`SELECT semantic_rank(code, 'late') FROM ${one.name}`, { sendText: true });
  }
  const suggested = [await suggestions.starters([]), await suggestions.completions('number of staff where code is k')];
  return [
    sent(),
    (await ownAssistant.prompt({ ...conversations.turns.at(-1), steps: [] })).text,
    ...suggested.flat(),
  ].join('\n');
}

test('no sequence of imports, runs, chips, shapes, steps, replacements, added sources, removals and marks lets a private value out', async () => {
  const QUERIES = [
    'SELECT * FROM $',
    "SELECT team, reverse(code) AS harmless FROM $ WHERE code <> 'kanarithree'",
    'SELECT team, sum(pay) AS pay, min(code) AS code FROM $ GROUP BY team',
    'PIVOT $ ON code USING count(*)',
    'SELECT #4, #1 FROM $',
    "SELECT team, count(*) FILTER (code = 'kanarione'), count(*) FILTER (code = 'kanaritwo') AS kanaritwo FROM $ GROUP BY team",
    "SELECT date_trunc('month', day) AS month, count(*) AS n FROM $ GROUP BY 1",
  ];
  const pick = (list, n) => list[n % list.length];
  let queries, renames;
  const STEPS = {
    import: (n) => add({ [pick(['staff.csv', 'staff_jan.csv', 'staff_feb.csv'], n)]: STAFF }),
    async run(n, m) {
      const query = pick(QUERIES, m).replace('$', pick(tables.all, n).name);
      const { name, rows } = await quern.run(query);
      if (!name) return;
      queries.push(query);
      notes.addFinding(`We found ${rows.join()}.`, table(name));
      await verified
        .save({ id: 'v', name: 'saved', description: '', questions: [], sql: query, parameters: [] })
        .catch(() => {});
    },
    rename: (n) => tables.rename(pick(tables.all, n), `renamed_${++renames}`),
    async replace(n, m) {
      const target = pick(tables.all.filter(isImported), n);
      if (target)
        await add(
          { [target.sources[0].fileName]: pick([STAFF, WITHOUT, STAFF.replace('code', 'badge')], m) },
          { replace: true },
        );
    },
    async addRows(n) {
      const target = pick(tables.all.filter(isImported), n);
      const incoming = target ? similarTo(target, dataTables()) : [];
      if (incoming.length) await arrivals.add({ matches: [{ target, incoming }], together: false });
    },
    append: (n) => add({ [`more_${n}.csv`]: n % 2 ? WITHOUT : STAFF }, { append: true }),
    async takeOut(n, m) {
      const target = pick(
        tables.all.filter((one) => one.sources?.length > 1),
        n,
      );
      if (target) await sources.takeOut(target, pick(target.sources, m));
    },
    async tidy(n, m) {
      const target = pick(dataTables(), n);
      const steps = [
        { kind: 'rename', column: 'code', to: 'label' },
        { kind: 'hide', column: 'code' },
        { kind: 'split', column: 'code', separator: 'ri', into: [`left_${++renames}`, `right_${renames}`] },
        { kind: 'calculate', name: `made_${++renames}`, expression: 'reverse(code)' },
        { kind: 'calculate', name: `made_${renames}`, expression: 'pay * 2' },
        {
          kind: 'lookup',
          tableId: pick(dataTables(), m)?.id,
          keys: [{ own: 'name', theirs: 'name' }],
          columns: ['code'],
        },
      ];
      // A step may well not fit the table that it is tried on.
      if (target)
        await (target.tidy && m > 6 ? tidy.remove(target, 0) : tidy.save(target, pick(steps, m))).catch(() => {});
    },
    async chips(n) {
      await profiling.finished();
      const { id } = pick(dataTables(), n) ?? {};
      const conditions = [{ kind: 'values', field: `${id}.code`, values: ['kanarione'] }];
      await answers.pick({ kind: 'reading', reading: { ...blankReading(id), figures: [ROW_COUNT], conditions } });
    },
    async shape(n, m) {
      const target = pick(dataTables(), n);
      if (!target) return;
      tables.chooseShapes(target, m % 2 ? { survey: true } : { lines: { key: 'code' } });
      for (const { reading } of (await readings.overview([target.id])).cards.slice(0, 2))
        await answers.pick({ kind: 'reading', reading });
    },
    keep: (n) =>
      isResult(pick(tables.all, n)) && following.keep(pick(tables.all, n), `kept_${++renames}`).catch(() => {}),
    remove: (n) => tables.remove(pick(tables.all, n)),
    again: (n) => isResult(pick(tables.all, n)) && results.runAgain(pick(tables.all, n)),
    async ask(n) {
      claude.play(sql(`FROM ${pick(tables.all, n).name}`), say('Seen.'));
      await quern.ask('Show me');
    },
  };
  const kinds = [...Object.keys(STEPS), 'run', 'run', 'tidy', 'keep', 'import'];
  const steps = (most) =>
    fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(11), fc.nat(9)), { minLength: most / 2, maxLength: most });
  async function play(list) {
    for (const [kind, n, m] of list) {
      await STEPS[tables.all.length ? kind : 'import'](n, m);
      await imports.finished();
    }
  }

  const staysHome = async (before, chosen, after) => {
    await reset();
    [queries, renames] = [[], 0];
    await play([['import', 0], ...before]);
    const holders = () =>
      dataTables().filter(
        ({ columns, query }) =>
          !query && columns.some(({ name }) => name === 'code') && columns.some(({ name }) => name === 'pay'),
      );
    if (!holders().length) await STEPS.import(chosen);
    markAll(pick(holders(), chosen));
    claude.requests = [];
    await play(after);
    if (!dataTables().length) await STEPS.import(chosen);

    const out = await everyRoute(queries.slice(-2));
    expect(out.match(new RegExp(`.{0,200}(${CANARY.source}).{0,60}`, 'i'))?.[0]).toBeUndefined();
    expect(sent()).toContain('Bluecontrol');
  };
  await fc.assert(fc.asyncProperty(steps(6), fc.nat(5), steps(4), staysHome), {
    seed: 20_261_220,
    numRuns: Number(process.env.RUNS ?? 15),
    endOnFailure: true,
  });
}, 900_000);

test('a mark outlasts a file that lacks its column, and reaches the copy that Keep both makes', async () => {
  await add({ 'staff.csv': STAFF });
  await quern.setPrivate('staff', 'pay');
  for (const content of [WITHOUT, STAFF]) await add({ 'staff.csv': content }, { replace: true });
  await add({ 'staff.csv': STAFF, 'prices.csv': 'item,pay\ntea,3\n' });
  expect(dataTables().map((one) => tables.isPrivate(one, 'pay'))).toEqual([true, true, false]);

  await quern.setPrivate('staff_2', 'pay', false);
  expect(dataTables().map((one) => tables.isPrivate(one, 'pay'))).toEqual([true, false, false]);
});

test('a column that comes back under another name stays private', async () => {
  await add({ 'staff.csv': STAFF });
  await quern.setPrivate('staff', 'pay');
  await add({ 'staff.csv': STAFF.replace('pay', 'salary') }, { replace: true });
  expect(['salary', 'team'].map((column) => tables.isPrivate(table('staff'), column))).toEqual([true, false]);
});

test("last month's result still shares what its lineage shows to be open", async () => {
  await add({ 'staff.csv': STAFF });
  await quern.run('SELECT team, sum(pay) FROM staff GROUP BY team ORDER BY team');
  await add({ 'staff.csv': STAFF }, { replace: true });
  await quern.setPrivate('staff', 'pay');
  claude.play(say('Seen.'));
  await quern.ask('Well?');
  expect(claude.requests[0].text).toContain('[["Bluecontrol","<private>"],["Redcontrol","<private>"]]');
});

test("a private JSON column's keys stay home", async () => {
  await add({
    'people.json': JSON.stringify(
      ['Anacontrol', 'Bo'].map((name) => ({ name, extra: { kanarikey: 1, 'Kanari Two': { iranak: 2 } } })),
    ),
  });
  expect(table('people').columns[1].type).toContain('kanarikey');
  await quern.setPrivate('people', 'extra');
  const own = ['SELECT extra.kanarikey FROM people', 'SELECT "extra"."Kanari Two".iranak AS n FROM people'];
  for (const query of own) await quern.run(query);
  for (const query of [
    'FROM people',
    'SELECT unnest(extra) FROM people',
    'SELECT extra.* FROM people',
    'DESCRIBE people',
    'SUMMARIZE people',
    'SELECT typeof(#2) FROM people',
    'SELECT extra.kanar FROM people',
    'SELECT extra + 1 FROM people',
    'SELECT data_type FROM duckdb_columns()',
  ]) {
    claude.play(sql(query), say('Done.'));
    await quern.ask('Next');
    expect(sent().match(/.{0,200}(kanari|iranak)/i)?.[0], query).toBeUndefined();
  }
  expect(await everyRoute(own)).not.toMatch(CANARY);
  await tables.remove(table('people'));
  await quern.newConversation();
  expect((await everyRoute(own)).match(/.{0,200}(kanari|iranak)/i)?.[0]).toBeUndefined();
  expect(sent()).toContain('Anacontrol');
});

test('suggestions quote a column until it is private', async () => {
  await add({ 'staff.csv': STAFF });
  const offered = async () => (await suggestions.completions('number of staff where code is k')).questions.join();
  expect(await offered()).toMatch(CANARY);
  await quern.setPrivate('staff', 'code');
  expect(await offered()).not.toMatch(CANARY);
});

const MONTHS = 'who,Jan,Feb,Mar\nAnacontrol,731011,731012,731013\nBo,731021,731022,731023\n';
const PEOPLE = 'who,team,contact\nAnacontrol,Red,kanarione;731011\nBo,Red,kanaritwo;731022\n';
const MISFIT = PEOPLE.replace('contact', 'details');

test.each([
  [
    'columns that were turned into rows',
    MONTHS,
    [{ kind: 'unpivot', columns: ['Jan', 'Feb', 'Mar'], name: 'month', value: 'secret' }],
    MONTHS.replace('Jan', 'Apr'),
  ],
  [
    'a column that was split',
    PEOPLE,
    [{ kind: 'split', column: 'contact', separator: ';', into: ['a', 'secret'] }],
    MISFIT,
  ],
  ['a column that was renamed', PEOPLE, [{ kind: 'rename', column: 'contact', to: 'secret' }], MISFIT],
  [
    'a column that was hidden',
    PEOPLE,
    [
      { kind: 'calculate', name: 'secret', expression: 'upper(contact)' },
      { kind: 'hide', column: 'contact' },
    ],
    MISFIT,
  ],
])('a mark reaches back to %s, for the day that the step does not fit', async (_, first, steps, next) => {
  await add({ 't.csv': first });
  for (const step of steps) await tidy.save(table('t'), step);
  await quern.setPrivate('t', 'secret');
  await add({ 't.csv': next }, { replace: true });
  expect(table('t').columns.map(({ name }) => name)).not.toContain('secret');
  expect(await everyRoute([])).not.toMatch(CANARY);
  expect(sent()).toContain('Anacontrol');
});

test('clearing a mark also clears the columns that it reached back to', async () => {
  await add({ 't.csv': MONTHS });
  await tidy.save(table('t'), { kind: 'unpivot', columns: ['Jan', 'Feb', 'Mar'], name: 'month', value: 'pay' });
  for (const secret of [true, false]) await quern.setPrivate('t', 'pay', secret);
  await add({ 't.csv': MONTHS }, { replace: true });
  expect(['month', 'pay'].map((column) => tables.isPrivate(table('t'), column))).toEqual([false, false]);
});

test('a question from chips, and a kept column that is named after a value, lose the value once it is private', async () => {
  await add({ 'staff.csv': STAFF });
  await profiling.finished();
  const { id } = table('staff');
  const conditions = [{ kind: 'values', field: `${id}.code`, values: ['kanarione'] }];
  const turn = await answers.pick({
    kind: 'reading',
    reading: { ...blankReading(id), figures: [ROW_COUNT], conditions },
  });
  expect(turn.question).toMatch(CANARY);
  const { name } = await quern.run("SELECT team, count(*) FILTER (code = 'kanarione') FROM staff GROUP BY team");
  await following.keep(table(name), 'kept');
  await following.keep(table((await quern.run('FROM kept')).name), 'kept_again');
  markAll(table('staff'));
  expect((await everyRoute([])).match(/.{0,200}kanari/i)?.[0]).toBeUndefined();
  expect(sent()).toContain('TABLE kept_again');
});
