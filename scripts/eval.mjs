// Measures the app's own pipeline on a set of questions. See docs/scripting.md.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { startApp } from './browser.mjs';
import { openDatabase, questionSets } from './eval/corpus.mjs';
import { answers, goldQueries, tableRecall, valueRecall } from './eval/measures.mjs';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, limit: { type: 'string' }, verbose: { type: 'boolean' } },
});
const folder = positionals[0]
  ? resolve(process.env.INIT_CWD ?? '.', positionals[0])
  : fileURLToPath(new URL('eval/sample', import.meta.url));
const sets = existsSync(folder) ? questionSets(folder) : [];
if (!sets.length) {
  console.error(`There is no questions.json in ${folder} or the folders inside it.`);
  process.exit(2);
}

const { ANTHROPIC_API_KEY, ANTHROPIC_BASE_URL, OPENAI_API_KEY = '', OPENAI_BASE_URL, QUERN_MODEL: name } = process.env;
/** @type {['anthropic' | 'openai', string, string | undefined]} */
const [provider, apiKey, baseUrl] = ANTHROPIC_API_KEY
  ? ['anthropic', ANTHROPIC_API_KEY, ANTHROPIC_BASE_URL]
  : ['openai', OPENAI_API_KEY, OPENAI_BASE_URL];
const model =
  ANTHROPIC_API_KEY || (name && (apiKey || baseUrl))
    ? { provider, apiKey, ...(baseUrl && { baseUrl }), ...(name && { name }) }
    : undefined;
/** @param {string} part */
const wanted = (part) => !flags.only || flags.only.split(',').includes(part);
/** @param {string} line */
const log = (line) => flags.verbose && console.error(line);

const app = await startApp();
for (const set of sets) {
  const step = Math.max(1, Math.ceil(set.questions.length / Number(flags.limit ?? Infinity)));
  set.questions = set.questions.filter((_, i) => i % step === 0);
  console.log(`\n${set.name}: ${set.questions.length} questions`);
  if (set.schemas && wanted('tables'))
    console.log((await app.withPage((page) => tableRecall(page, set, log))).join('\n'));
  const measures = [
    wanted('values') && valueRecall(log),
    wanted('checks') && goldQueries(log),
    wanted('builtin') && answers('The built-in reader', null, log),
    model && wanted('model') && answers('The model', model, log),
  ].filter((measure) => typeof measure === 'object');
  for (const database of measures.length ? new Set(set.questions.map((question) => question.database)) : []) {
    await app.withPage(async (page) => {
      const goldRows = await openDatabase(page, set, database);
      for (const measure of measures)
        for (const question of set.questions.filter((one) => one.database === database))
          await measure.see(page, question, goldRows);
    });
  }
  for (const line of measures.flatMap((measure) => measure.report())) console.log(line);
}
if (!model) console.log("\nA model's accuracy was not measured: set ANTHROPIC_API_KEY to measure it.");
await app.close();
