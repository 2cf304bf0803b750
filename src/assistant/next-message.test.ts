import { expect, onTestFinished, test } from 'vitest';
import { say, sql } from '../../e2e/support/fake-anthropic.ts';
import { fakeOpenAi } from '../../e2e/support/fake-openai.ts';
import { testAssistant } from './assistant.testing';

const { catalog, claude, add, ask, rows } = await testAssistant();
const TOTAL = 'SELECT sum("Net Amount") FROM sales';
const block = (query) => `\`\`\`sql\n${query}\n\`\`\``;
const figureOf = async ({ steps }) => (await rows(catalog.get(steps.at(-1).resultId)))[0][0];

async function askSmall(...replies) {
  await add('sales.csv', 'Region,Net Amount\nNorth,5\nSouth,7');
  const fake = await fakeOpenAi('ollama');
  onTestFinished(fake.close);
  fake.play(...replies);
  return { fake, turn: await ask('Total?', { ...fake.connection, contextTokens: 4096 }) };
}

test('a small model’s first query is run, with its names mended, and it is not asked for a caption', async () => {
  const { turn, fake } = await askSmall(
    say(`${block('SELECT sum(net_amount) FROM sales')}\nOr else:\n${block('SELECT 1')}`),
  );
  expect([turn.status, await figureOf(turn), fake.requests.length]).toEqual(['done', '12', 1]);
  expect(turn.text).toContain('small model');
  expect(fake.requests[0].raw.length / 4).toBeLessThan(2000);
});

test('a query in text is run on the Anthropic route too, and a failure goes back as text', async () => {
  await add('sales.csv', 'Region,Net Amount\nNorth,5\nSouth,7');
  claude.play(say(block('SELECT sum(gross) FROM sales')), say(block(TOTAL)));
  expect(await figureOf(await ask('Total?', { contextTokens: 8192 }))).toBe('12');
  expect(claude.requests[1].raw).not.toContain('tool_result');
  expect(claude.requests[1].raw).toContain('The query failed');
});

test('a caption that rambles is cut at a sentence', async () => {
  const { turn } = await askSmall(sql(TOTAL), say('The total is 12.\n\nLet me also tell you about databases.'));
  expect(turn.text).toBe('The total is 12.');
});

test.each([
  ['an answer with no query', [say('It is true.')], /without a query/],
  ['the same failed query again', [say(block('SELECT nope')), say(block('SELECT nope'))], /repeating itself/],
  ['words that go round', [say('Let me think about that. '.repeat(60))], /repeating itself/],
])('%s ends in a clear message', async (_, replies, message) => {
  const { turn } = await askSmall(...replies);
  expect([turn.status, turn.text, turn.problem.message]).toEqual(['failed', '', expect.stringMatching(message)]);
});
