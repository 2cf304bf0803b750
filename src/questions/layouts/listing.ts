import { naturalFigure } from '../defaults';
import { refOf } from '../grammar/implied';
import type { Scope } from '../grammar/rule';
import { isAggregated, type Sketch } from '../grammar/sketch';
import { groupsOf, isOwnRows } from '../grammar/subjects';
import { guessed, type Outcome } from '../guesses';
import { isMeasure, isTime, isUnique } from '../lexicon';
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

export function listing(asked: Sketch, scope: Scope): Outcome<Reading> {
  const { lexicon, table } = scope;
  const { subject, figures, groups, sides } = asked;
  if (asked.limit) return undefined;
  const reading = rowsOf(asked, scope);
  if (asked.verbatim) return { ...reading, figures, distinct: asked.distinct };
  const isNamed = subject && (subject.kind === 'values' || subject.name !== undefined || subject.parent !== undefined);
  const keys = [...(isNamed ? groupsOf(subject, scope) : []), ...groups, ...(sides && figures.length ? [sides] : [])];
  const flows = figures.flatMap(({ of }) => (of.kind === 'flow' ? { kind: 'flow' as const, flow: of.flow } : []));
  const wanted = withoutRepeats([
    ...keys.map((key): Figure => ({ of: { kind: 'column', ...key } })),
    ...figures.filter(({ of }) => of.kind !== 'flow'),
  ]);
  const refs = wanted.flatMap(({ of }) => refOf(of, scope) ?? []);
  const repeats = !/^(name|text)$/.test(refs[0]?.meaning.role ?? '') && refs[0]?.meaning.combine !== 'sum';
  const areKinds =
    wanted.length === 1 &&
    repeats &&
    (subject?.kind === 'values' || (!subject && !asked.ofRows && refs[0]?.meaning.role === 'category'));
  // "The price of a mug" is wanted once, however many were sold.
  const isListPrice =
    wanted.length === 1 &&
    !subject &&
    !asked.ofRows &&
    !asked.plural &&
    !asked.listed &&
    /price|rate|fee/.test(refs[0]?.words.join() ?? '') &&
    asked.conditions.length > 0 &&
    asked.conditions.every(({ kind }) => kind === 'values');
  const distinct =
    (asked.distinct && wanted.length > 0) || ((areKinds || isListPrice) && !picksOneRow(asked, scope)) || undefined;
  const areAmounts = wanted.length > 0 && wanted.every((figure) => isAmount(figure, scope));
  const names = areAmounts && !distinct ? lexicon.names(table).map(({ field }) => columnFigure(field)) : [];
  const mayBeTotal = areAmounts && !asked.listed && !distinct && !picksOneRow(asked, scope) && !asked.sort;
  return guessed(
    {
      ...reading,
      conditions: withoutRepeats([...flows, ...reading.conditions]),
      figures: [...names, ...wanted],
      distinct,
    },
    // "Orders with mugs and caps" may have to have both, which takes more than a filter.
    sides &&
      refs.some((ref) => ref.table !== table || (ref.meaning.role === 'identifier' && !isUnique(ref))) &&
      'loose wording',
    // "Which patients weigh over 100?" is not answered by weights alone.
    !lexicon.names(table).length &&
      !distinct &&
      refs.length === 1 &&
      reading.conditions.some((one) => one.kind === 'compare' && same(one.of, wanted[0]?.of)) &&
      !asked.listed &&
      'loose wording',
    mayBeTotal && !asked.inTable && 'each row',
    refs.length > 0 && refs.every((ref) => ref.table !== table) && !picksOneRow(asked, scope) && 'through a link',
  );
}
