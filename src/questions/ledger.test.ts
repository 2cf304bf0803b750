import { beforeEach, expect, test } from 'vitest';
import { profileTables } from '../analysis/profile-tables';
import { testCatalog } from '../prepare/catalog.testing';
import { Finder } from '../search/finder';
import { answerBuiltIn } from './answer';

const { privacy, catalog, add } = testCatalog();
const finder = new Finder(privacy);
const ask = (question, previous = {}) => answerBuiltIn({ question, conversationId: 'c' }, finder, previous);

beforeEach(async () => {
  await add(
    'statement.csv',
    `Date,Description,Amount,Balance
2025-01-02,ACME PAYROLL,£2000.00,£2100.00
2025-01-05,GREENS 0142,-£60.00,£2040.00
2025-01-20,RAILCO 7731,-£140.00,£1900.00
2025-02-03,GREENS 0978,-£90.00,£1810.00
2025-02-03,GREENS 0142,-£10.00,£1800.00
`,
  );
  await profileTables(catalog);
});

test.each([
  ['What is the latest balance?', 'The latest balance is £1,800.'],
  ['how much did I spend in February', 'The total spending in February 2025 is £100.'],
  ['how much did I spend at Greens?', 'The total spending where description contains “GREENS” is £160.'],
  ['spending by payee', 'GREENS has the highest total spending: £160, 53.3% of the total.'],
  [
    'monthly spending',
    'The total spending went from £200 in January 2025 to £100 in February 2025.\nAssumed: the data ends on February 3, 2025, so February 2025 is incomplete.',
  ],
  ['how much came in', 'The total money in is £2,000.'],
])('%s', async (question, finding) => expect((await ask(question)).text).toBe(finding));

test('an unknown word is named, not dropped', async () => {
  const { text, result } = await ask('how much did I spend on holidays');
  expect([result, text]).toEqual([undefined, expect.stringContaining('“holidays”')]);
});

test('a fragment replaces the period before it', async () => {
  const january = await ask('spending in January');
  expect((await ask('what about February', january)).text).toContain('February 2025 is £100');
});
