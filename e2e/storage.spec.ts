import { expect, test } from './support/app.ts';
import { storagePage } from './support/storage-page.ts';

test('a write is readable at once, and is on disk once settled', async ({ context, site }) => {
  const page = await storagePage(context, site);
  const seen = await page.evaluate(async () => {
    const store = new window.storage.Store('test');
    store.write(
      ['turns', 'a/2', 'second'],
      ['turns', 'a/1', 'first'],
      ['turns', 'b/1', 'other'],
      ['notes', 'n', 'gone'],
    );
    const early = await store.all('turns', 'a/');
    store.write(['notes', 'n'], ['turns', 'a/2', 'changed']);
    const settled = await store.settled();
    await store.close();
    store.write(['turns', 'a/3', 'too late']);
    const next = new window.storage.Store('test');
    return {
      early,
      settled,
      late: await store.settled(),
      turns: await next.all('turns', 'a/'),
      notes: await next.all('notes'),
    };
  });
  expect(seen).toEqual({
    early: ['first', 'second'],
    settled: true,
    late: false,
    turns: ['first', 'changed'],
    notes: [],
  });
});

test('a write is whole or absent', async ({ context, site }) => {
  const page = await storagePage(context, site);
  const seen = await page.evaluate(async () => {
    const store = new window.storage.Store('test');
    let problem;
    store.onStatus = (status) => (problem = status.problem);
    store.write(['tables', 't', 'the table'], ['chunks', 't', () => 'cannot be stored']);
    return {
      settled: await store.settled(),
      problem,
      here: await store.get('tables', 't'),
      onDisk: await new window.storage.Store('test').all('tables'),
    };
  });
  expect(seen).toEqual({
    settled: false,
    problem: expect.stringContaining('Saving failed'),
    here: 'the table',
    onDisk: [],
  });
});

test('a failed write holds up only its own records, and goes with the table that caused it', async ({
  context,
  site,
}) => {
  const page = await storagePage(context, site);
  const seen = await page.evaluate(async () => {
    const [store, disk] = [new window.storage.Store('test'), new window.storage.Store('test')];
    store.write(['notes', 'a', 'before']);
    store.write(['tables', 't', 'the table'], ['chunks', 't', () => 'cannot be stored']);
    await store.settled();
    store.write(['tables', 't', 'renamed']);
    store.write(['marks', 't', 'private']);
    const stuck = {
      settled: await store.settled(),
      disk: await Promise.all(['notes', 'marks', 'tables'].map((name) => disk.all(name))),
    };
    store.write(['tables', 't'], ['chunks', 't']);
    return { ...stuck, freed: await store.settled() };
  });
  expect(seen).toEqual({ settled: false, disk: [['before'], ['private'], []], freed: true });
});

test('where Blobs cannot be stored, their bytes are', async ({ context, site }) => {
  const page = await storagePage(context, site);
  const text = await page.evaluate(async () => {
    // What Safari does in a private window.
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if ([value].flat().some((part) => part instanceof Blob))
        throw new DOMException('Error preparing Blob/File data to be stored in object store', 'UnknownError');
      return put.call(this, value, key);
    };
    const store = new window.storage.Store('test');
    store.write(['chunks', 't', [new Blob(['rows'])]]);
    await store.settled();
    return (await new window.storage.Store('test').get('chunks', 't'))[0].text();
  });
  expect(text).toBe('rows');
});

test('the migrations make exactly the live stores, a failed one changes nothing, and a newer database is left alone', async ({
  context,
  site,
}) => {
  const page = await storagePage(context, site);
  const seen = await page.evaluate(async () => {
    const { openDatabase, COLLECTIONS, MIGRATIONS, Store } = window.storage;
    const make = (name, version) =>
      new Promise((resolve) => {
        const opening = indexedDB.open(name, version);
        opening.onupgradeneeded = () =>
          MIGRATIONS[0].newStores.forEach((store) => opening.result.createObjectStore(store).put(null, 'broken'));
        opening.onsuccess = () => resolve(opening.result.close());
      });
    await Promise.all([make('old', 1), make('newer', 99)]);
    const failed = await openDatabase('old').then(
      () => false,
      () => true,
    );
    const newer = new Store('newer');
    let problem;
    newer.onStatus = (status) => (problem = status.problem);
    await newer.all('tables');
    const versions = Object.fromEntries((await indexedDB.databases()).map(({ name, version }) => [name, version]));
    return {
      made: [...(await openDatabase('fresh')).objectStoreNames],
      live: COLLECTIONS.toSorted(),
      failed,
      problem,
      versions,
    };
  });
  expect(seen).toMatchObject({
    made: seen.live,
    failed: true,
    problem: expect.stringContaining('newer Quern'),
    versions: { old: 1, newer: 99 },
  });
});

test('one tab holds the lock, keeps it while it has unsaved work, and finds out if it is taken', async ({
  context,
  site,
}) => {
  const [first, second] = [await storagePage(context, site), await storagePage(context, site)];
  const claim = (page) =>
    page.evaluate(() => {
      window.left = [];
      window.saves = true;
      window.lock = new window.storage.TabLock('test', {
        save: async () => (window.left.push('saved'), window.saves),
        leave: async () => void window.left.push('left'),
      });
      return window.lock.claim();
    });
  expect([await claim(first), await claim(second)]).toEqual([true, false]);

  await first.evaluate(() => (window.saves = false));
  expect(await second.evaluate(() => window.lock.takeOver())).toBe(false);
  expect(await first.evaluate(() => window.left)).toEqual(['saved']);
  expect(await second.evaluate(() => window.lock.takeOver(true))).toBe(true);
  expect(await first.evaluate(() => window.left)).toEqual(['saved', 'saved', 'left']);

  await first.evaluate(() => navigator.locks.request('test', { steal: true }, () => {}));
  await expect.poll(() => second.evaluate(() => window.left)).toEqual(['left']);
  expect(await claim(first)).toBe(true);
});
