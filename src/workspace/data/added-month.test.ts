import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testWorkspace } from '../workspace.testing';

const { quern, sources, tidy, store, add, table, reset } = await testWorkspace();
const append = (name, text) => add({ [name]: text }, { append: true });

const dayOf = (days) => new Date(Date.UTC(2026, 0, 1 + days)).toISOString().slice(0, 10);
const fileOf = (rows, keyed = true) =>
  [['id', 'day', 'payee', 'amount'], ...rows.map(({ id, day, payee, amount }) => [id, dayOf(day), payee, amount])]
    .map((cells) => cells.slice(keyed ? 0 : 1).join())
    .join('\n');

test('a later file is compared only with the files whose days it reaches', async () => {
  const rows = Array.from({ length: 40 }, (_, i) => ({ id: 100 + i, day: i, payee: `p${i % 3}`, amount: i + 0.5 }));
  for (const start of [0, 10, 20]) await append(`part_${'abc'[start / 10]}.csv`, fileOf(rows.slice(start, start + 12)));
  await quern.saved();
  store.write(['chunks', table('part_a').sources[0].rows.dataId]);
  expect((await append('part_d.csv', fileOf(rows.slice(30)))).errors).toEqual([]);
  expect((await quern.inspect('SELECT id FROM part_a', { maxRows: 99 })).rows.flat().map(Number)).toEqual(
    rows.map(({ id }) => id),
  );
});

test('files that are added one by one come to what they do when all are put together again', async () => {
  const part = fc.record({
    length: fc.integer({ min: 3, max: 9 }),
    back: fc.integer({ min: -8, max: 6 }),
    flaw: fc.constantFrom('none', 'none', 'none', 'edited', 'missing', 'finer', 'turned'),
  });
  const ways = fc.record({ keyed: fc.boolean(), newestFirst: fc.boolean(), tidied: fc.boolean() });
  const property = fc.asyncProperty(
    fc.array(part, { minLength: 4, maxLength: 5 }),
    ways,
    async (parts, { keyed, newestFirst, tidied }) => {
      await reset();
      let end = 10;
      for (const [n, { length, back, flaw }] of parts.entries()) {
        const start = end - back;
        end = Math.max(start, end) + length;
        const rows = Array.from({ length: (end - start) * 2 }, (_, i) => {
          const id = start * 2 + i;
          return { id: 100 + id, day: id >> 1, payee: id % 8 < 2 ? 'Cafe' : `p${id % 3}`, amount: (id >> 1) + 0.5 };
        });
        if (flaw === 'edited') rows[2].amount += 7;
        if (flaw === 'finer') rows.at(-1).amount += 0.25;
        if (flaw === 'missing') rows.splice(3, 1);
        if (newestFirst !== (flaw === 'turned')) rows.reverse();
        await append(`part_${'abcde'[n]}.csv`, fileOf(rows, keyed));
        if (tidied && !n) await tidy.save(table('part_a'), { kind: 'calculate', name: 'b', expression: 'amount * 2' });
      }
      const state = async () => {
        const { combined, sources: all, columns, rowCount } = table('part_a');
        const { rows } = await quern.inspect('FROM part_a', { maxRows: 1000 });
        return { combined, days: all.map(({ days }) => days), columns, rowCount, rows };
      };
      const stepwise = await state();
      await sources.bringUpToDate(table('part_a'));
      expect(stepwise).toEqual(await state());
    },
  );
  await fc.assert(property, { seed: 26, numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true });
}, 600_000);
