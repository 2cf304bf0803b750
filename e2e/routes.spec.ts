import { expect, test } from './support/app.ts';
import { SALES } from './support/data.ts';
import { call, say, sql } from './support/fake-anthropic.ts';
import { installBrowserModel } from './support/fake-browser-model.ts';
import { fakeOpenAi, OPENAI_KEY } from './support/fake-openai.ts';

const COMMENTS =
  'id,tier,comment\n1,Enterprise,Far too expensive for us\n2,Enterprise,The parcel came a week late\n3,Basic,Your pricing is silly\n4,Enterprise,\n5,Enterprise,We love it\n';
const SEARCH = "SELECT id FROM comments WHERE tier = 'Enterprise' AND semantic_match(comment, 'pricing', 0.6)";
const textsIn = (request) => JSON.parse(/<context>\n(.*)/.exec(request.text)[1]);

test('a newcomer gets answers with no key, and their own assistant for the rest', async ({ app, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.button('Try sample data').click();
  await app.button('What is the total amount by month?').click();
  await expect(app.editor).toContainText("date_trunc('month', ordered_at)");
  await app.page.getByLabel('Ask a question').pressSequentially('number of orders by seg');
  await app.page.getByRole('option', { name: 'How many orders are there by segment?' }).click();
  await expect(app.lastTurn).toContainText('has the most orders');

  await app.call('setPrivate', 'customers', 'name');
  await app.ask('Why do customers leave?');
  await expect(app.lastTurn).toContainText('“leave”');
  const copied = async (name) =>
    app
      .button(name)
      .click()
      .then(() => app.page.getByText('Copied.').waitFor())
      .then(() => app.page.evaluate(() => navigator.clipboard.readText()));
  await app.menu('None of these', 'Use my own chat assistant');
  const prompt = await copied('Copy the prompt');
  expect(prompt).toMatch(/TABLE customers[^]*My question: Why do customers leave\?/);
  expect(prompt).not.toContain('Ada Alder');
  for (const reply of ['```sql\nSELECT why FROM customers\n```', '{"sql": "SELECT count(*) FROM customers"}']) {
    await app.page.getByLabel('Its reply').fill(reply);
    await app.button('Check and run').click();
    if (reply.includes('why')) await expect.poll(() => copied('Copy the follow-up')).toContain('not found');
  }
  await expect(app.cell(0, 0)).toHaveText('240');
});

test('Test connection explains failures, and a key stays with its address', async ({ app, endpoints }) => {
  const [good, closed, local, gone] = await Promise.all([
    fakeOpenAi('openai'),
    fakeOpenAi('ollama', { cors: false }),
    fakeOpenAi('ollama'),
    fakeOpenAi(),
  ]);
  endpoints.push(...[good, closed, local, gone].map(({ url }) => url));
  gone.close();
  await app.add({ 'sales.csv': SALES });
  await app.button('Connect a model').click();
  await app.button(/^Another provider/).click();
  await app.dialog.getByLabel('Provider').selectOption('Another OpenAI-compatible server');
  const attempt = async (fake, expected, key?) => {
    await app.dialog.getByLabel('Base URL').fill(fake.connection.baseUrl);
    if (key) await app.dialog.getByLabel('API key').fill(key);
    await app.button('Test connection').click();
    await expect(app.dialog).toContainText(expected);
  };
  await attempt(gone, 'Nothing answers');
  await attempt(closed, 'CORS');
  await attempt(good, 'key was not accepted', 'wrong');
  await attempt(good, 'Now choose a model', OPENAI_KEY);
  await app.dialog.getByRole('combobox', { name: 'Model' }).selectOption('small');
  await app.button('Save').click();
  good.play(sql('SELECT sum(amount) FROM sales'), say('Done.'));
  await app.ask('Total?');
  await expect(app.cell(0, 0)).toHaveText('1610.00');
  await expect(app.lastTurn).toContainText('price unknown · 200 tokens in (cache: 80 read');
  await app.button('small').click();
  await app.button(/^Another provider/).click();
  await attempt(local, 'small answered');
  expect([...local.keys]).toEqual([undefined]);
  [good, closed, local].forEach((fake) => fake.close());
});

test("signing in with OpenRouter needs no key, and the browser's own model shows its download", async ({
  app,
  page,
  context,
  endpoints,
}) => {
  const fake = await fakeOpenAi('openrouter');
  endpoints.push('https://openrouter.ai');
  await context.route('https://openrouter.ai/**', async (route) =>
    route.fulfill({
      response: await route.fetch({
        url: route
          .request()
          .url()
          .replace(/^https:\/\/openrouter\.ai(\/api)?/, fake.url),
      }),
    }),
  );
  await page.addInitScript(installBrowserModel, []);
  await app.add({ 'sales.csv': SALES });
  await app.button('Connect a model').click();
  await app.button(/^Sign in with OpenRouter/).click();
  await expect(app.dialog).toContainText('50 a day');
  await app.button('Go to OpenRouter').click();
  await page.getByRole('link', { name: 'Authorize' }).click();
  await expect(page.getByText('Signed in with OpenRouter')).toBeVisible();
  expect(page.url()).not.toContain('code');
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain(OPENAI_KEY);
  fake.play(sql('SELECT sum(amount) FROM sales'), say('Done.'));
  await app.ask('Total?');
  await expect(app.cell(0, 0)).toHaveText('1610.00');
  expect([fake.requests[0].body.model, fake.rejected]).toEqual(['openrouter/free', []]);

  await app.button('openrouter/free').click();
  await app.button(/^This browser’s own model/).click();
  await app.button('Download and use it').click();
  await expect(app.dialog).toContainText('Downloading: 40%');
  await page.evaluate(() => window.fakeModel.finishDownload());
  await expect(app.button('This browser’s model')).toBeVisible();
  await page.goto(`${page.url()}?code=stolen&state=other`);
  await expect(page.getByText('not started in this tab')).toBeVisible();
  await expect(app.button('This browser’s model')).toBeVisible();
  fake.close();
});

test('search by meaning: keywords alone, then the chat model with consent, cached, with unscored rows reported', async ({
  app,
  claude,
}) => {
  await app.add({ 'comments.csv': COMMENTS });
  await app.run(SEARCH.replace("tier = 'Enterprise' AND ", ''));
  await app.button('Do without').click();
  await expect(app.dialog).toContainText(/4 rows.*Estimated cost: \$0\.0/);
  await app.button('Use keywords instead').click();
  await expect(app.result).toContainText('matched by keywords');
  await expect(app.cell(0, 0)).toHaveText('3');
  expect(claude.requests).toEqual([]);

  const rate = (skip) => (request) =>
    say(
      JSON.stringify(
        Object.fromEntries(
          Object.entries(textsIn(request))
            .filter(([, text]) => !text.includes(skip))
            .map(([n, text]) => [n, /expensive|pricing/.test(text) ? 0.9 : 0]),
        ),
      ),
    );
  claude.play({ text: '{', hang: true }, sql(SEARCH), rate('love'), say('One did.'), rate('nothing'));
  await app.run(SEARCH);
  await app.button('Send', app.dialog).click();
  await expect.poll(() => claude.requests.length).toBe(1);
  await app.button('Stop', app.page.locator('.sending')).click();
  await expect(app.result).toContainText('Stopped.');
  await app.send('Which Enterprise customers complained about pricing?');
  await app.button('Send', app.dialog).click();
  await expect(app.lastTurn).toContainText('1 row of comments could not be scored');
  await expect(app.cell(0, 0)).toHaveText('1');

  await app.reload();
  const rest = await app.call(
    'run',
    "WITH c AS (FROM comments) SELECT id FROM c WHERE NOT semantic_match(c.comment, 'pricing') ORDER BY id",
    { sendText: true },
  );
  expect([rest.rows, rest.warnings, textsIn(claude.requests.at(-1))]).toEqual([
    [['2'], ['5']],
    [],
    { 1: 'We love it' },
  ]);
  await app.call('setPrivate', 'comments', 'comment');
  expect(
    (await app.call('run', "SELECT semantic_rank(comment, 'late') FROM comments", { sendText: true })).warnings[0],
  ).toContain('privacy settings');
  expect(claude.requests).toHaveLength(5);
});

test('findings are saved with approval and found later, in a compound answer that summarises in batches', async ({
  app,
  claude,
}) => {
  const long = Array.from({ length: 200 }, (_, i) => `${i},Remark ${i} ${'that goes on and on '.repeat(15)}`);
  await app.add({ 'sales.csv': SALES, 'remarks.csv': `id,remark\n${long.join('\n')}` });
  claude.play(
    sql('SELECT sum(amount) AS total FROM sales'),
    call('save_finding', { text: 'Takings were 1,610.', result: 'result_1' }),
    say('Saved.'),
  );
  await app.ask('Remember the total');
  await expect(app.sidebar).not.toContainText('Findings');
  await app.button('Save it').click();
  await app.button(/^Takings were/, app.sidebar).click();
  await app.dialog.getByLabel('What did you find?').fill('Spring takings were 1,610.');
  await app.button('Save').click();
  await app.reload();

  await app.menu('Conversation', 'Start a new conversation');
  const calls = [
    call('search_findings', { topic: 'spring' }),
    sql('SELECT count(*) FROM remarks'),
    call('summarise_column', { table: 'remarks', column: 'remark' }),
  ];
  claude.play(
    { calls: calls.flatMap((one) => one.calls) },
    say('Part A'),
    say('Part B'),
    say('Part C'),
    say('All of it'),
    say('It was 1,610 [finding 1]; 200 remarks ramble.'),
  );
  await app.send('How does this compare, and what do people say?');
  await expect(app.dialog).toContainText('200 rows');
  await app.button('Send', app.dialog).click();
  await expect(app.button(/^Finding 1, \d{4}-/)).toBeVisible();
  await expect(app.lastTurn.locator('mark')).toHaveCount(0);
  expect(textsIn(claude.requests.at(-2))).toEqual(['Part A', 'Part B', 'Part C']);
  expect(claude.requests.at(-1).results.map(({ content }) => content)).toEqual([
    expect.stringContaining('Spring takings'),
    expect.stringContaining('200'),
    expect.stringContaining('All of it'),
  ]);
  await app.lastTurn.getByText('3 steps').click();
  await expect(app.lastTurn).toContainText('Summarised 200 rows of remarks.remark');
  await app.menu(/^Actions for Spring/, 'Delete');
  await app.button('Delete', app.dialog).click();
  await expect(app.sidebar).not.toContainText('Findings');
});
