import { expect, onTestFinished, test } from 'vitest';
import { SALES } from '../../e2e/support/data.ts';
import { call, fail, say, sql } from '../../e2e/support/fake-anthropic.ts';
import { fakeOpenAi } from '../../e2e/support/fake-openai.ts';
import { connect } from '../models/model';
import { isSafetyVerdict, knownQuirks } from '../models/openai/quirks';
import { PROVIDERS } from '../models/providers';
import { sqlIn } from '../models/replies';
import { testAssistant } from './assistant.testing';
import { TOOLS } from './tools';

const { catalog, claude, add, ask, rows } = await testAssistant();
const TOTAL = 'SELECT sum(amount) FROM sales';

async function start(flavour) {
  await add('sales.csv', SALES);
  const fake = await fakeOpenAi(flavour);
  onTestFinished(fake.close);
  return fake;
}
const answersOf = (turn) =>
  Promise.all(
    turn.steps.filter((step) => step.resultId).map(async (step) => (await rows(catalog.get(step.resultId)))[0][0]),
  );

test.each(['openai', 'astra', 'proxy', 'groq', 'gemini', 'openrouter', 'ollama'])(
  '%s makes parallel calls, and learns each quirk once',
  async (flavour) => {
    const fake = await start(flavour);
    fake.play(
      { calls: [...sql(TOTAL).calls, ...sql('SELECT count(*) FROM sales').calls] },
      say(flavour === 'ollama' ? '<think>Hm.</think>Done.' : 'Done.'),
      sql(TOTAL),
      say('Again.'),
    );
    const turn = await ask('Total and count?', fake.connection);
    expect([turn.problem, turn.text, await answersOf(turn)]).toEqual([undefined, 'Done.', ['1610.00', '4']]);
    const rejections = fake.rejected.length;
    expect((await ask('Again?', fake.connection)).text).toBe('Again.');
    expect(fake.rejected).toHaveLength(rejections);
    claude.play(say('Carried over.'));
    expect((await ask('And with Claude?')).text).toBe('Carried over.');
  },
);

test('the Responses API keeps reasoning on, and a server without it is said to have switched it off', async () => {
  const [fake, proxy] = [await start('openai'), await fakeOpenAi('proxy')];
  onTestFinished(proxy.close);
  claude.play(sql(TOTAL), say('Done.'));
  await ask('Total?');
  fake.play(
    sql(TOTAL),
    say('Done.'),
    { text: 'Ha', streamError: true },
    { text: 'Ha', drop: true },
    { ...sql(TOTAL), cutOff: true },
  );
  await ask('Again?', fake.connection);
  expect(fake.requests[1].body).toMatchObject({
    store: false,
    input: expect.arrayContaining([expect.objectContaining({ type: 'reasoning' })]),
  });
  for (const cause of [/no credit/, /dropped/, /cut off/])
    expect((await ask('More?', fake.connection)).problem.message).toMatch(cause);
  const notices = [];
  const model = await connect(proxy.connection);
  await model.send({ system: 'x', tools: [TOOLS[0].spec], messages: [] }, { onNotice: (text) => notices.push(text) });
  expect(notices).toEqual([expect.stringContaining('reasoning off')]);
});

test("Gemini takes another model's history", async () => {
  const fake = await start('gemini');
  claude.play(sql(TOTAL), say('Done.'));
  await ask('Total?');
  expect((await ask('And now?', fake.connection)).text).toBe('Hi');
});

test('a model without tools writes SQL in text, and repairs it', async () => {
  const fake = await start('toolless');
  fake.play(
    say('Sure:\n```sql\nSELECT sum(amt) FROM sales\n```'),
    say(`<sql>${TOTAL}</sql>`),
    say(`It is 1610, by \`${TOTAL}\`.`),
  );
  const turn = await ask('Total?', fake.connection);
  expect([turn.status, turn.text, await answersOf(turn)]).toEqual([
    'done',
    expect.stringContaining('1610'),
    ['1610.00'],
  ]);
  expect(fake.requests[1].body.messages.at(-1).content).toContain('"amt" not found');
});

test('a malformed call is tried again, and never switches tools off', async () => {
  const fake = await start('groq');
  const malformed = fail(400, 'tool_use_failed', 'Failed to call a function.');
  fake.play(malformed, sql(TOTAL), say('Done.'), malformed, malformed);
  expect(await answersOf(await ask('Total?', fake.connection))).toEqual(['1610.00']);
  expect((await ask('Again?', fake.connection)).problem.message).toContain('tool call');
  // One of these is refused for its nulls.
  expect(fake.requests.map(({ body }) => body.tools.length > 0)).toEqual(Array(6).fill(true));
});

test("Groq's free plan gets requests that fit its minute, two at a time", async () => {
  const fake = await start('groq-free');
  fake.play(sql(TOTAL), say('Done.'));
  expect(await answersOf(await ask('Total?', fake.connection))).toEqual(['1610.00']);
  expect(fake.requests.reduce((sum, { raw, body }) => sum + raw.length / 4 + body.max_tokens, 0)).toBeLessThan(8000);
});

test("Groq's nulls are allowed by the schema, and read as fields left out", async () => {
  const fake = await start('groq');
  const grouped = 'SELECT region, sum(amount) AS total FROM sales GROUP BY 1';
  fake.play(call('run_sql', { sql: grouped, chart: { kind: 'line', x: 'region', y: ['total'] } }), say('Done.'));
  const turn = await ask('Draw it', fake.connection);
  expect(fake.rejected).toEqual([expect.stringContaining('`/chart/series`: expected string, but got null')]);
  expect(catalog.get(turn.steps[0].resultId).chart).toEqual({ kind: 'line', x: 'region', y: ['total'] });
  expect(knownQuirks({ ...fake.connection, baseUrl: 'https://api.groq.com/openai/v1' }).writesNulls).toBe(true);
});

test("OpenAI's request that is too large for a minute is made smaller, on the Responses API too", async () => {
  const fake = await start('openai-tier');
  fake.play(sql(TOTAL), say('Done.'));
  expect(await answersOf(await ask('Total?', fake.connection))).toEqual(['1610.00']);
  expect(fake.requests.map(({ body }) => body.max_output_tokens)).toEqual([2400, 2400]);
});

test("Gemini's quota of nothing is not something to wait for", async () => {
  const { problem } = await ask('Total?', (await start('gemini-free')).connection);
  expect(problem).toMatchObject({ message: expect.stringContaining('waiting will not help'), remedy: 'settings' });
});

test("OpenRouter's router is asked again when it picks a safety classifier, but not for ever", async () => {
  const fake = await start('openrouter');
  const model = await connect({ ...fake.connection, name: 'openrouter/free' });
  const send = () => model.send({ system: 'x', tools: [], messages: [{ role: 'user', texts: [{ text: 'x' }] }] }, {});
  fake.classifierPicks = 2;
  expect((await send()).text).toBe('Hi');
  fake.classifierPicks = 9;
  await expect(send()).rejects.toThrow(/safety classifier.*choose one model/);
  expect(fake.requests).toHaveLength(6);
  const verdicts = ['unsafe\nS1,S6', 'User Safety: unsafe\nSafety Categories: PII', 'Safety: Safe\nCategories: None'];
  expect([...verdicts, 'Not safe.', 'Safe roads are the main theme.'].filter(isSafetyVerdict)).toEqual(verdicts);
});

async function startOllama() {
  const fake = await start('ollama');
  const ollama = PROVIDERS.find(({ label }) => label === 'Ollama');
  const { baseUrl } = ollama;
  // Quern knows a provider by its address.
  ollama.baseUrl = fake.connection.baseUrl.replace('127.0.0.1', 'localhost');
  onTestFinished(() => void (ollama.baseUrl = baseUrl));
  return fake;
}

test("Ollama's thinking has room, and its sampling is set", async () => {
  const fake = await startOllama();
  fake.play(sql(TOTAL), say('Hi'));
  expect((await ask('Hello?', fake.connection)).text).toBe('Hi');
  const sampling = { temperature: 0.6, top_p: 0.95 };
  expect(fake.requests[0].body).toMatchObject(sampling);
  expect(knownQuirks({ ...fake.connection, baseUrl: 'http://study.local:11434/v1' }).sampling).toEqual(sampling);
});

test("Ollama gets this question's thinking back with the results, while that fits its window", async () => {
  const fake = await startOllama();
  for (const thoughts of ['A sum will do.', 'The same again.', 'Hm. '.repeat(4000)]) {
    fake.play({ ...sql(TOTAL), thoughts }, say('Done.'));
    expect((await ask('Total?', fake.connection)).text).toBe('Done.');
  }
  const sentBack = fake.requests.map(({ body }) => body.messages.flatMap(({ reasoning }) => reasoning ?? []));
  expect(sentBack).toEqual([[], ['A sum will do.'], [], ['The same again.'], [], []]);
});

test('Ollama with no model says how to get one', async () => {
  const model = await connect((await start('ollama-empty')).connection);
  await expect(model.list()).rejects.toThrow(/no model yet.*ollama pull/);
});

test.each([
  [{ text: 'Ha', streamError: true }, /no credit/],
  [{ text: 'Ha', drop: true }, /dropped/],
  [{ ...sql(TOTAL), cutOff: true }, /cut off/],
  [fail(429, 'credit_balance_exhausted', 'You have no funds'), /no credit/],
  [fail(400, 'invalid', 'The upstream cause'), /The upstream cause/],
  [fail(429, 'insufficient_quota', 'You exceeded your quota'), /no credit/],
  [fail(404, 404, 'No endpoints found matching your data policy (Free model training)'), /privacy settings/],
  [fail(404, 404, 'No endpoints available matching your guardrail restrictions and data policy'), /privacy settings/],
  [fail(404, 404, 'No endpoints that support tool use fit your data policy'), /privacy settings/],
  [fail(403, 403, 'Your chosen model requires moderation and your input was flagged'), /moderation.*Reword/],
  [fail(403, 403, 'Request blocked: prompt injection patterns detected'), /guardrail.*Reword/],
  [fail(403, 403, 'This model is not available in your region'), /not allowed/],
  [fail(429, 429, 'Quota exceeded for metric: requests, limit: 10'), /rate limit/],
])('a failure is named: %j', async (reply, message) => {
  const fake = await start('openrouter');
  fake.play(reply);
  const turn = await ask('Total?', fake.connection);
  expect([turn.problem.message, turn.steps]).toEqual([expect.stringMatching(message), []]);
});

test.each([
  'Here:\n```sql\nSELECT 1\n```\nBetter:\n```SQL\nSELECT a\nFROM t\n```\nIt selects from t.',
  '```\nSELECT a\nFROM t\n```',
  '<sql>SELECT a\nFROM t</sql>',
  '```json\n{"explanation": "x", "result": {"sql_query": "SELECT a\\nFROM t"}}\n```',
  'With pleasure! Select the text below.\n\nSELECT a\nFROM t\n\nThis query lists them.',
  'Try this: SELECT a\nFROM t; it lists them.',
  'SELECT a\nFROM t\nThis will list them all.',
])('finds the SQL in %j', (reply) => expect(sqlIn(reply)).toBe('SELECT a\nFROM t'));

test('prose is not SQL, and SQL is not cut short', () => {
  expect(sqlIn('With this data I cannot tell. Select another file from your disk.')).toBeUndefined();
  for (const whole of [
    "select a from t where b = 'x;y'",
    'with x as (\n  select 1\n)\n\nselect *\nfrom x\norder by a desc',
    'SELECT a\nFROM t\nWHERE b is not null and c like d',
  ])
    expect(sqlIn(whole)).toBe(whole);
});
