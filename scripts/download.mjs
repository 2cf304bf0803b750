import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';

/** Models are kept outside the project, so that no weights are committed or built in by accident. */
export const MODEL_CACHE = process.env.QUERN_MODEL_CACHE ?? join(homedir(), '.cache', 'quern');

/**
 * The path of one of a model's files, which is fetched from Hugging Face unless it is here already.
 * @param {string} model
 * @param {string} file
 */
export async function downloaded(model, file, revision = 'main') {
  const path = join(MODEL_CACHE, model, file);
  if (existsSync(path)) return path;
  const address = `https://huggingface.co/${model}/resolve/${revision}/${file}`;
  const response = await fetch(address).catch((error) => {
    throw new Error(`${address} could not be reached (${error.cause?.code ?? error.message}).`);
  });
  if (!response.ok || !response.body) throw new Error(`${address} answered HTTP ${response.status}.`);
  await mkdir(dirname(path), { recursive: true });
  const partial = `${path}.${process.pid}.part`;
  await pipeline(
    /** @type {AsyncIterable<Uint8Array>} */ (/** @type {unknown} */ (response.body)),
    createWriteStream(partial),
  );
  await rename(partial, path);
  return path;
}
