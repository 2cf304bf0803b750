import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

/** The encoder's worker and its runtime, which only those who agree to the encoder download. */
const ENCODER_CODE = /^assets\/(encoder\.worker|ort-wasm)/;

/**
 * Writes the service worker, with the list of every file in the build.
 * @returns {import('vite').Plugin}
 */
export const offline = () => ({
  name: 'quern-offline',
  apply: 'build',
  writeBundle({ dir = 'dist' }) {
    const entries = readdirSync(dir, { recursive: true, withFileTypes: true }).filter(
      (entry) => entry.isFile() && !entry.name.startsWith('.'),
    );
    const all = entries.map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll(sep, '/')).sort();
    const encoder = all.filter((file) => ENCODER_CODE.test(file));
    // The page keeps a model's weights itself.
    const files = all.filter((file) => !encoder.includes(file) && !file.startsWith('models/'));
    const hash = createHash('sha256');
    for (const file of files) hash.update(file).update(file.startsWith('assets/') ? '' : readFileSync(join(dir, file)));
    const source = readFileSync(new URL('service-worker.js', import.meta.url), 'utf8');
    writeFileSync(
      join(dir, 'sw.js'),
      source.replace(
        '(RELEASE)',
        () => `(${JSON.stringify({ name: hash.digest('hex').slice(0, 12), files, encoder })})`,
      ),
    );
  },
});
