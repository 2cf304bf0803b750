import { copyFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { addFiles, call } from '../browser.mjs';
import { dist } from '../build.mjs';
import { addEncoder, copyWithEncoder, ENCODER } from '../encoder-release.mjs';
import { serve } from '../serve.mjs';
import { buildPage } from './bare.mjs';
import { withQuern } from './site.mjs';

/** The yardstick: the same weights on ONNX Runtime, with texts of like length in batches, and nothing else. */
const PAGE = `
  import { Tokenizer } from '@huggingface/tokenizers';
  import { env, InferenceSession, Tensor } from 'onnxruntime-web/wasm';
  const file = (name) => fetch('models/${ENCODER.name}/' + name);
  window.bareEncode = async (texts, size) => {
    env.wasm.wasmBinary = await (await fetch('runtime.wasm')).arrayBuffer();
    env.wasm.numThreads = 1;
    const tokenizer = new Tokenizer(await (await file('tokenizer.json')).json(), await (await file('tokenizer_config.json')).json());
    const session = await InferenceSession.create(await (await file('${ENCODER.files.weights.path}')).arrayBuffer());
    const start = performance.now();
    const all = texts.map((text) => tokenizer.encode(text).ids).sort((a, b) => a.length - b.length);
    for (let at = 0; at < all.length; at += size) {
      const batch = all.slice(at, at + size);
      const width = batch.at(-1).length;
      const tensor = (cell) => new Tensor('int64', BigInt64Array.from(batch.flatMap((ids) => Array.from({ length: width }, (_, i) => cell(ids[i]))), BigInt), [batch.length, width]);
      await session.run({ input_ids: tensor((id) => id ?? 0), attention_mask: tensor((id) => +(id !== undefined)), token_type_ids: tensor(() => 0) });
    }
    return performance.now() - start;
  };`;
const BATCH = 16;

/**
 * Times the scoring of the first column of a CSV file, by Quern and by the bare runtime.
 * @param {import('@playwright/test').BrowserContext} context
 * @param {string} [path]
 */
export async function meaningTimes(context, path) {
  const folder = await buildPage(PAGE);
  await addEncoder(folder);
  copyFileSync(
    createRequire(import.meta.url).resolve('onnxruntime-web/ort-wasm-simd-threaded.wasm'),
    join(folder, 'runtime.wasm'),
  );
  const madeUp = Array.from(
    { length: 3080 },
    (_, i) => `My order ${i} was ${'really '.repeat(i % 12)}late and nobody rang`,
  );
  writeFileSync(join(folder, 'texts.csv'), ['text', ...madeUp].join('\n'));
  const [bare, site] = [await serve(folder), await serve(await copyWithEncoder(dist))];
  const { texts, ...times } = await withQuern(context, site.url, async (page) => {
    await call(page, 'useEncoder');
    await addFiles(page, [path ?? join(folder, 'texts.csv')]);
    const [{ name, columns, rows }] = await call(page, 'tables', { maxRows: 100_000 });
    await call(page, 'run', 'SELECT 1');
    await page.waitForTimeout(3000);
    const timed = await page.evaluate(async (sql) => {
      let longest = 0;
      new PerformanceObserver(
        (list) => (longest = Math.max(longest, ...list.getEntries().map(({ duration }) => duration))),
      ).observe({ type: 'longtask' });
      const start = performance.now();
      const { error } = await window.quern.run(sql);
      if (error) throw new Error(error);
      return { quern: performance.now() - start, longest };
    }, `SELECT count(*) FROM ${name} WHERE semantic_match("${columns[0].name}", 'late delivery')`);
    return { ...timed, texts: [...new Set(rows.map(([text]) => String(text)))] };
  });
  const page = await context.newPage();
  await page.goto(bare.url);
  const base = await page.evaluate(({ all, size }) => window.bareEncode(all, size), { all: texts, size: BATCH });
  await page.close();
  for (const server of [bare, site]) server.close();
  return { ...times, base };
}
