import { periodsIn } from './calendar';
import { timeGroupOf } from './change/change-reading';
import { mended } from './chips/mend';
import { FollowUp, Question } from './grammar/categories';
import type { Scope } from './grammar/rule';
import { changed, type Sketch } from './grammar/sketch';
import { costOf, waysOf, type Outcome } from './guesses';
import { readingsOf } from './layouts/layouts';
import type { Lexicon } from './lexicon';
import { parses } from './parse';
import {
  fieldsOfCondition,
  isSummary,
  same,
  withoutRepeats,
  type Condition,
  type Grouping,
  type Period,
  type Reading,
} from './reading';
import { distinctCandidates, type Candidate } from './understand';
import { mentionsIn } from './words/mentions';
import { wordsIn } from './words/tokens';

/** "Only 2025", "by region instead" and "just the top 3" change one part of the reading before them. */
function revised(before: Reading, change: Sketch, adds: boolean | undefined, { lexicon }: Scope): Reading | undefined {
  const { conditions, rank, limit, sort, having } = change;
  const groups = [...change.groups, ...(change.sides ? [change.sides] : [])];
  const [figure] = before.figures;
  const isFixed = before.extra ?? before.averagePer ?? before.within ?? before.verdict;
  if (groups.length && (!isSummary(before) || isFixed)) return undefined;
  if (before.change && (groups.length > 1 || rank || sort || conditions.some(({ kind }) => kind === 'periods')))
    return undefined;
  if ((rank ?? having.length) && !before.groups.length) return undefined;
  const replaced = (old: Condition) =>
    conditions.some(
      (fresh) =>
        fresh.kind === old.kind &&
        fresh.kind !== 'compare' &&
        !fresh.not &&
        same(fieldsOfCondition(fresh), fieldsOfCondition(old)),
    );
  const by = rank?.by ?? sort?.by ?? before.order?.by ?? figure;
  const descending = rank?.descending ?? sort?.descending;
  const reading: Reading = {
    ...before,
    conditions: [...before.conditions.filter((old) => !replaced(old)), ...conditions],
    having: [...before.having, ...having],
    groups: groups.length
      ? withoutRepeats([...(adds && !before.change ? before.groups : []), ...groups])
      : before.groups,
    order: by && (rank ?? sort) ? { by, descending: descending ?? true } : before.order,
    limit: limit ?? before.limit,
    extra: change.extra ?? before.extra,
    chart: change.chart === 'histogram' ? undefined : (change.chart ?? (groups.length ? undefined : before.chart)),
  };
  const whole = mended(reading, lexicon);
  // What cannot be added to this reading is not dropped in silence.
  const isKept =
    whole.extra === reading.extra &&
    whole.limit === reading.limit &&
    !change.averagePer &&
    change.chart !== 'histogram';
  return isKept ? whole : undefined;
}

function lastTwo({ from = '', to = '~' }: Period, { field, unit = 'year' }: Grouping, lexicon: Lexicon): Period[] {
  // Only a period with fixed ends can be compared as text.
  const isInside = (one: Period) => (!from.startsWith('DATE') || (one.from ?? '') >= from) && (one.to ?? '') <= to;
  return periodsIn(lexicon.ref(field), unit, 400).filter(isInside).slice(0, 2);
}

/** "Why did it fall in March?" asks about the total before it. */
function whyOf(before: Reading, change: Sketch, scope: Scope): Outcome<Reading> {
  const time = timeGroupOf(before, scope.lexicon);
  const within = before.conditions.find((one) => one.kind === 'periods');
  const conditions = [...before.conditions.filter((one) => one !== within), ...change.conditions];
  const [period, another] = within?.periods ?? [];
  // A trend within one year is asked about in that year's own periods.
  if (within && period && !change.conditions.some(({ kind }) => kind === 'periods'))
    conditions.push(time && !another ? { ...within, periods: lastTwo(period, time, scope.lexicon) } : within);
  const groups = [...(time ? [time] : []), ...change.groups];
  return readingsOf(changed(change, { figures: before.figures, groups, conditions, inTable: true }), scope);
}

/** "Why did it change?", with nothing more. */
export const asksWhyAlone = (question: string) =>
  /^(and |but |so )?why( (did|has|is|was) (it|that|this) \w+( up| down)?| the \w+)?$/.test(
    wordsIn(question)
      .map(({ text }) => text)
      .join(' '),
  );

/** The readings that a fragment makes of the one before it, the likeliest first. */
export function followUps(question: string, before: Reading, lexicon: Lexicon): Candidate[] {
  if (before.analysis) return [];
  const scope = { lexicon, table: lexicon.table(before.table) };
  const candidates = parses(FollowUp, mentionsIn(question, lexicon), scope).flatMap((phrase) => {
    const { change, adds } = phrase.meaning;
    return waysOf(change.why ? whyOf(before, change, scope) : revised(before, change, adds, scope)).map(
      ({ value, guesses }) => ({
        reading: value,
        guesses: [...phrase.guesses, ...guesses],
        asksWhy: Boolean(change.why),
        cost: phrase.cost + costOf(guesses),
        phrase: { ...phrase, category: Question, meaning: change },
      }),
    );
  });
  return distinctCandidates(candidates, lexicon);
}
