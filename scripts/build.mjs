// Builds dist/ when it is missing or was built from other sources. Logs to standard error only.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
export const dist = join(root, 'dist');
const INPUTS = ['src', 'public', 'scripts/vite', 'index.html', 'vite.config.ts', 'package.json'];

function fingerprint() {
  const hash = createHash('sha256');
  /** @param {string} path */
  const add = (path) => {
    if (statSync(join(root, path)).isDirectory()) {
      for (const name of readdirSync(join(root, path)).sort()) add(join(path, name));
    } else if (!/\.test(ing)?\.ts$|fixtures/.test(path)) hash.update(path).update(readFileSync(join(root, path)));
  };
  INPUTS.forEach(add);
  return hash.digest('hex');
}

const stamp = join(dist, '.sources');
const sources = fingerprint();
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== sources) {
  console.error('Building Quern…');
  const { status } = spawnSync('npx vite build --logLevel warn', { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(1);
  writeFileSync(stamp, sources);
}
