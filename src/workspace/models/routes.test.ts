import { expect, onTestFinished, test, vi } from 'vitest';
import { SALES } from '../../../e2e/support/data.ts';
import { say, sql } from '../../../e2e/support/fake-anthropic.ts';
import { installBrowserModel } from '../../../e2e/support/fake-browser-model.ts';
import { fakeOpenAi } from '../../../e2e/support/fake-openai.ts';
import { testWorkspace } from '../workspace.testing';
import { summaryOf } from './model-requests';

const { quern, add, claude, device, answers, ownAssistant, requests, conversations } = await testWorkspace();
const TOTAL = 'SELECT sum(amount) FROM sales';

test("the browser's own model downloads, answers within a schema, repairs, and sends nothing", async () => {
  const query = (text) => ({ can_answer: true, sql_or_reason: text });
  const fake = installBrowserModel([
    query('SELECT amt FROM sales'),
    query(TOTAL),
    { reply: 'It is 1,610.' },
    { can_answer: false, sql_or_reason: 'No costs.' },
    { answer: 'Not what the schema allows.' },
  ]);
  onTestFinished(() => void delete globalThis.LanguageModel);
  await add({ 'sales.csv': SALES });
  const progress = [];
  const chosen = device.connections.chooseBrowserModel(
    (fraction) => progress.push(fraction),
    new AbortController().signal,
  );
  await vi.waitFor(() => fake.finishDownload());
  await chosen;
  expect(await quern.ask('Total?')).toMatchObject({
    text: 'It is 1,610.',
    rows: [['1610.00']],
    repairs: 1,
    unverified: [],
  });
  expect(conversations.turns[0].notices).toEqual([expect.stringContaining('only writes SQL')]);
  expect(await quern.ask('Costs?')).toMatchObject({ text: 'No costs.', sql: null });
  expect((await quern.ask('Reps?')).error).toMatch(/form that Quern needs. Try again/);
  expect((await quern.ask('Какова сумма?')).error).toMatch(/does not support the language.*Ask in English/);
  expect((await quern.ask('x '.repeat(20_000))).error).toMatch(/too long/);
  fake.state = 'downloadable';
  expect((await quern.ask('Again?')).error).toMatch(/removed/);
  expect([progress, fake.live, await requests.sent(), claude.requests]).toEqual([[0.4], 0, [], []]);
});

test('my own assistant stays the route for follow-ups, and for every question once it is the choice', async () => {
  await add({ 'sales.csv': SALES });
  quern.connect(null);
  ownAssistant.start(await answers.ask('Why do people buy?'));
  await ownAssistant.takeReply(conversations.turns[0], 'SELECT * FROM sales');
  const next = await answers.ask('total amount');
  expect(next.waiting).toEqual({ kind: 'relay' });
  expect((await ownAssistant.prompt(next)).text).toMatch(/Why do people buy[^]*result_1[^]*My question: total amount/);
  expect((await answers.reread(next)).by).toBe('builtin');
  expect((await answers.ask('total amount')).by).toBe('builtin');
  device.connections.chooseOwnAssistant();
  quern.newConversation();
  const turn = await answers.ask('total amount');
  await ownAssistant.copy(turn, await ownAssistant.prompt(turn));
  expect(await summaryOf(await requests.sent())).toMatchObject({
    tables: [{ name: 'sales' }],
    other: ['total amount'],
  });
});

test.each(['claude', 'groq', 'openai'])('what was sent to %s is listed plainly, and once', async (provider) => {
  const fake = provider === 'claude' ? claude : await fakeOpenAi(provider);
  if (fake !== claude) onTestFinished(fake.close);
  quern.connect({ ...fake.connection, contextTokens: 100_000 });
  await add({ 'sales.csv': SALES.replace('region', 'Sales Region') });
  await quern.setPrivate('sales', 'rep');
  fake.play(sql('SELECT "Sales Region", sum(amount) AS total FROM sales GROUP BY 1 ORDER BY 1'), say('West leads.'));
  await quern.ask('Is north behind?');
  const { tables, results, values, other } = await summaryOf(await requests.sent());
  expect(tables).toMatchObject([
    {
      name: 'sales',
      columns: [
        { name: 'Sales Region' },
        { name: 'rep', about: expect.stringMatching(/^private/) },
        { name: 'amount' },
      ],
    },
  ]);
  expect(tables[0].rows[0]).toEqual(['West', '<private>', '1200.50']);
  expect(results).toMatchObject([
    { name: 'result_1', columns: ['Sales Region', 'total'], rows: expect.arrayContaining([['North', '10.00']]) },
  ]);
  expect([values, other]).toEqual([[expect.stringContaining('North')], ['Is north behind?']]);
});

test.each(['Today is 3 days late, so who is behind?', 'Please correct it: who is behind?', 'TABLE sales, 9 rows'])(
  'a question is listed whatever it starts with: %s',
  async (question) => {
    await add({ 'sales.csv': SALES });
    claude.play(say('Nobody.'));
    await quern.ask(question);
    expect((await summaryOf(await requests.sent())).other).toEqual([question]);
  },
);
