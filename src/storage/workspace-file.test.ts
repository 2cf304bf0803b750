import { expect, test } from 'vitest';
import { newId } from './ids';
import { Store } from './store';
import { readWorkspace, writeWorkspace } from './workspace-file';

test('ids sort in the order that they were made in', () => {
  const ids = Array.from({ length: 5000 }, newId);
  expect([...new Set(ids)].sort()).toEqual(ids);
});

test('records and bytes come back from a workspace file, and a cut one is refused', async () => {
  const store = new Store('test');
  const bytes = Uint8Array.from({ length: 256 }, (_, i) => i);
  store.write(['state', 'name', 'Ünï "quoted"\n'], ['files', 'a/b', new Blob([bytes])], ['state', 'question', 'gone']);
  store.write(['state', 'question']);
  const file = await writeWorkspace(store);
  const records = new Map((await readWorkspace(file)).map(([, key, value]) => [key, value]));
  expect([...records.keys()].sort()).toEqual(['a/b', 'name']);
  expect(records.get('name')).toBe('Ünï "quoted"\n');
  expect(new Uint8Array(await records.get('a/b').arrayBuffer())).toEqual(bytes);
  await expect(readWorkspace(file.slice(0, file.size - 30))).rejects.toThrow();
});
