// Installs what is missing: the npm packages and, with --browser, Chromium. Logs to standard error only.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
/**
 * @param {string} command
 * @param {number} [timeout]
 */
const run = (command, timeout) => spawnSync(command, { shell: true, stdio: ['ignore', 2, 2], timeout }).status === 0;
/** @param {string} message */
const fail = (message) => {
  console.error(message);
  process.exit(1);
};

/**
 * @param {string} path
 * @returns {Record<string, { version: string, optional?: boolean }>}
 */
const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});
const installed = packagesIn('node_modules/.package-lock.json');
/** @param {[string, { version: string, optional?: boolean }]} entry */
const isMissing = ([path, { version, optional }]) => path && !optional && installed[path]?.version !== version;
if (
  Object.entries(packagesIn('package-lock.json')).some(isMissing) &&
  !run('npm ci --include=dev --ignore-scripts --global=false --dry-run=false')
) {
  fail('Could not install the npm packages.');
}

if (process.argv.includes('--browser')) {
  const { findChromium } = await import('./chromium.mjs');
  const sudo = process.getuid?.() === 0 ? '' : 'sudo -n ';
  /** @param {string} name */
  const apt = (name) => run(`${sudo}apt-get install -y -qq --no-install-recommends ${name} fonts-liberation`);
  const debian = () =>
    existsSync('/etc/debian_version') &&
    run(`${sudo}apt-get update -qq`) &&
    ['chromium-headless-shell', 'chromium'].some(apt);
  const playwright = () => run('npx playwright install chromium', 300_000);
  // As root, Debian's package comes first: it also brings the libraries that a bare machine lacks.
  for (const install of sudo ? [playwright, debian] : [debian, playwright]) if (!findChromium()) install();
  if (!findChromium()) fail('Could not find or install Chromium. Install it, or set CHROMIUM to its path.');
}
