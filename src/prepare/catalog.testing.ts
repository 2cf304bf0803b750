import { readFile } from 'node:fs/promises';
import { afterAll, beforeEach } from 'vitest';
import { Catalog } from '../catalog/catalog';
import { readRows } from '../catalog/rows';
import { runQuery } from '../catalog/run-query';
import { nodeEngine } from '../engine/node.testing';
import { createReader } from '../formats/reader';
import { Knowledge } from '../knowledge/knowledge';
import { Privacy } from '../privacy/privacy';
import { Store } from '../storage/store';
import { importDocument } from './import-document';
import { importFile } from './import-file';

export async function download(url) {
  const bytes = await readFile(url.startsWith('/node_modules') ? `.${url}` : url.replace('/@fs', ''));
  return bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length);
}

export const reader = createReader(download);

/** A catalog on the real engine, emptied before each test. Node has no IndexedDB, so the store works from memory. */
export function testCatalog() {
  const catalog = new Catalog(nodeEngine(), new Store('test'));
  const knowledge = new Knowledge(catalog.store);
  const privacy = new Privacy(catalog, knowledge);
  async function clear() {
    catalog.all.forEach((table) => catalog.remove(table.id));
    await catalog.store.clear();
    await Promise.all([knowledge.open(), privacy.marks.records.open()]);
  }
  beforeEach(clear);
  afterAll(() => catalog.engine.close());
  const rows = (table, count = 100_000) => readRows(catalog, table, 0, count);
  const add = (name, content, { locale = 'en-US', ...request } = {}) =>
    importFile({ catalog, locale, withReader: (use) => use(reader) }, { file: new Blob([content]), name, ...request });
  const run = (sql, signal?) => runQuery(catalog, sql, { author: 'user' }, signal);
  const document = (name, text) =>
    importDocument(catalog, knowledge, new Blob([text]), name).then(({ added }) => added);
  return { catalog, knowledge, privacy, document, clear, add, run, rows, query: async (sql) => rows(await run(sql)) };
}
