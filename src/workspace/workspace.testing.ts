import { afterAll, afterEach, beforeEach, expect } from 'vitest';
import { fakeAnthropic } from '../../e2e/support/fake-anthropic.ts';
import { nodeEngine } from '../engine/node.testing';
import { createWriter } from '../formats/export/writer';
import { nodeEncoder } from '../models/encoder/encoder.testing';
import { download, reader } from '../prepare/catalog.testing';
import { Store } from '../storage/store';
import { Connections } from './models/connections';
import { scripting } from './scripting/scripting';
import { createWorkspace } from './workspace';

/** A device that keeps what is downloaded or copied. */
function testDevice() {
  const device = {
    locale: 'en-US',
    connections: new Connections(),
    encoder: nodeEncoder(),
    withReader: (use) => use(reader),
    withWriter: (use) => use(createWriter(download)),
    newEngine: nodeEngine,
    downloads: [],
    copied: [],
    download: (file, name) => device.downloads.push({ file, name }),
    copy: async (text) => void device.copied.push(text),
  };
  return device;
}

/** A workspace on the real engine, with `window.quern` as `quern`. Node has no IndexedDB, so its store works from memory. */
export async function openTestWorkspace(store = new Store('test')) {
  const engine = nodeEngine();
  const workspace = createWorkspace(store, engine, testDevice());
  await workspace.lifecycle.open();
  const quern = scripting(workspace, Promise.resolve());
  const add = (files, options?) =>
    quern.addFiles(
      Object.entries(files).map(([name, content]) => new File([content], name)),
      options,
    );
  const close = () => workspace.lifecycle.close(true).then(() => engine.close());
  return { ...workspace, workspace, store, engine, quern, add, close, table: (name) => workspace.tables.find(name) };
}

/** One workspace for a file of tests, emptied before each, and connected to the strict fake of Claude. */
export async function testWorkspace() {
  const [opened, claude] = await Promise.all([openTestWorkspace(), fakeAnthropic()]);
  async function reset() {
    await opened.quern.reset();
    opened.quern.connect(claude.connection);
    opened.quern.connectEmbeddings(null);
    await opened.encoder.remove();
    Object.assign(claude, { script: [], requests: [], rejected: [], otherwise: undefined });
  }
  beforeEach(reset);
  afterEach(() => expect(claude.rejected).toEqual([]));
  afterAll(() => opened.close().then(claude.close));
  return { ...opened, claude, reset, sent: () => claude.requests.map((request) => request.raw).join('\n') };
}
