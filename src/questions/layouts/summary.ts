import { addsUp, naturalBand, naturalGrouping } from '../defaults';
import { impliedAggregate, impliedAmount, impliedTime, inUnits, mainAmount, refOf } from '../grammar/implied';
import type { Scope } from '../grammar/rule';
import { isAggregated, type Sketch } from '../grammar/sketch';
import { counted, groupsOf, isOwnRows } from '../grammar/subjects';
import { guessed, withEach, type Outcome } from '../guesses';
import { hasFewValues, isDate, isMeasure, isTime, isUnique } from '../lexicon';
import { periodBefore } from '../period';
import {
  fieldsOfCondition,
  ROW_COUNT,
  same,
  TIME_UNITS,
  withoutRepeats,
  type Figure,
  type Grouping,
  type Reading,
} from '../reading';
import { picksOneRow, rowsOf } from './rows';

const MOST_GROUPS = 3;

/** Whether a plain column among a summary's figures is one of its groups. */
function isGroup({ of, aggregate }: Figure, asked: Sketch, scope: Scope): boolean {
  const ref = aggregate ? undefined : refOf(of, scope);
  if (!ref) return false;
  const isBesideFigure =
    asked.figures.some((other) => other.of !== of) && Boolean(asked.related ?? asked.pictured ?? isAggregated(asked));
  const isKind = hasFewValues(ref) && ref.meaning.combine !== 'sum' && (isBesideFigure || asked.chart === 'histogram');
  return !isMeasure(ref) || ref.table !== scope.table || isKind;
}

function groupsIn(asked: Sketch, scope: Scope): Grouping[] {
  const { lexicon } = scope;
  const { subject, sides, total } = asked;
  const columns = asked.figures
    .filter((figure) => isGroup(figure, asked, scope))
    .flatMap(({ of }) => refOf(of, scope) ?? []);
  const isCounted = subject?.kind === 'rows' && subject.parent !== undefined && !asked.having.length && !asked.sort;
  const all = withoutRepeats([
    ...(subject && !isOwnRows(subject, scope) && !isCounted ? groupsOf(subject, scope) : []),
    ...columns.map((ref) => naturalGrouping(ref, lexicon)),
    ...asked.groups,
  ]);
  // "The total for North and South" is one figure.
  const isOneFigure =
    total && (asked.together ?? (!asked.figures.length || asked.figures.some(({ aggregate }) => aggregate === 'sum')));
  if (sides && (!isOneFigure || all.length > 0 || asked.related) && !all.some(({ field }) => field === sides.field))
    all.push(sides);
  // A month already says its year.
  const fineness = ({ unit }: Grouping) => TIME_UNITS.slice(0, 5).findIndex((one) => one === unit);
  const kept = all.filter(
    (one) => !all.some((other) => other.field === one.field && fineness(other) >= 0 && fineness(other) < fineness(one)),
  );
  const banded = kept.map((group) => {
    const ref = lexicon.ref(group.field);
    const isSpread =
      isMeasure(ref) && ref.table === scope.table && !hasFewValues(ref) && (ref.profile?.distinct ?? 0) > 30;
    return isSpread && !group.band ? { ...group, band: asked.bands?.width ?? naturalBand(ref) } : group;
  });
  return banded.toSorted((a, b) => Number(isTime(lexicon.ref(b.field))) - Number(isTime(lexicon.ref(a.field))));
}

/** With no figure named, "orders by month" counts them, and "groceries by month" is about money. */
function impliedFigures(asked: Sketch, scope: Scope): Outcome<{ figures: Figure[] }> {
  const tested = [...asked.having.map(({ figure }) => figure), ...(asked.sort?.by ? [asked.sort.by] : [])];
  const [first] = tested.filter(({ of, aggregate }) => aggregate ?? refOf(of, scope)?.meaning.role === 'measure');
  if (first) return withEach(impliedAggregate(first, scope), (figure) => ({ figures: [figure] }));
  const total = withEach(impliedAmount(scope, asked.conditions), (of): { figures: Figure[] } => ({
    figures: [{ of, aggregate: 'sum' }],
  }));
  const isLedger = scope.lexicon.ledger(scope.table) !== undefined;
  if (asked.total || (isLedger && (!asked.ofRows || asked.conditions.some(({ kind }) => kind === 'flow'))))
    return total;
  const { subject } = asked;
  // "Each owner's name and town" asks for columns, not for a count.
  const isOfAmount =
    subject?.kind === 'values' && asked.groups.length > 0 && isMeasure(scope.lexicon.ref(subject.group.field));
  const namesColumns = (asked.figures.length > 0 || isOfAmount) && !asked.pictured && !asked.related;
  // "Different species for each observer" is about how many species there are, not how many rows.
  if (asked.distinct && subject?.kind === 'values') return guessed({ figures: [ROW_COUNT] }, 'loose wording');
  const count = subject?.kind === 'rows' && subject.parent ? counted(asked, scope) : { figures: [ROW_COUNT] };
  const counts = withEach<{ figures: Figure[] }, { figures: Figure[] }>(count, ({ figures }) =>
    guessed(
      { figures },
      namesColumns || (asked.extra === 'growth' && !asked.ofRows) ? 'loose wording' : 'implied count',
    ),
  );
  return !asked.ofRows && !asked.pictured && mainAmount(scope) ? [counts, total] : counts;
}

function figuresIn(
  [first, ...rest]: Figure[],
  total: boolean | undefined,
  scope: Scope,
): Outcome<{ figures: Figure[] }> {
  if (!first) return { figures: [] };
  return withEach(impliedAggregate(first, scope, total), (figure) =>
    withEach(figuresIn(rest, total, scope), ({ figures }) => ({ figures: [figure, ...figures] })),
  );
}

/** With no groups, a share is that of the rows which pass its one condition. */
function withShare(reading: Reading, { part }: Sketch): Outcome<Reading> {
  const {
    figures: [figure, another],
    groups,
    conditions,
  } = reading;
  if (!figure || another || !(addsUp(figure) || (figure.aggregate === 'distinct' && !groups.length))) return undefined;
  const tests = conditions.filter(({ kind }) => kind !== 'periods' && kind !== 'flow');
  if (groups.length) return !part && guessed({ ...reading, extra: 'share' }, tests.length > 0 && 'loose wording');
  if (part) return { ...reading, extra: 'share', part };
  const last = tests.at(-1) ?? conditions.findLast(({ kind }) => kind === 'periods');
  // Both ends of "between" are one test.
  const own = conditions.filter(
    (one) => last && one.kind === last.kind && same(fieldsOfCondition(one), fieldsOfCondition(last)),
  );
  const rest = conditions.filter((one) => !own.includes(one));
  return (
    last &&
    guessed({ ...reading, extra: 'share', part: own, conditions: rest }, tests.length > own.length && 'loose wording')
  );
}

/** Running totals and growth go by time. Growth in one period needs the one before it. */
function overTime(reading: Reading, extra: 'running' | 'growth', scope: Scope): Outcome<Reading> {
  const {
    figures: [figure, another],
    groups,
    conditions,
  } = reading;
  if (!figure || another || (extra === 'running' && !addsUp(figure))) return undefined;
  if (groups.some(({ field }) => isTime(scope.lexicon.ref(field)))) return { ...reading, extra };
  const asked = conditions.find((one) => one.kind === 'periods');
  const [period, second] = asked && !asked.not && extra === 'growth' ? asked.periods : [];
  const periods = second ? undefined : (period?.ends ?? (period?.unit && [periodBefore(period), period]));
  const unit = periods?.[0]?.unit;
  return withEach(asked ? scope.lexicon.ref(asked.field) : impliedTime(scope, false), (ref) => {
    const time = unit ? inUnits(ref, unit) : naturalGrouping(ref, scope.lexicon);
    const widened = conditions.map((one) => (one === asked && periods ? { ...asked, periods } : one));
    return (
      time &&
      guessed(
        { ...reading, extra, conditions: widened, groups: [time, ...groups] },
        !asked && groups.length > 0 && 'loose wording',
      )
    );
  });
}

function withExtra(reading: Reading, asked: Sketch, scope: Scope): Outcome<Reading> {
  const { extra, averagePer } = asked;
  if (averagePer)
    return (
      !extra &&
      !reading.groups.length &&
      reading.figures.every((one) => addsUp(one) || one.aggregate === 'distinct') && { ...reading, averagePer }
    );
  if (!extra) return reading;
  return extra === 'share' ? withShare(reading, asked) : overTime(reading, extra, scope);
}

/** Figures over all the rows, or for each group. */
export function summary(asked: Sketch, scope: Scope): Outcome<Reading> {
  const { lexicon, table } = scope;
  const groups = groupsIn(asked, scope);
  const stated = asked.figures.filter((figure) => !isGroup(figure, asked, scope));
  if (groups.length > MOST_GROUPS || (asked.having.length && !groups.length) || asked.limit) return undefined;
  // "The name and the highest price" is neither a list nor a summary.
  const isMixed =
    stated.length < asked.figures.length &&
    stated.length > 0 &&
    !asked.related &&
    !asked.pictured &&
    !asked.groups.length &&
    (!asked.subject || isOwnRows(asked.subject, scope));
  const isUneven =
    stated.some(({ aggregate }) => aggregate) && stated.some(({ aggregate }) => !aggregate) && !groups.length;
  const isEachRow = groups.some(({ field, payee }) => {
    const ref = lexicon.ref(field);
    return ref.table === table && isUnique(ref) && !isDate(ref) && !payee && !isMeasure(ref) && table.rowCount > 1;
  });
  const { chart, having } = asked;
  // Things with no rows here at all make no group, though they too have "fewer than 3".
  const missesNone =
    groups.some(({ field }) => lexicon.ref(field).table !== table) &&
    having.some(({ operator }) => operator.startsWith('<'));
  // Another table's amount cannot be added up here, but it was hardly meant as a group.
  const groupsByAmount = !stated.length && asked.figures.some(({ of }) => refOf(of, scope)?.meaning.combine === 'sum');
  const named = stated.length
    ? figuresIn(stated, asked.total ?? asked.extra !== undefined, scope)
    : impliedFigures(asked, scope);
  return withEach(named, ({ figures }) => {
    // A count of one row says nothing.
    if (isEachRow && figures.every(({ of }) => of.kind === 'rows')) return undefined;
    // "How many medals has France" is more likely about a column of its row.
    const countsOne = !asked.inTable && picksOneRow(asked, scope) && figures.every(({ of }) => of.kind === 'rows');
    const reading: Reading = {
      ...rowsOf(asked, scope),
      groups,
      having,
      figures: withoutRepeats(figures),
      chart: groups.length && chart !== 'histogram' ? chart : undefined,
    };
    return withEach(withExtra(reading, asked, scope), (whole) =>
      guessed(
        whole,
        (isMixed || isUneven) && 'column beside a figure',
        (missesNone || countsOne || groupsByAmount) && 'loose wording',
      ),
    );
  });
}
