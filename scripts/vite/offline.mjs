import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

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
    const files = entries.map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll(sep, '/')).sort();
    const hash = createHash('sha256');
    for (const file of files) hash.update(file).update(file.startsWith('assets/') ? '' : readFileSync(join(dir, file)));
    const source = readFileSync(new URL('service-worker.js', import.meta.url), 'utf8');
    writeFileSync(
      join(dir, 'sw.js'),
      source.replace('(RELEASE)', () => `(${JSON.stringify({ name: hash.digest('hex').slice(0, 12), files })})`),
    );
  },
});
