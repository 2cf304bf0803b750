import { createHash } from 'node:crypto';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { downloaded } from './download.mjs';

/** @type {typeof import('../src/models/encoder/release.json')} */
export const ENCODER = JSON.parse(readFileSync(new URL('../src/models/encoder/release.json', import.meta.url), 'utf8'));

/** Fetches the sentence encoder's files and checks their hashes. Gives each one's name in the model, and its path here. */
export async function downloadEncoder() {
  const files = [];
  for (const { path, sha256 } of Object.values(ENCODER.files)) {
    const local = await downloaded(ENCODER.name, path, ENCODER.revision);
    if (createHash('sha256').update(readFileSync(local)).digest('hex') !== sha256) {
      rmSync(local);
      throw new Error(`${path} of ${ENCODER.name} has the wrong hash.`);
    }
    files.push({ path, local });
  }
  return files;
}

/**
 * Gives a site its own copy of the encoder, and says where that is.
 * @param {string} site
 */
export async function addEncoder(site) {
  const folder = join(site, 'models', ENCODER.name);
  for (const { path, local } of await downloadEncoder()) cpSync(local, join(folder, path));
  return folder;
}

/**
 * A copy of a built site with the encoder in it, which is deleted when the process ends.
 * @param {string} site
 */
export async function copyWithEncoder(site) {
  const copy = mkdtempSync(join(tmpdir(), 'quern-site-'));
  process.on('exit', () => rmSync(copy, { recursive: true }));
  cpSync(site, copy, { recursive: true });
  await addEncoder(copy);
  return copy;
}
