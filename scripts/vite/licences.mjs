import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const OWN_LICENCE = readFileSync(new URL('../../LICENSE', import.meta.url), 'utf8').trim();
/** For MIT packages that ship no licence file, and do not name the holder as their author. */
const HOLDERS = new Map([
  ['@duckdb/duckdb-wasm', '2021 DuckDB WASM Contributors, and Stichting DuckDB Foundation'],
  ['onnxruntime-web', 'Microsoft Corporation'],
  ['onnxruntime-common', 'Microsoft Corporation'],
]);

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

  const texts = files.map((file) => readFileSync(join(folder, file.name), 'utf8').trim());
  const holder = HOLDERS.get(name) ?? author?.name ?? author;
  if (!texts.length && (license !== 'MIT' || !holder))
    throw new Error(`${name} ships no licence text, so the build cannot pass one on.`);
  if (!texts.length) texts.push(OWN_LICENCE.replace(/^Copyright.*/m, `Copyright (c) ${holder}`));
  const about = [`${name} ${version} (${license})`, author?.name ?? author, repository?.url ?? repository ?? homepage];
  return [about.filter(Boolean).join('\n'), ...texts].join('\n\n');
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
    const own = `Quern\n\n${OWN_LICENCE}`;
    const source = [own, ...[...new Set([...used].map(noticeOf))].sort()].join(`\n\n${'='.repeat(80)}\n\n`);
    this.emitFile({ type: 'asset', fileName: 'licences.txt', source: `${source}\n` });
  },
});
