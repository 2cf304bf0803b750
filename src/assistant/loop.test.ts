import { expect, test } from 'vitest';
import { SALES } from '../../e2e/support/data.ts';
import { call, say, sql } from '../../e2e/support/fake-anthropic.ts';
import { testAssistant } from './assistant.testing';

const { claude, add, document, ask } = await testAssistant();

test('a long conversation is trimmed rarely, within the rules', async () => {
  await add('sales.csv', SALES);
  const words = Array.from({ length: 150 }, (_, i) => `word${i}`).join(' ');
  claude.otherwise = (request) => (request.results.length ? say(words) : sql('FROM sales'));
  for (let i = 0; i < 25; i++) expect((await ask(`Question ${i}`, { contextTokens: 10_000 })).status).toBe('done');
  const lengths = claude.requests.map((request) => request.body.messages.length);
  const trims = lengths.filter((length, i) => length < lengths[i - 1]).length;
  expect(trims).toBeGreaterThan(0);
  expect(trims).toBeLessThan(10);
  expect(claude.requests.every((request) => request.raw.includes('TABLE sales'))).toBe(true);
  expect(claude.requests.at(-1).raw).not.toContain('Question 0');
});

test('a schema too large to send is ranked and searchable, and the prefix stays cached', async () => {
  const filler = Array.from({ length: 1500 }, (_, i) => `CREATE TABLE filler${i} (alpha INT, beta INT, gamma INT);`);
  await document('all.sql', filler.join('\n'));
  await document(
    'zoo.sql',
    'CREATE TABLE keeper (id INT, name TEXT); CREATE TABLE giraffe (keeper INT REFERENCES keeper (id), height REAL);',
  );
  await document('port.sql', 'CREATE TABLE harbour (depth REAL);');
  claude.play(
    call('search_tables', { topic: 'harbours' }),
    call('describe_tables', { names: ['harbour'] }),
    sql('SELECT max(height) FROM giraffe'),
    say('Run it there.'),
    say('Yes.'),
  );
  await ask('Tallest giraffe?');
  expect(claude.requests[0].text.match(/^TABLE \w+/gm)).toEqual(['TABLE giraffe', 'TABLE keeper']);
  expect(claude.requests[1].results[0].content).toBe('harbour (depth)');
  expect(claude.requests[3].results[0].content).toContain('not run');
  await ask('Deepest harbour?');
  expect(claude.requests[4].text).not.toContain('TABLE');
  expect(claude.requests[4].usage.cache_creation_input_tokens).toBeLessThan(200);
});

test('the question brings its matching values, rows and passages, and warnings go back', async () => {
  await add('sales.csv', SALES);
  await document(
    'guide.md',
    ['Churn', 'Holidays', 'Parking', 'Quota', 'Lunch']
      .map((topic) => `# ${topic}\nAll about ${topic.toLowerCase()}.`)
      .join('\n'),
  );
  claude.play(sql("SELECT sum(amount) FROM sales WHERE region = 'Nroth'"), say('Nothing.'));
  await ask('Did nroth meet its quota?');
  expect(claude.requests[0].text).toMatch(/"nroth" may be sales.region = "North"/);
  expect(claude.requests[0].text.match(/\[note \d\].*/g)).toEqual(['[note 4] document of "Quota": "All about quota."']);
  expect(JSON.parse(claude.requests[1].results[0].content).warnings[0]).toContain('nearest values are “North”');
});
