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

test('one tab holds the lock, saves before it lets go, and finds out if it is taken', async ({ context, site }) => {
  const [first, second] = [await storagePage(context, site), await storagePage(context, site)];
  const claim = (page) =>
    page.evaluate(() => {
      window.left = [];
      window.lock = new window.storage.TabLock('test', async (orderly) => {
        await new Promise((resume) => setTimeout(resume, 50));
        window.left.push(orderly);
      });
      return window.lock.claim();
    });
  expect([await claim(first), await claim(second)]).toEqual([true, false]);

  await second.evaluate(() => window.lock.takeOver());
  expect(await first.evaluate(() => window.left)).toEqual([true]);

  await first.evaluate(() => navigator.locks.request('test', { steal: true }, () => {}));
  await expect.poll(() => second.evaluate(() => window.left)).toEqual([false]);
  expect(await claim(first)).toBe(true);
});
