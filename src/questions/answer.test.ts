import { beforeEach, expect, test } from 'vitest';
import { profileTables } from '../analysis/profile-tables';
import { testCatalog } from '../prepare/catalog.testing';
import { Finder } from '../search/finder';
import { answerBuiltIn } from './answer';
import { lexiconFor } from './load-lexicon';
import { starters } from './starters';

const { privacy, catalog, knowledge, add, rows } = testCatalog();
const finder = new Finder(privacy);
const today = new Date().toLocaleDateString('sv-SE');

beforeEach(async () => {
  await add('growers.csv', 'id,name,Home Town,age\n1,Ana,Leeds,30\n2,Bo,York,50\n3,Cy,York,41\n');
  await add(
    'harvests.csv',
    `id,grower_id,crop,market,Picked On,kilos,price\n1,1,pear,York,2024-01-05,10,2.50\n2,1,plum,Hull,2024-02-10,20,1.00\n3,2,pear,,2025-02-01,40,3.50\n4,,Pear,Hull,${today},5,1.00\n`,
  );
  await profileTables(catalog);
  knowledge.addNotes([{ kind: 'alias', table: 'harvests', column: 'kilos', text: 'yield, weight picked' }]);
});

async function ask(question, previous = {}) {
  const turn = await answerBuiltIn({ question, conversationId: 'c' }, finder, previous);
  const { result } = turn;
  return {
    turn,
    result,
    plan: turn.plan,
    rows: result && (await rows(result)).map((row) => row.join(' ').trim()).join(', '),
  };
}

test.each([
  ['How many harvests are there?', '4'],
  ['total yield', '75'],
  ['What is the minimum and maximum price of pear harvests?', '1.00 3.50'],
  ['kilos by market', '40, Hull 25, York 10'],
  ['Total kilos by month in 2024', '2024-01-01 10, 2024-02-01 20'],
  ['number of harvests per year before 2026', '2024 2, 2025 1'],
  ['how many harvests today', '1'],
  ['how many harvests with kilos between 10 and 20 and price over 2', '1'],
  ['how many harvests where market is not Hull', '2'],
  ['total kilos of plums', '20'],
  ['Top 2 growers by kilos', 'Bo 40, Ana 30'],
  ['total kilos by home town', 'York 40, Leeds 30, 5'],
  ['Which market has the most harvests?', 'Hull 2'],
  ['how many harvests in Hull and York', expect.stringMatching(/Hull 2, York 1/)],
  ['price by crop', expect.stringMatching(/^pear 3.0, /)],
  ['median kilos', '15.0'],
  ['please show me the avrage kilos', '18.75'],
  ['different home towns', 'Leeds, York'],
  ['name of the oldest grower', 'Bo 50'],
  ['growers with at least 2 harvests', 'Ana 2'],

  ['harvest with the lowest price', expect.stringMatching(/plum.*Pear|Pear.*plum/)],
])('%s', async (question, expected) => expect((await ask(question)).rows).toEqual(expected));

test.each([
  'total kilos of organic pears',
  'how many harvests were not picked by Ana last spring',
  'total kilos + 10%',
  'how many harvests with price over 2%',
  'total crop',
  'total age by crop',

  'which year has the fewest harvests',
  'Who wrote Emma?',
])('declines %s, and offers only what it can answer', async (question) => {
  const { turn, result } = await ask(question);
  expect([result?.origin.sql, turn.text]).toEqual([undefined, expect.stringMatching(/^\[cannot\]/)]);
  for (const offer of turn.offers) expect((await ask(offer)).result, offer).toBeDefined();
});

test('a metric that the notes define is not guessed at', async () => {
  knowledge.addNotes([{ kind: 'metric', title: 'yield', text: 'Kilos less waste' }]);
  expect((await ask('total yield')).turn.text).toContain('meaning of its own');
});

test('follow-ups work on the last result, or extend its reading', async () => {
  const first = await ask('total kilos by market');
  const top = await ask('only the top 2', first);
  expect([top.rows, top.turn.text]).toEqual([
    'Hull 25, York 10',
    expect.stringContaining('rows with no market are not ranked'),
  ]);
  expect((await ask('sum those', top)).rows).toBe('35');
  expect((await ask('how many of those', top)).rows).toBe('2');
  expect((await ask('only Hull', first)).rows).toBe('Hull 25');
  expect((await ask('only in 2024', first)).rows).toBe('Hull 20, York 10');
  expect((await ask('now by year', first)).rows).toMatch(/^2024 30, 2025 40/);
});

test('every starter is a whole question, and is answered', async () => {
  const lexicon = await lexiconFor(finder);
  const suggested = starters(lexicon, lexicon.tables);
  expect(suggested).toEqual(Array(4).fill(expect.stringMatching(/^(What|Which|How many) .*\?$/)));
  for (const question of suggested) expect((await ask(question)).result, question).toBeDefined();
});
