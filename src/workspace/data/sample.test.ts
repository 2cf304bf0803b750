import { expect, test } from 'vitest';
import { testWorkspace } from '../workspace.testing';

const { quern, table, readings } = await testWorkspace();

test.each([
  ['survey', 'survey', 'net promoter score'],
  ['tickets', 'work', 'how many tickets are still open'],
  ['statement', 'money', 'regular payments'],
])('the sample %s is read cleanly as a %s, with an overview and its job’s answers', async (name, kind, question) => {
  quern.connect(null);
  await quern.addSample(name);
  await quern.addSample(name);
  const { cards } = await readings.overview([table(name).id]);
  expect(await quern.tables()).toHaveLength(1);
  expect(table(name).shapes.map((shape) => shape.kind)).toEqual([kind]);
  expect(cards.length).toBeGreaterThan(2);
  expect(await quern.ask(question)).toMatchObject({ sql: expect.any(String), warnings: [] });
});
