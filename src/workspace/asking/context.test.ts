import { beforeEach, expect, test } from 'vitest';
import { say, sql } from '../../../e2e/support/fake-anthropic.ts';
import { testWorkspace } from '../workspace.testing';

const { quern, add, claude, exports, device } = await testWorkspace();

const NAMED = ['Snake-Eyes', 'Dan Cole', 'New Wave', 'Storm'];
const HEROES = Array.from({ length: 60 }, (_, i) =>
  [
    i + 1,
    NAMED[i] ?? `Hero no${i}`,
    (i % 5) + 1,
    ['New Zealand', 'United States'][i % 2],
    ['blue', 'green', ''][i % 3],
    i % 10 ? 150 + i : -999,
    i === 7 ? 'lots' : i * 2,
  ].join(),
);
beforeEach(() =>
  add({
    'heroes.csv': `id,name,publisher_id,country,eye_colour,height,score\n${HEROES.join('\n')}`,
    'publishers.csv': 'id,name,code\n1,DC Comics,-5\n2,Marvel,b\n3,Image,c\n4,Titan,d\n5,Oni,e\n6,Boom,f\n',
  }),
);

async function told(question, ...replies) {
  claude.play(...replies, say('Done.'));
  await quern.ask(question);
  return JSON.stringify(claude.requests.at(-1).body.messages).replaceAll('\\"', '"').replaceAll('\\"', '"');
}

test('the context gives meanings, medians, placeholders, join coverage and look-up tables', async () => {
  const text = await told('Hello');
  expect(text).toMatch(
    /height \w+ -- measure, averages[^\\]*6 rows hold the placeholders \["-999"\]; median 180 without them/,
  );
  expect(text).toMatch(/100% of these rows match, covering 83% of publishers/);
  expect(text).toMatch(/All rows: .*"Boom"/);
  expect(text).not.toContain('Hero no9');
});

test("a text column's placeholders are flagged, unless it is private", async () => {
  await add({ 'races.csv': 'id,race\n1,-\n2,Elf\n3,Human\n' });
  expect(await told('Hello')).toMatch(/race VARCHAR -- [^\\]*the placeholders \["-"\]/);
  await quern.setPrivate('races', 'race');
  expect(await told('Again')).not.toContain('["-"]');
});

test('a count of rows from the context is verified, in a follow-up too, and an invented one is not', async () => {
  const unverified = async (question, ...replies) => (claude.play(...replies), (await quern.ask(question)).unverified);
  expect(await unverified('How big is it?', say('There are 60 heroes, not 73.'))).toEqual(['73']);
  const green = sql("SELECT count(*) AS n FROM heroes WHERE eye_colour = 'green'");
  expect(await unverified('Green eyes?', green, say('20 of the 60 heroes, or 33%.'))).toEqual([]);
});

test('none of those figures leaves for a private column, or at schema only', async () => {
  for (const column of ['height', 'publisher_id']) await quern.setPrivate('heroes', column);
  expect(await told('Hello', sql('SELECT id, height FROM heroes'))).not.toMatch(/-999|median 180|209|rows match/);
  quern.configure({ privacy: 'schema' });
  expect(await told('Again', sql('SELECT id, score FROM heroes'))).not.toMatch(
    /median|Boom|lots|over_all_rows|measure/,
  );
});

test.each([
  ['Which DC heroes fly?', ['DC Comics']],
  ['heroes with the same eyes', []],
  ['Any new heroes?', []],
  ['heroes taller than 1.5', []],
  ['heroes from the US with green eyes', ['green', 'United States']],
  ['How tall is Strom?', ['Storm']],
  ['heroes from New Zealand', ['New Zealand']],
])('%s matches %j', async (question, values) =>
  expect((await quern.retrieve(question)).values.map(({ value }) => value)).toEqual(values),
);

test('a loose match is a guess, and only a value that names one thing brings its row', async () => {
  const text = await told('Is Storm from Marvel or DC, with green eyes?');
  expect(text).toMatch(/A guess, [\w ]+: "DC" may be publishers.name = "DC Comics"/);
  expect(text.match(/Some rows of \w+ with "\w+"/g)).toEqual(['Some rows of heroes with "Storm"']);
});

test('a sampled result has its NULLs and ranges, and a warning its unread values', async () => {
  claude.play(sql('SELECT eye_colour, score FROM heroes'), say('Scores reach 118.'));
  expect((await quern.ask('Scores?')).unverified).toEqual([]);
  expect(JSON.parse(claude.requests[1].results[0].content)).toMatchObject({
    over_all_rows: { eye_colour: { nulls: 20 }, score: { nulls: 1, min: '0', max: '118' } },
    warnings: [expect.stringContaining('“lots”')],
  });
});

test('a p-value that has lost its digits warns, and its functions go with an exported script', async () => {
  const warningsOf = async (query) => (await quern.run(query)).warnings.join();
  expect(await warningsOf('SELECT round(normal_p_value(9), 4) AS p')).toMatch(/never is/);
  expect(await warningsOf('SELECT 2 * (1 - t_cdf(40, 99)) AS p')).toMatch(/upper limit/);
  expect(await warningsOf('SELECT t_p_value(40, 99) AS p')).toBe('');
  await told('Related?', sql('SELECT corr_p_value(id, height) FROM heroes'));
  await exports.downloadScript();
  expect(await device.downloads.at(-1).file.text()).toMatch(/MACRO corr_p_value[^]*SELECT corr_p_value/);
});
