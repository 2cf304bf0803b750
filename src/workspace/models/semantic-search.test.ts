import { expect, onTestFinished, test } from 'vitest';
import { say } from '../../../e2e/support/fake-anthropic.ts';
import { fakeOpenAi } from '../../../e2e/support/fake-openai.ts';
import { testWorkspace } from '../workspace.testing';

const { quern, claude, add } = await testWorkspace();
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
  expect(claude.requests[1].text).toContain('Close in meaning: tickets.kind = "slow"');
});
