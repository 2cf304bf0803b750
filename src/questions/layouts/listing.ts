import { naturalFigure } from '../defaults';
import { refOf } from '../grammar/implied';
import type { Scope } from '../grammar/rule';
import { isAggregated, type Sketch } from '../grammar/sketch';
import { groupsOf, isOwnRows } from '../grammar/subjects';
import { guessed, type Outcome } from '../guesses';
import { isMeasure, isTime, isUnique, type Ref } from '../lexicon';
import { columnFigure, same, withoutRepeats, type Figure, type Reading } from '../reading';
import { picksOneRow, rowsOf } from './rows';

const isAmount = ({ of }: Figure, scope: Scope) => (refOf(of, scope)?.meaning.role ?? 'measure') === 'measure';
const makesOneFigure = (figure: Figure, scope: Scope) =>
  isAmount(figure, scope) && naturalFigure(figure.of, scope.lexicon).aggregate !== 'avg';

/** Whether the rows are wanted one by one, with nothing summed up. */
export function isListing(asked: Sketch, scope: Scope): boolean {
  const { lexicon, table } = scope;
  const { figures, groups, subject } = asked;
  if (isAggregated(asked) || asked.having.length || asked.extra || asked.averagePer) return false;
  if (asked.verbatim) return true;
  const isEachRow = [...groups, ...(asked.sides && !asked.total ? [asked.sides] : [])].some(({ field, payee }) => {
    const ref = lexicon.ref(field);
    return ref.table === table && isUnique(ref) && !isTime(ref) && !payee && !isMeasure(ref);
  });
  if (isEachRow || (picksOneRow(asked, scope) && !groups.length && (figures.length > 0 || !asked.total))) return true;
  if (groups.length || asked.pictured || asked.related || asked.total) return false;
  if (!isOwnRows(subject, scope) && subject && asked.sort?.by && isAmount(asked.sort.by, scope)) return false;
  if (asked.sides && figures.some((figure) => isAmount(figure, scope))) return false;
  // "Payments over 500" are wanted one by one.
  if (figures.every(({ of }) => of.kind === 'flow') && asked.conditions.some(({ kind }) => kind === 'compare'))
    return true;
  // "Revenue in March" is a total, and "the revenue of orders in March" a list.
  return (
    Boolean(asked.listed ?? asked.distinct ?? subject) ||
    !figures.length ||
    !figures.every((figure) => makesOneFigure(figure, scope))
  );
}

/** Whether one column's different values are wanted, and not its rows. */
function wantsKinds({ subject, ofRows }: Sketch, ref?: Ref): boolean {
  const { role, combine } = ref?.meaning ?? {};
  const repeats = role !== 'name' && role !== 'text' && combine !== 'sum';
  return repeats && (subject?.kind === 'values' || (!subject && !ofRows && role === 'category'));
}

/** "The price of a mug" is wanted once, however many were sold. */
const wantsListPrice = ({ subject, ofRows, plural, listed, conditions }: Sketch, ref?: Ref) =>
  ![subject, ofRows, plural, listed].some(Boolean) &&
  /price|rate|fee/.test(ref?.words.join() ?? '') &&
  conditions.length > 0 &&
  conditions.every(({ kind }) => kind === 'values');

/** The columns to list. */
function wantedIn({ subject, figures, groups, sides }: Sketch, scope: Scope): Figure[] {
  const isNamed = subject && (subject.kind === 'values' || subject.name !== undefined || subject.parent !== undefined);
  const keys = [...(isNamed ? groupsOf(subject, scope) : []), ...groups, ...(sides && figures.length ? [sides] : [])];
  return withoutRepeats([
    ...keys.map((key): Figure => ({ of: { kind: 'column', ...key } })),
    ...figures.filter(({ of }) => of.kind !== 'flow'),
  ]);
}

/** "Orders with mugs and caps" may have to have both, which takes more than a filter. */
const mayNeedBoth = ({ sides }: Sketch, refs: Ref[], { table }: Scope) =>
  sides && refs.some((ref) => ref.table !== table || (ref.meaning.role === 'identifier' && !isUnique(ref)));

/** "Which patients weigh over 100?" is not answered by weights alone. */
const showsOnlyItsTest = ({ conditions }: Reading, [only]: Figure[], refs: Ref[], { lexicon, table }: Scope) =>
  !lexicon.names(table).length &&
  refs.length === 1 &&
  conditions.some((one) => one.kind === 'compare' && same(one.of, only?.of));

export function listing(asked: Sketch, scope: Scope): Outcome<Reading> {
  const { lexicon, table } = scope;
  const { figures } = asked;
  if (asked.limit) return undefined;
  const reading = rowsOf(asked, scope);
  if (asked.verbatim) return { ...reading, figures, distinct: asked.distinct };
  const flows = figures.flatMap(({ of }) => (of.kind === 'flow' ? { kind: 'flow' as const, flow: of.flow } : []));
  const wanted = wantedIn(asked, scope);
  const refs = wanted.flatMap(({ of }) => refOf(of, scope) ?? []);
  const isOneRow = picksOneRow(asked, scope);
  const isOnceEach = wanted.length === 1 && !isOneRow && (wantsKinds(asked, refs[0]) || wantsListPrice(asked, refs[0]));
  const distinct = (asked.distinct && wanted.length > 0) || isOnceEach || undefined;
  const areAmounts = wanted.length > 0 && !distinct && wanted.every((figure) => isAmount(figure, scope));
  const names = areAmounts ? lexicon.names(table).map(({ field }) => columnFigure(field)) : [];
  const mayBeTotal = areAmounts && ![asked.listed, isOneRow, asked.sort, asked.inTable].some(Boolean);
  return guessed(
    {
      ...reading,
      conditions: withoutRepeats([...flows, ...reading.conditions]),
      figures: [...names, ...wanted],
      distinct,
    },
    mayNeedBoth(asked, refs, scope) && 'loose wording',
    !distinct && !asked.listed && showsOnlyItsTest(reading, wanted, refs, scope) && 'loose wording',
    mayBeTotal && 'each row',
    refs.length > 0 && refs.every((ref) => ref.table !== table) && !isOneRow && 'through a link',
  );
}
