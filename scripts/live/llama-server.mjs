import { spawn, spawnSync } from 'node:child_process';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MODEL_CACHE } from '../download.mjs';
import { writeGguf } from './gguf.mjs';

export const WINDOW = 8192;
const MISSING = 'is not on the PATH. Install llama.cpp, for example with: micromamba install -c conda-forge llama.cpp';

/**
 * A model's 4-bit file, made from the hub's weights on first use.
 * @param {string} model
 */
async function fileOf(model) {
  if (model.endsWith('.gguf')) return model;
  const [whole, partial, small] = ['whole', 'partial', 'q4'].map((name) => join(MODEL_CACHE, model, `${name}.gguf`));
  if (existsSync(small)) return small;
  await writeGguf(model, whole);
  const { status, error, stderr } = spawnSync('llama-quantize', [whole, partial, 'Q4_K_M']);
  rmSync(whole);
  if (status !== 0) throw new Error(error ? `llama-quantize ${MISSING}` : String(stderr).slice(-500));
  renameSync(partial, small);
  return small;
}

/** @returns {Promise<number>} */
const freePort = () =>
  new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
      server.close(() => resolve(port));
    });
  });

/**
 * Starts llama.cpp's server on loopback. It always takes the likeliest token, so that a run can be repeated.
 * @param {string} model A name on Hugging Face, or the path of a .gguf file.
 */
export async function startLlama(model) {
  const port = await freePort();
  const flags = [
    '--model',
    await fileOf(model),
    '--host',
    '127.0.0.1',
    '--port',
    port,
    '--ctx-size',
    WINDOW,
    '--parallel',
    1,
    '--temp',
    0,
  ];
  const server = spawn('llama-server', flags.map(String), { stdio: 'ignore' });
  let failure = '';
  server
    .on('error', () => (failure = `llama-server ${MISSING}`))
    .on('exit', () => (failure ||= 'llama-server stopped.'));
  process.on('exit', () => server.kill());
  const url = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${url}/health`).catch(() => undefined))?.ok) {
    if (failure) throw new Error(failure);
    await sleep(300);
  }
  return { url, close: () => server.kill() };
}
