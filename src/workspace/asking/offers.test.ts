import { beforeEach, expect, test } from 'vitest';
import { testWorkspace } from '../workspace.testing';

const { quern, answers, conversations, lessons, notes, suggestions, claude, add } = await testWorkspace();

const NATIONS = `Country name,Zone,Ladder score,Generosity,Cost of living,pH,Motto<gx:category>
Chad,South,4.4,0.3,40,6.5,Unity
Peru,South,5.8,0.1,45,7.1,Union
Finland,North,7.8,0.25,75,6.9,Unity
Iceland,North,7.5,0.05,90,7.4,Law
United States,North,6.9,0.15,72,,Law`;
const SALES = `Order Date,Product,Quantity Ordered,Price Each,Shop
2025-01-05,Mug,2,5,Leeds
2025-01-09,Cap,1,20,York
2025-02-02,Mug,4,5,Leeds
2025-02-11,Cap,3,20,Leeds`;

const cells = ({ rows }) => rows.map((row) => row.join(' ')).join(', ');
const fresh = async (question) => {
  await quern.newConversation();
  return quern.ask(question);
};

beforeEach(() => quern.connect(null));

test.each([
  ['Countries with a Generosity score above 0.2', 'Chad, Finland'],
  ['The generosity levels of the 2 countries with the highest ladder score', 'Finland 0.25 7.8, Iceland 0.05 7.5'],
  ['the 2 highest costs of living', '90, 75'],
  ['average generosity of the 2 countries with the lowest cost of living', '0.2'],
  ['how many countries have ladder score above 5, generosity below 0.2 and pH over 7', '2'],
  ['which zone has the most countries', 'North 3'],
  ['how many countries have no pH', '1'],
  ['how many different mottos are there', '3'],
  ['what is the ladder score of Peru?', 'Peru 5.8'],
])('%s', async (question, expected) => {
  await add({ 'nations.csv': NATIONS });
  expect(cells(await quern.ask(question))).toBe(expected);
});

test.each([
  ['Is Chad the country with the highest cost of living?', /^No\. .* is Iceland\.$/],
  ['Is Iceland the country with the highest cost of living?', /^Yes\. /],
  ['Is there any country with a ladder score above 7.6?', /^Yes\. There is 1 nation where ladder score is over 7.6\.$/],
  ['Are there no countries in the South?', /^No\. There are 2 nations/],
  ['Do all countries have a generosity above 0.1?', /^No\. Of the 5 nations, 3 match/],
  ['Does Finland have a higher ladder score than Peru?', /^Yes\. .* is 7.8, and .* is 5.8\.$/],
  ['Do all countries with a ladder score over 9 have a pH over 7?', /^The data cannot say\. There are no nations/],
])('%s is answered with yes or no, and then the evidence', async (question, expected) => {
  await add({ 'nations.csv': NATIONS });
  expect((await quern.ask(question)).text).toMatch(expected);
});

test('revenue is quantity times price, whatever they are called, and the answer says so', async () => {
  await add({ 'export.csv': SALES });
  expect(await quern.ask('Total revenue')).toMatchObject({
    rows: [['110']],
    text: expect.stringContaining('revenue is Quantity Ordered times Price Each'),
  });
});

test('words that cannot be placed give offers with no figure, which name them and stand alone', async () => {
  await add({ 'export.csv': SALES });
  const answer = await quern.ask('total revenue of organic mugs');
  expect(answer).toMatchObject({ sql: null, rows: [], text: expect.not.stringMatching(/\d/) });
  expect(answer.suggestions.length).toBeLessThanOrEqual(3);
  expect(answer.suggestions[0]).toBe('What is the total revenue where product is Mug?');
  expect(conversations.turns[0].guessed[0]).toEqual({ leftOut: ['organic'], lessons: [] });
  for (const offer of answer.suggestions) expect((await fresh(offer)).sql, offer).not.toBeNull();
});

test.each([
  'revenue by category',
  'average price of blue things',
  'how many refunds were there',
  'revenue in the EU',
  'is revenue good',
  'how much revenue came in during February',
  'most common product in the top 2',
  'which products went over revenue',
  'which shop is the friendliest',
])('%s gets no answer', async (question) => {
  await add({ 'export.csv': SALES });
  expect((await quern.ask(question)).sql).toBeNull();
});

test('a question about something else is declined in one sentence', async () => {
  await add({ 'export.csv': SALES });
  const turn = await answers.ask('Who painted Emma?');
  expect([turn.text, turn.choices]).toEqual([
    '[cannot] I do not know what “painted Emma” means in this data.',
    undefined,
  ]);
});

test('choosing an offer teaches its word, which can be undone, and never asks a model', async () => {
  await add({ 'export.csv': SALES });
  const offering = await answers.ask('revenue by outlet');
  quern.connect(claude.connection);
  const chosen = await answers.choose(offering, 'What is the total revenue by shop?');
  expect([chosen.learnt, claude.requests]).toEqual([
    [{ noteId: notes.on('export')[0].id, word: 'outlet', meaning: 'Shop' }],
    [],
  ]);
  quern.connect(null);
  expect(cells(await fresh('which outlet has the most orders'))).toBe('Leeds 3');
  lessons.forget(chosen.learnt[0]);
  expect((await fresh('which outlet has the most orders')).sql).toBeNull();
});

test('an offer never quotes a private value, since a chosen question is sent as typed', async () => {
  await add({ 'export.csv': SALES });
  await quern.setPrivate('export', 'Shop');
  const typed = await suggestions.completions('revenue in Lee');
  const { suggestions: offers } = await quern.ask('organic revenue in Leds');
  expect([...offers, ...typed.questions].join()).not.toContain('Leeds');
});

test.each([
  ['revenue by pro', 'What is the total revenue by product?'],
  ['how many orders in Yo', 'How many rows are there where shop is York?'],
  ['average price each where shop is ', 'What is the average price each where shop is Leeds?'],
  ['total quantity ordered ', 'What is the total quantity ordered by month?'],
])('“%s” is completed with questions that are answered', async (typed, expected) => {
  await add({ 'export.csv': SALES });
  const { questions } = await suggestions.completions(typed);
  expect(questions).toContain(expected);
  for (const question of questions) expect((await fresh(question)).sql, question).not.toBeNull();
});

test('a word that Quern does not know is marked once it is finished', async () => {
  await add({ 'export.csv': SALES });
  expect((await suggestions.completions('revenue of organic')).unknown).toEqual([]);
  expect((await suggestions.completions("York's organic mugs")).unknown).toEqual([[7, 14]]);
});
