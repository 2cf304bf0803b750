// Installs what is missing: the npm packages and, with --browser, Chromium. Logs to standard error only.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const run = (command, timeout) => spawnSync(command, { shell: true, stdio: ['ignore', 2, 2], timeout }).status === 0;
const fail = (message) => {
  console.error(message);
  process.exit(1);
};

const STAMP = 'node_modules/.installed-lock';
const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lock) {
  if (!run('npm ci --include=dev --ignore-scripts')) fail('Could not install the npm packages.');
  writeFileSync(STAMP, lock);
}

if (process.argv.includes('--browser')) {
  const { findChromium } = await import('./chromium.mjs');
  const sudo = process.getuid?.() === 0 ? '' : 'sudo -n ';
  const debian = () =>
    existsSync('/etc/debian_version') && run(`${sudo}apt-get update -qq && ${sudo}apt-get install -y -qq chromium`);
  const playwright = () => run('npx playwright install chromium', 300_000);
  // As root, Debian's package comes first: it also brings the libraries that a bare machine lacks.
  for (const install of sudo ? [playwright, debian] : [debian, playwright]) if (!findChromium()) install();
  if (!findChromium()) fail('Could not find or install Chromium. Install it, or set CHROMIUM to its path.');
}
