import { expect, onTestFinished, test } from 'vitest';
import { say } from '../../../e2e/support/fake-anthropic.ts';
import { fakeOpenAi } from '../../../e2e/support/fake-openai.ts';
import { readWorkspace } from '../../storage/workspace-file';
import { testWorkspace } from '../workspace.testing';

const { quern, tables, table, claude, add } = await testWorkspace();
const COMMENTS =
  'id,tier,comment\n1,Enterprise,Far too expensive for us\n2,Enterprise,The parcel came a week late\n3,Basic,Your pricing is silly\n4,Enterprise,\n5,Enterprise,We love it\n';

async function connectEmbeddings() {
  const embedder = await fakeOpenAi('gemini');
  onTestFinished(embedder.close);
  quern.connectEmbeddings(embedder.connection);
  return embedder;
}
const search = async (query) => (await quern.run(query, { sendText: true })).rows.flat();

test('embeddings score a column once, and find notes and values by meaning', async () => {
  const embedder = await connectEmbeddings();
  const guide = ['Parking', 'Lunch', 'Holidays', 'Badges'].map((topic) => `# ${topic}\nSee the desk.`).join('\n');
  await add({
    'comments.csv': COMMENTS,
    'guide.md': `${guide}\n# Costs\nWe raised them in May.`,
    'tickets.csv': 'id,kind\n1,slow\n2,slow\n3,other\n4,other\n',
  });
  expect(
    await search("SELECT id FROM comments WHERE tier = 'Enterprise' AND semantic_match(comment, 'pricing', 0.6)"),
  ).toEqual(['1']);
  expect(await search("SELECT id FROM comments ORDER BY semantic_rank(comment, 'slow') DESC LIMIT 1")).toEqual(['2']);
  expect(embedder.embedded.filter((text) => text.includes('parcel'))).toHaveLength(1);

  claude.otherwise = say('Perhaps.');
  await quern.ask('Are we too dear?');
  await quern.ask('Anything delivered behind schedule?');
  expect(claude.requests[0].text.match(/\[note.*/g)).toEqual([expect.stringContaining('raised them')]);
  expect(claude.requests[1].text).toContain('A guess, by meaning: tickets.kind = "slow"');
});

test("a removed or replaced table's text leaves the cache and the export, and another's stays", async () => {
  const embedder = await connectEmbeddings();
  await add({ 'comments.csv': COMMENTS, 'other.csv': 'id,comment\n1,Dear but good\n2,An old remark\n' });
  for (const name of ['comments', 'other'])
    await search(`SELECT id FROM ${name} WHERE semantic_match(comment, 'pricing')`);
  await tables.remove(table('comments'));
  await add({ 'other.csv': 'id,comment\n1,Dear but good\n' }, { replace: true });
  const records = await readWorkspace(await quern.exportWorkspace());
  const cached = JSON.stringify(records.filter(([collection]) => collection === 'scores'));
  expect(cached).not.toMatch(/parcel|expensive|old remark/);
  expect(await search("SELECT id FROM other WHERE semantic_match(comment, 'pricing')")).toEqual(['1']);
  expect(embedder.embedded.filter((text) => text === 'Dear but good')).toHaveLength(1);
});
