import { folded } from '../text/words';
import type { Lexicon } from './lexicon';
import { fieldsOfCondition, ROW_COUNT, same, withoutRepeats, type Condition, type Reading } from './reading';
import { understand } from './understand';

const FRAGMENT =
  /^\s*(and|now|but|only|just|what about|how about|by|per|for|in|since|before|after|excluding|without)\b|\binstead\b/i;
const RANKING = /^(?:(?:and|now|only|just|show|the) )*(top|bottom) (\d+)$/;

/** "Only 2025", "by region instead" and "just the top 3" change one part of the reading before them. */
export function followUp(question: string, before: Reading, lexicon: Lexicon): Reading | undefined {
  const ranking = RANKING.exec(folded(question));
  const [figure] = before.figures;
  if (ranking && figure && before.groups.length && !before.extra && Number(ranking[2]) > 0)
    return {
      ...before,
      order: { by: before.order?.by ?? figure, descending: ranking[1] === 'top' },
      limit: Number(ranking[2]),
    };
  if (!FRAGMENT.test(question)) return undefined;
  const { candidates } = understand(question, lexicon, lexicon.table(before.table));
  const { reading } = candidates.length === 1 ? candidates[0]! : {};
  // A fragment with a figure of its own is a new question.
  if (
    !reading ||
    reading.order ||
    reading.extra ||
    reading.having.length ||
    reading.figures.some((one) => !same(one, ROW_COUNT)) ||
    /how many|number|count/i.test(question)
  )
    return undefined;
  if (
    reading.groups.length &&
    (!before.figures.every(({ aggregate }) => aggregate) ||
      !figure ||
      before.extra ||
      before.averagePer ||
      before.within)
  )
    return undefined;
  const replaced = (old: Condition) =>
    reading.conditions.some(
      (fresh) =>
        fresh.kind === old.kind &&
        fresh.kind !== 'compare' &&
        !fresh.not &&
        same(fieldsOfCondition(fresh), fieldsOfCondition(old)),
    );
  const adds = /^\s*and\b|\b(also|too)\b/i.test(question) && !/\binstead\b/i.test(question);
  return {
    ...before,
    conditions: [...before.conditions.filter((old) => !replaced(old)), ...reading.conditions],
    ...(reading.groups.length > 0 && {
      groups: withoutRepeats([...(adds ? before.groups : []), ...reading.groups]),
      perRowOf: reading.perRowOf,
      chart: undefined,
    }),
  };
}
