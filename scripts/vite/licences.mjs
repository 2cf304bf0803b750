import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folders of the packages in the page and its workers. @type {Set<string>} */
const used = new Set();

/** @param {string} folder */
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** @param {string} folder */
function noticeOf(folder) {
  const { name, version, license, author, repository, homepage } = manifestOf(folder);
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (file) => file.isFile() && /^(licen[cs]e|copying|notice|third.?party)/i.test(file.name),
  );
  const kept = new URL(`licences/${name.replace('/', '+')}.txt`, import.meta.url);
  const texts = files.map((file) => readFileSync(join(folder, file.name), 'utf8').trim());
  if (existsSync(kept)) texts.push(readFileSync(kept, 'utf8').trim());
  const about = [`${name} ${version} (${license})`, author?.name ?? author, repository?.url ?? repository ?? homepage];
  return [
    about.filter(Boolean).join('\n'),
    ...(texts.length
      ? texts
      : [`This package ships no licence text. Its terms are at https://spdx.org/licenses/${license}.html`]),
  ].join('\n\n');
}

/**
 * Notes the packages in a bundle. A worker is bundled by itself, so it needs this too.
 * @returns {import('vite').Plugin}
 */
export const notePackages = () => ({
  name: 'quern-note-packages',
  apply: 'build',
  generateBundle(_, bundle) {
    for (const id of Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []))) {
      const [folder] = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/')) ?? [];
      if (folder) used.add(folder);
    }
  },
});

/**
 * Writes the licence of Quern, and of every package in the build, to licences.txt.
 * @returns {import('vite').Plugin}
 */
export const licences = () => ({
  name: 'quern-licences',
  apply: 'build',
  generateBundle() {
    const own = `Quern\n\n${readFileSync(new URL('../../LICENSE', import.meta.url), 'utf8').trim()}`;
    const source = [own, ...[...new Set([...used].map(noticeOf))].sort()].join(`\n\n${'='.repeat(80)}\n\n`);
    this.emitFile({ type: 'asset', fileName: 'licences.txt', source: `${source}\n` });
  },
});
