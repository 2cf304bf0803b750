import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { faultOf } from '../../e2e/support/anthropic-rules.ts';
import { fakeAnthropic, say } from '../../e2e/support/fake-anthropic.ts';
import { AnthropicModel } from './anthropic';
import { addUsage, priced } from './prices';

const fake = await fakeAnthropic();
afterAll(fake.close);
const model = new AnthropicModel(fake.connection);
const user = (text) => ({ role: 'user', texts: [{ text }] });
const send = (messages, system = 'Be brief.') => model.send({ system, tools: [], messages }, {});

test('thinking replays only under the history that it was signed for', async () => {
  fake.otherwise = say('Yes.');
  const reply = await send([user('One')]);
  expect((await send([user('One'), reply, user('Two')])).text).toBe('Yes.');
  const bound = { detail: expect.stringContaining('bound to a different conversation') };
  await expect(send([user('Edited'), reply, user('Two')])).rejects.toMatchObject(bound);
  await expect(send([user('One'), reply, user('Two')], 'Other system')).rejects.toMatchObject(bound);
  expect((await send([user('Edited'), { ...reply, original: undefined }, user('Two')])).text).toBe('Yes.');
});

test.each([
  { temperature: 1 },
  { tool_choice: { type: 'any' } },
  { thinking: { type: 'enabled', budget_tokens: 2000 } },
  {
    messages: [
      { role: 'user', content: 'Hi' },
      { role: 'assistant', content: 'Prefill' },
    ],
  },
  { messages: [{ role: 'user', content: [{ type: 'text', text: '' }] }] },
  { messages: [{ role: 'user', content: [{ type: 'tool_result', tool_use_id: 'x', content: 'y' }] }] },
])('the fake rejects %j, as the API does', (change) => {
  const body = { model: 'claude-sonnet-5-5', max_tokens: 10, messages: [{ role: 'user', content: 'Hi' }] };
  expect(faultOf(body)).toBeUndefined();
  expect(faultOf({ ...body, ...change })).toBeTypeOf('string');
});

test('prices follow the table, and an unknown one is never zero', () => {
  const tokens = { input: 1000, output: 1000, cacheRead: 100_000, cacheWrite: 2000 };
  expect(priced('claude-sonnet-5-5', tokens).dollars).toBeCloseTo(0.027, 9);
  expect(priced('claude-haiku-5-5', tokens).dollars).toBeCloseTo(0.00925, 9);
  expect(addUsage(priced('claude-sonnet-5-5', tokens), priced('other', tokens))).toMatchObject({
    input: 2000,
    dollars: null,
  });
});

test('every model that the SDK lists has a price', () => {
  const types = readFileSync('node_modules/@anthropic-ai/sdk/resources/messages/messages.d.ts', 'utf8');
  const names = /export type Model = .*/.exec(types)[0].match(/claude-[\w-]+/g);
  expect(names.length).toBeGreaterThan(10);
  expect(names.filter((name) => !priced(name, { input: 1, output: 1, cacheRead: 0, cacheWrite: 0 }).dollars)).toEqual(
    [],
  );
});
