import type { Catalog } from '../../catalog/catalog';
import { isTypo } from '../../text/typos';
import { listed, quoted } from '../../text/wording';
import { folded } from '../../text/words';
import type { Lexicon } from '../lexicon';
import { blankReading, ROW_COUNT, type Reading } from '../reading';
import { sqlOf } from '../sql/write-sql';

const MOST_PAYEES = 2000;
const MOST_NEAR = 3;
const SHORTEST_SKELETON = 3;

/** A name's first letter and its consonants, which is how banks shorten it. */
const skeleton = (name: string) =>
  folded(name)
    .replaceAll(' ', '')
    .replace(/(?<!^)[aeiou]/g, '');

function isNear(text: string, payee: string): boolean {
  const [own, [first = '']] = [skeleton(text), folded(payee).split(' ')];
  const isShortened = own.length >= SHORTEST_SKELETON && first.startsWith(own);
  return isShortened || (first.length > 4 && isTypo(folded(text), first));
}

/** What a filter on a payee's name takes in, and the same reading with each payee that it nearly matches. */
export async function payeeMatches(reading: Reading, lexicon: Lexicon, catalog: Catalog) {
  const field = lexicon.ledger(lexicon.table(reading.table))?.payee?.field;
  const test = reading.conditions.filter((one) => one.kind === 'text').find((one) => one.field === field && !one.not);
  if (!test) return { said: [], wider: [] };
  const payeesOf = async (conditions: Reading['conditions']) => {
    const sql = `${sqlOf({ ...blankReading(reading.table), figures: [ROW_COUNT], groups: [{ field: test.field, payee: true }], conditions }, lexicon)}\nLIMIT ${MOST_PAYEES}`;
    return (await catalog.use(sql, (session) => session.rows<[string | null]>(sql))).flatMap(([payee]) => payee ?? []);
  };
  const texts = [test.text, ...(test.or ?? [])];
  const matched = await payeesOf([test]);
  const near = (await payeesOf([]))
    .filter((payee) => !matched.includes(payee) && texts.some((text) => isNear(text, payee)))
    .slice(0, MOST_NEAR);
  const widened = (payee: string) =>
    reading.conditions.map((one) => (one === test ? { ...test, or: [...(test.or ?? []), payee] } : one));
  return {
    said:
      near.length || matched.some((payee) => !texts.some((text) => folded(text) === folded(payee)))
        ? [
            `${listed(texts.map(quoted), 3, 'or')} matches ${listed(matched, 6) || 'no payee'}${near.length ? `, and not ${listed(near, MOST_NEAR, 'or')}` : ''}.`,
          ]
        : [],
    wider: near.map((payee) => ({ label: `Count ${payee} too`, reading: { ...reading, conditions: widened(payee) } })),
  };
}
