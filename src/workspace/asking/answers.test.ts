import { beforeEach, expect, test, vi } from 'vitest';
import { SALES } from '../../../e2e/support/data.ts';
import { fail, say, sql, UNSCOPED_KEY, WORKSPACE } from '../../../e2e/support/fake-anthropic.ts';
import { Stopped } from '../../engine/errors';
import { testWorkspace } from '../workspace.testing';

const { quern, answers, editor, conversations, claude, add, table } = await testWorkspace();
const BY_REGION = 'SELECT region, sum(amount) AS total FROM sales GROUP BY region ORDER BY total DESC';

beforeEach(() => add({ 'sales.csv': SALES }));

test('each request reads all of the one before from cache, also after a file is added', async () => {
  claude.otherwise = (request) => (request.results.length ? say('West leads.') : sql(BY_REGION));
  await answers.ask('Total by region');
  await add({ 'targets.csv': 'year,target\n2026,1000\n' });
  const { usage } = await answers.ask('And against the targets?');

  expect(claude.requests[2].text).toContain('TABLE targets');
  expect(claude.requests[2].text).not.toContain('TABLE sales');
  expect(claude.requests[0].text).toContain(`Today is ${new Date().toLocaleDateString('sv-SE')}`);
  expect(claude.requests[3].raw.match(/"signature"/g)).toHaveLength(3);
  for (const [i, { usage }] of claude.requests.slice(1).entries()) {
    const before = claude.requests[i].usage;
    expect(usage.cache_read_input_tokens).toBe(before.cache_read_input_tokens + before.cache_creation_input_tokens);
  }
  expect(usage.dollars).toBeGreaterThan(0);
});

test('a model with no known price has tokens and no dollars', async () => {
  quern.connect({ ...claude.connection, name: 'claude-unpriced-9' });
  claude.play(say('[cannot] There are no costs here.'));
  expect(await quern.ask('Anything?')).toMatchObject({
    text: 'There are no costs here.',
    sql: null,
    usage: { dollars: null },
  });
});

test('errors go back to the model three times, then the SQL goes to the user', async () => {
  claude.play(
    sql('DELETE FROM sales'),
    sql('SELECT regon FROM sales'),
    sql('SELECT rgn FROM sales'),
    sql('SELECT area FROM sales'),
  );
  expect((await answers.ask('Regions?')).problem.message).toContain('after 3 repairs');
  expect(claude.requests).toHaveLength(4);
  expect(claude.requests[1].results[0]).toMatchObject({
    is_error: true,
    content: expect.stringContaining('would change data'),
  });
  expect(editor.state.getState()).toMatchObject({
    text: 'SELECT area FROM sales',
    error: expect.stringContaining('"area" not found'),
  });

  claude.otherwise = sql('SELECT 1');
  expect((await answers.ask('Go round in circles')).problem.message).toContain('Stopped after 12 steps');
});

test('an edited query is a new result, and the model is told', async () => {
  claude.play(sql(BY_REGION), say('West leads.'), say('Noted.'));
  await answers.ask('Total by region');
  editor.setSql(`${BY_REGION} LIMIT 1`);
  expect((await editor.run()).origin.editedFrom).toBe(table('result_1').id);
  await answers.ask('And of those?');
  expect(claude.requests[2].text).toMatch(/edited the SQL of result_1[^]*LIMIT 1[^]*"result_2"/);
});

test('each failure has its own message, and Retry carries on', async () => {
  const failures = [
    [fail(401, 'authentication_error', 'invalid API key'), 'key was not accepted'],
    [fail(400, 'invalid_request_error', 'Your credit balance is too low'), 'no credit'],
    [
      fail(401, 'authentication_error', 'CORS requests are not allowed for this Organization'),
      'does not allow calls from a browser',
    ],
    [fail(429, 'rate_limit_error', 'Slow down', { 'retry-after': '600' }), 'Try again in 600 s'],
    [fail(529, 'overloaded_error', 'Overloaded'), 'overloaded'],
    [{ text: 'Half an ans', drop: true }, 'connection dropped'],
    [{ text: 'Half an ans', streamError: 'overloaded_error' }, 'overloaded'],
    [{ ...sql("SELECT * FROM sales WHERE region = 'West'"), cutOff: true }, 'cut off'],
  ];
  claude.play(...failures.map(([reply]) => reply), sql(BY_REGION), say('West leads.'), {
    text: 'Some part',
    stop: 'refusal',
  });
  let turn = await answers.ask('Total by region');
  for (const [, message] of failures) {
    expect([turn.problem.message, turn.text]).toEqual([expect.stringContaining(message), '']);
    turn = await answers.retry(turn);
  }
  expect([turn.text, turn.steps.length, conversations.turns.length]).toEqual(['West leads.', 1, 1]);
  expect(claude.requests.at(-1).body.max_tokens).toBeGreaterThan(claude.requests[0].body.max_tokens);
  expect(await answers.ask('Something refused')).toMatchObject({
    text: '',
    problem: { message: expect.stringContaining('declined') },
  });
});

test('in review mode, Double-check waits before it runs its query', async () => {
  claude.play(
    sql(BY_REGION),
    say('West leads.'),
    sql('SELECT 1'),
    sql(`${BY_REGION} LIMIT 9`),
    say('Mine.'),
    say('YES. Fine.'),
  );
  const turn = await answers.ask('Total by region');
  quern.configure({ review: true });
  const review = () => vi.waitUntil(() => answers.state.getState().review, { timeout: 20_000 });

  const declined = answers.doubleCheck(turn).catch((error) => error);
  expect((await review()).sql).toBe('SELECT 1');
  await answers.stop();
  expect([await declined, table('result_2')]).toEqual([expect.any(Stopped), undefined]);

  const checked = answers.doubleCheck(turn);
  (await review()).approve();
  expect((await checked).secondOpinion).toMatchObject({ fits: true, comparison: { same: true } });
});

test('a figure counts as verified only by rows that the model saw', async () => {
  await add({ 'orders.csv': `id,amount\n${Array.from({ length: 400 }, (_, i) => `${i + 1},${i + 11}\n`).join('')}` });
  claude.play(
    sql('SELECT * FROM orders'),
    say('Of 400 orders the first is for 11; 42% of orders, from 317 customers, cost 88 million.'),
  );
  expect((await quern.ask('Tell me')).unverified).toEqual(['42%', '317', '88 million']);
});

test('a key with no workspace is explained, and works once it has one', async () => {
  quern.connect({ ...claude.connection, apiKey: UNSCOPED_KEY });
  expect((await answers.ask('Hello?')).problem).toMatchObject({
    message: expect.stringContaining('workspace ID'),
    remedy: 'settings',
  });
  quern.connect({ ...claude.connection, apiKey: UNSCOPED_KEY, workspaceId: WORKSPACE });
  claude.play(say('Hello.'));
  expect((await answers.ask('Hello?')).text).toBe('Hello.');
});

test('Retry after an empty reply asks the model to continue', async () => {
  claude.play(sql(BY_REGION), {}, say('West leads.'));
  const turn = await answers.ask('Total by region');
  expect(turn.problem.message).toContain('empty reply');
  expect((await answers.retry(turn)).text).toBe('West leads.');
});

test('the cap holds for a Claude model whose price is not known', async () => {
  quern.connect({ ...claude.connection, name: 'claude-unpriced-9' });
  quern.configure({ cap: 0.001 });
  claude.otherwise = say('Yes.');
  await answers.ask('One');
  expect((await answers.ask('Two')).problem.remedy).toBe('cap');
});
