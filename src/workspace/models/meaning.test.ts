import { describe, expect, test } from 'vitest';
import { FEEDBACK, feedbackCsv } from '../../../e2e/support/data.ts';
import { encoderWeights } from '../../../e2e/support/encoder-weights.ts';
import { testWorkspace } from '../workspace.testing';

const { quern, table, add, tidy, readings, answers, encoder, claude } = await testWorkspace();

const { parking: PARKING, food: FOOD, network: NETWORK } = FEEDBACK;
const FILES = { 'feedback.csv': FEEDBACK.csv };
const GROUPS = { Parking: [PARKING[1]], Food: [FOOD[0]], Internet: [NETWORK[0]] };
const column = async (sql) => (await quern.run(sql)).rows.flat();

test('without the encoder, a subject goes by keywords, and says why', async () => {
  quern.connect(null);
  await add(FILES);
  const { rows, warnings } = await quern.ask('Comments about parking');
  expect(rows.map((row) => row.at(-1))).toEqual(PARKING.slice(1, 3));
  expect(warnings).toEqual([expect.stringMatching(/by keywords.*has not been downloaded/)]);
});

test('without the encoder, only texts that share words with a group are sorted', async () => {
  await add(FILES);
  await quern.sortByMeaning('feedback', 'comment', GROUPS);
  const { rows, warnings } = await quern.run(`SELECT "Group" FROM feedback WHERE id IN (7, 12) ORDER BY id`);
  expect(rows.flat()).toEqual(['Food', 'Unsorted']);
  expect(warnings.join()).toMatch(/from shared words, because the model for meaning has not been downloaded/);
});

test.each([
  [{ Food: [] }, /at least two groups/],
  [{ Food: [], food: [] }, /Two groups are called/],
  [{ Food: ['Soup'], Drink: [' soup'] }, /example of both/],
])('groups that cannot be sorted into are refused: %j', async (groups, cause) => {
  await add(FILES);
  await expect(quern.sortByMeaning('feedback', 'comment', groups)).rejects.toThrow(cause);
  expect(table('feedback').tidy).toBeUndefined();
});

describe.skipIf(encoderWeights.missing)(encoderWeights.missing ?? 'with the real encoder', () => {
  test('a private column is searched by meaning, and nothing goes to the model that is connected', async () => {
    await add(FILES);
    await quern.setPrivate('feedback', 'comment');
    await quern.useEncoder();
    const found = await quern.run(`SELECT comment FROM feedback WHERE semantic_match(comment, 'bad connection')`, {
      sendText: true,
    });
    expect(found.rows.flat()).toEqual(expect.arrayContaining(NETWORK.slice(0, 2)));
    expect(NETWORK).toEqual(expect.arrayContaining(found.rows.flat()));
    expect(found.warnings).toEqual([expect.stringContaining('an estimate')]);
    expect(await column(`SELECT comment FROM feedback WHERE semantic_match(comment, 'volcanoes')`)).toEqual([]);
    expect(claude.requests).toEqual([]);
  });

  test('scores outlive the encoder', async () => {
    await add(FILES);
    await quern.useEncoder();
    const ranking = `SELECT comment FROM feedback ORDER BY semantic_rank(comment, 'meals') DESC LIMIT 4`;
    const first = await column(ranking);
    expect(first.toSorted()).toEqual(FOOD.toSorted());
    await encoder.remove();
    quern.connect(null);
    expect(await column(ranking)).toEqual(first);
  });

  test('a subject combines with other filters, counts and rankings', async () => {
    quern.connect(null);
    await add(FILES);
    await quern.useEncoder();
    const listed = await quern.ask('Comments about parking');
    expect(listed.rowCount).toBeGreaterThan(1);
    expect(PARKING).toEqual(expect.arrayContaining(listed.rows.map((row) => row.at(-1))));
    expect((await quern.ask('How many comments are about parking?')).rows).toEqual([[String(listed.rowCount)]]);
    expect((await quern.ask('comments about bad food in York')).sql).toMatch(/'bad food'\)\s+AND site = 'York'/);
    expect((await quern.ask('which site has the most comments about slow internet')).error).toBeNull();
  });

  test('decided texts stay decided next month, and new ones are marked as guesses', async () => {
    await add(FILES);
    await quern.useEncoder();
    const groups = Object.entries(GROUPS).map(([name, examples]) => ({ name, examples }));
    const step = { kind: 'sort', column: 'comment', name: 'Topic', groups };
    const { guesses } = await tidy.preview(table('feedback'), step);
    const accepted = (name) => guesses.filter(({ group }) => group === name).map(({ text }) => text);
    expect(accepted('Food').toSorted()).toEqual(FOOD.slice(1).toSorted());
    await tidy.save(table('feedback'), {
      ...step,
      groups: groups.map((one) => ({ ...one, accepted: accepted(one.name) })),
    });
    expect((await quern.run('SELECT Topic, count(*) FROM feedback GROUP BY 1')).warnings).toEqual([]);

    await add({ 'next.csv': feedbackCsv([NETWORK[1], "The chef's curry is far too salty"], 13) }, { append: true });
    const next = await quern.run('SELECT Topic, "Topic guessed" FROM feedback WHERE id > 12 ORDER BY id');
    expect(next.rows).toEqual([
      ['Internet', 'false'],
      ['Food', 'true'],
    ]);
    expect(next.warnings).toEqual([expect.stringContaining('of 1 row is a guess')]);
  });

  test('a correction moves the texts that are like it', async () => {
    const odd = ['The lift is out of order again', 'The lift has broken down once more'];
    await add({ 'feedback.csv': feedbackCsv([...FOOD, ...NETWORK, ...odd]) });
    await quern.useEncoder();
    for (const [name, examples] of [
      ['A', { Food: [FOOD[0], odd[0]], Internet: [] }],
      ['B', { Food: [FOOD[0]], Internet: [odd[0]] }],
    ])
      await quern.sortByMeaning('feedback', 'comment', examples, name);
    expect(await column('SELECT A, B FROM feedback WHERE id = 10')).toEqual(['Food', 'Internet']);
  });

  test('a payee is decided whatever reference the bank adds', async () => {
    await add({
      'bank.csv':
        'Date,Details,Amount\n2025-01-02,POS ZORBL 123,-5\n2025-01-09,POS ZORBL 77,-6\n2025-01-10,POS CITY RAILWAY 9,-7',
    });
    await quern.useEncoder();
    const groups = [
      { name: 'Groceries', examples: ['Zorbl'] },
      { name: 'Transport', examples: [] },
    ];
    await tidy.save(table('bank'), {
      kind: 'sort',
      column: 'Details',
      name: 'Kind',
      groups,
      prefixes: ['POS'],
      sureOnly: true,
    });
    expect((await quern.run('SELECT Kind, "Kind guessed" FROM bank')).rows).toEqual([
      ['Groceries', 'false'],
      ['Groceries', 'false'],
      ['Transport', 'true'],
    ]);
  });

  test('each theme opens as a query with the rows that it counted', async () => {
    quern.connect(null);
    await add(FILES);
    await quern.useEncoder();
    const { themes } = await readings.themes(table('feedback'), 'comment');
    const sourceOf = ({ examples }) =>
      [PARKING, FOOD, NETWORK].findIndex((all) => examples.every((one) => all.includes(one)));
    expect(themes.map(sourceOf).sort()).toEqual([0, 1, 2]);
    for (const { reading, rows } of themes) {
      const turn = await answers.pick({ kind: 'reading', reading });
      expect(answers.parts.catalog.get(turn.steps[0].resultId).rowCount).toBe(rows);
    }
  });

  test('an unknown word is offered as the nearest column or value, and never answered', async () => {
    quern.connect(null);
    await add({
      'towns.csv':
        'Town,Terrain,Schools,Rainfall,Income\nAsh,Coast,4,700,31000\nElm,Mountain,9,1500,24000\nOak,Coast,2,900,45000\nYew,Mountain,3,1300,28000',
    });
    await quern.useEncoder();
    for (const [question, offer] of [
      ['average precipitation', /average rainfall/],
      ['the wealthiest town', /highest income/],
      ['how many seaside towns are there', /terrain is Coast/],
    ]) {
      const { sql, suggestions } = await quern.ask(question);
      expect([sql, suggestions[0]]).toEqual([null, expect.stringMatching(offer)]);
    }
  });
});
