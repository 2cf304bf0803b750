import { folded } from '../text/words';
import { timeGroupOf } from './change/change-reading';
import { periodsIn } from './calendar';
import type { Lexicon } from './lexicon';
import {
  blankReading,
  fieldsOfCondition,
  ROW_COUNT,
  same,
  withoutRepeats,
  type Condition,
  type Grouping,
  type Period,
  type Reading,
} from './reading';
import { understand, type Candidate } from './understand';

const FRAGMENT =
  /^\s*(and|now|but|only|just|what about|how about|by|per|for|in|since|before|after|excluding|without)\b|\binstead\b/i;
const RANKING = /^(?:(?:and|now|only|just|show|the) )*(top|bottom) (\d+)$/;

/** "Only 2025", "by region instead" and "just the top 3" change one part of the reading before them. */
function revised(question: string, before: Reading, lexicon: Lexicon): Reading | undefined {
  const ranking = RANKING.exec(folded(question));
  const [figure] = before.figures;
  if (ranking && figure && before.groups.length && !before.extra && !before.change && Number(ranking[2]) > 0)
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
  if (before.change && (reading.groups.length > 1 || reading.conditions.some(({ kind }) => kind === 'periods')))
    return undefined;
  const adds = !before.change && /^\s*and\b|\b(also|too)\b/i.test(question) && !/\binstead\b/i.test(question);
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

const WHY =
  /^\W*(?:and |but |so )?why(?: (?:did|has|is|was) (?:it|that|this)| the)(?: (?:changed?|drop(?:ped)?|fall(?:en)?|risen?|increased?|decreased?|go up|go down|up|down|higher|lower|jump|dip|spike))\b(.*)/is;

/** "Why did it change?", with nothing more. */
export const asksWhyAlone = (question: string) =>
  /^\W*$/.test(WHY.exec(question)?.[1] ?? 'no') || /^\W*why\W*$/i.test(question);

/** The reading that a fragment makes of the one before it. "Why did it fall in March?" asks about that one's total. */
export function followUp(
  question: string,
  before: Reading,
  lexicon: Lexicon,
): Pick<Candidate, 'reading' | 'asksWhy'> | undefined {
  const rest = WHY.exec(question)?.[1];
  if (rest === undefined && !asksWhyAlone(question)) {
    const reading = revised(question, before, lexicon);
    return reading && { reading, asksWhy: false };
  }
  const { candidates } = understand(
    `why did the number of rows change ${rest ?? ''}`,
    lexicon,
    lexicon.table(before.table),
  );
  const { reading: asked } = candidates.length === 1 ? candidates[0]! : {};
  if (!asked || !same(asked.figures, [ROW_COUNT])) return undefined;
  const time = timeGroupOf(before, lexicon);
  const isPeriod = ({ kind }: Condition) => kind === 'periods';
  // A trend within one year is asked about in that year's own periods.
  const [within] = before.conditions.filter((one) => one.kind === 'periods');
  const conditions = [...before.conditions.filter((one) => !isPeriod(one)), ...asked.conditions];
  if (within && !asked.conditions.some(isPeriod))
    conditions.push(
      time && within.periods.length === 1 ? { ...within, periods: lastTwo(within.periods[0]!, time, lexicon) } : within,
    );
  const groups = [...(time ? [time] : asked.groups.slice(0, 1)), ...asked.groups.slice(1)];
  return { reading: { ...blankReading(before.table), figures: before.figures, groups, conditions }, asksWhy: true };
}

function lastTwo({ from = '', to = '~' }: Period, { field, unit = 'year' }: Grouping, lexicon: Lexicon): Period[] {
  // Only a period with fixed ends can be compared as text.
  const inside = periodsIn(lexicon.ref(field), unit, 400).filter(
    (one) => (!from.startsWith('DATE') || one.from! >= from) && one.to! <= to,
  );
  return inside.slice(0, 2);
}
