// Asks a real language model, on llama.cpp's server, a folder's questions through the built app. See docs/models.md.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import './build.mjs';
import { addFiles, call, startApp } from './browser.mjs';
import { fitsKey } from './eval/answer-key.mjs';
import { startLlama, WINDOW } from './live/llama-server.mjs';

/** @import { Page } from '@playwright/test' */
/** @typedef {{ file: string, question: string, rows?: unknown[][], alternatives?: { rows?: unknown[][] }[] }} Item */
/** @typedef {{ sql?: string | null, rows?: unknown[][], error?: string | null, text?: string }} Answer */

const ALL_ROWS = { maxRows: 10_000 };
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    model: { type: 'string', default: 'HuggingFaceTB/SmolLM2-1.7B-Instruct' },
    questions: { type: 'string', default: '100' },
    offset: { type: 'string', default: '0' },
    routes: { type: 'string', default: 'bare,openai,anthropic' },
    verbose: { type: 'boolean' },
  },
});
if (positionals.length !== 1) {
  console.error(
    'Usage: npm run live -- FOLDER [--model NAME|FILE.gguf] [--questions N] [--offset N] [--routes bare,openai,anthropic] [--verbose]',
  );
  process.exit(2);
}
const folder = resolve(process.env.INIT_CWD ?? '.', positionals[0]);
/** @type {Item[]} */
const keyed = JSON.parse(readFileSync(resolve(folder, 'questions.json'), 'utf8')).filter(
  (/** @type {Item} */ { rows }) => rows,
);
const count = Math.min(keyed.length, Number(flags.questions));
const items = Array.from(
  { length: count },
  (_, i) => keyed[(Math.floor((i * keyed.length) / count) + Number(flags.offset)) % keyed.length],
);

const llama = await startLlama(flags.model);

/**
 * The yardstick: names and types, the question, and one try.
 * @param {Page} page
 * @param {string} question
 * @returns {Promise<Answer>}
 */
async function askBare(page, question) {
  const schema = (await call(page, 'tables', { maxRows: 0 })).map(
    ({ name, columns }) =>
      `CREATE TABLE ${name} (${columns.map((column) => `"${column.name}" ${column.type}`).join(', ')});`,
  );
  const content = `${schema.join('\n')}\n\nWrite one DuckDB SELECT query that answers this question, in a \`\`\`sql block: ${question}`;
  const response = await fetch(`${llama.url}/v1/chat/completions`, {
    method: 'POST',
    body: JSON.stringify({ messages: [{ role: 'user', content }], max_tokens: 200, stop: ['\n```\n'] }),
  });
  const text = (await response.json()).choices?.[0].message.content ?? '';
  const sql = /```(?:sql)?([^]*?)(```|$)/.exec(text)?.[1] ?? text;
  return { ...(await call(page, 'run', sql, ALL_ROWS)), sql };
}

/**
 * @param {Page} page
 * @param {string} route
 * @param {string} question
 * @returns {Promise<Answer>}
 */
async function ask(page, route, question) {
  if (route === 'bare') return askBare(page, question);
  const provider = route === 'anthropic' ? 'anthropic' : 'openai';
  const baseUrl = provider === 'openai' ? `${llama.url}/v1` : llama.url;
  await call(page, 'connect', { provider, baseUrl, apiKey: 'none', name: flags.model, contextTokens: WINDOW });
  return call(page, 'ask', question, ALL_ROWS);
}

const app = await startApp();
for (const route of flags.routes.split(',')) {
  const tally = { right: 0, wrong: 0, failed: 0, declined: 0, rightOfDeclined: 0 };
  const started = Date.now();
  for (const item of items)
    await app.withPage(async (page) => {
      await addFiles(page, [resolve(folder, item.file)]);
      const { sql, ambiguous, guesses } = await call(page, 'read', item.question);
      const isDeclined = !sql || ambiguous || guesses.some(({ trusted }) => !trusted);
      const answer = await ask(page, route, item.question);
      const hasRows = answer.sql && !answer.error;
      const outcome = !hasRows
        ? 'failed'
        : fitsKey([item, ...(item.alternatives ?? [])], answer.rows ?? [])
          ? 'right'
          : 'wrong';
      tally[outcome]++;
      tally.declined += Number(isDeclined);
      tally.rightOfDeclined += Number(isDeclined && outcome === 'right');
      if (flags.verbose)
        console.error(
          [route, outcome, item.question, answer.sql, answer.error ?? answer.text]
            .join(' | ')
            .replace(/\s+/g, ' ')
            .slice(0, 600),
        );
    });
  console.log(
    `${route}: of ${count}, ${tally.right} right, ${tally.wrong} wrong and ${tally.failed} with no rows; ` +
      `${tally.rightOfDeclined} right of the ${tally.declined} that the grammar does not answer; ${((Date.now() - started) / count / 1000).toFixed(1)} s each`,
  );
}
await app.close();
llama.close();
