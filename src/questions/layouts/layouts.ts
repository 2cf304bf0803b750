import { keysApart, naturalGrouping, withFlow } from '../defaults';
import { impliedAggregate, impliedTime, namesIncome } from '../grammar/implied';
import type { Scope } from '../grammar/rule';
import { sketch, changed, type Sketch } from '../grammar/sketch';
import { isForeign } from '../grammar/subjects';
import { guessed, withEach, type Guessed, type GuessKind, type Outcome } from '../guesses';
import { isTime } from '../lexicon';
import {
  blankReading,
  columnFigure,
  conditionsOf,
  fieldsOf,
  fieldsOfCondition,
  fieldsOfQuantity,
  figuresOf,
  isSummary,
  same,
  withoutRepeats,
  type Field,
  type Reading,
} from '../reading';
import { fitted, withShareOfScale } from '../shapes/fit';
import { isListing, listing } from './listing';
import { histogram, isHistogram, isScatter, scatter } from './plotted';
import { ranked } from './ranked';
import { rowsOf } from './rows';
import { summary } from './summary';

/** A kind of answer. */
interface Layout {
  suits(asked: Sketch, scope: Scope): boolean;
  read(asked: Sketch, scope: Scope): Outcome<Reading>;
}

/** The table of a subject that is only pointed at, if all that is asked is about that table's own rows. */
function otherTable(asked: Sketch, scope: Scope): Scope | undefined {
  const { subject, figures, rank, sort, groups, having, absent, present } = asked;
  if (subject?.kind !== 'rows' || !isForeign(subject, scope) || having.length || asked.sides) return undefined;
  const other = { ...scope, table: scope.lexicon.table(subject.table) };
  const all = [...figures, ...[rank?.by, sort?.by].filter((one) => one !== undefined)];
  const fields = [...all.flatMap(({ of }) => fieldsOfQuantity(of)), ...groups.map(({ field }) => field)];
  const usesOwnRows =
    (rank && !rank.by) || (!absent && !present && all.some(({ of }) => of.kind === 'rows' || of.kind === 'flow'));
  return !usesOwnRows && fields.every((field) => reaches(other, field)) ? other : undefined;
}

const reaches = ({ lexicon, table }: Scope, field: Field) =>
  lexicon.path(table, lexicon.ref(field).table) !== undefined;

/** "Members with no loans" is about members: those that no loan points at. */
function linked(asked: Sketch, scope: Scope): Outcome<Reading> {
  const other = otherTable(asked, scope);
  if (!other || !scope.lexicon.link(scope.table, other.table)) return undefined;
  const own = asked.conditions.filter(
    (one) => one.kind !== 'flow' && fieldsOfCondition(one).every((field) => reaches(other, field)),
  );
  const among = asked.conditions.filter((one) => !own.includes(one));
  if (!asked.ofRows && !among.length) return undefined;
  const conditions = [...own, { kind: 'linked' as const, table: scope.table.id, among, not: asked.absent }];
  // "Not in 2024" may mean that none of their rows is, or that one is not.
  if (among.some(({ not }) => not)) return undefined;
  return withEach(
    readingsOf(changed(asked, { conditions, absent: undefined, present: undefined, ofRows: true }), other),
    (reading) => guessed(reading, !asked.absent && !asked.present && 'through a link'),
  );
}

/** A total's change between two periods. Until they are known, it is the total over time. */
function change(asked: Sketch, scope: Scope): Outcome<Reading> {
  const when = asked.conditions.find((one) => one.kind === 'periods');
  const periods = when?.periods.flatMap((period) => period.ends ?? period) ?? [];
  const conditions = asked.conditions.map((one) => (one === when ? { ...when, periods } : one));
  return withEach(when ? scope.lexicon.ref(when.field) : impliedTime(scope, false), (ref) => {
    const hasTime = asked.groups.some(({ field }) => isTime(scope.lexicon.ref(field)));
    const groups = hasTime ? asked.groups : [naturalGrouping(ref, scope.lexicon), ...asked.groups];
    return summary(changed(asked, { conditions, groups, sides: undefined }), scope);
  });
}

/** The first that suits a question lays out its answer. */
const LAYOUTS: Layout[] = [
  { suits: (asked, scope) => Boolean(asked.absent ?? asked.present ?? otherTable(asked, scope)), read: linked },
  {
    suits: ({ verdict }) => verdict !== undefined,
    read: (asked, scope) => ({ ...rowsOf(asked, scope), verdict: asked.verdict }),
  },
  { suits: ({ why }) => why === true, read: change },
  {
    suits: ({ rank }) => rank !== undefined,
    read: (asked, scope) =>
      !asked.extra &&
      !(asked.pictured && !asked.limit && !asked.plural) &&
      ranked(asked, scope, (rest) => summary(rest, scope)),
  },
  { suits: isScatter, read: scatter },
  { suits: isHistogram, read: histogram },
  { suits: isListing, read: listing },
  { suits: () => true, read: summary },
];

/** The order that was asked for. With nothing to sort by, it goes by the answer's own figure or first column. */
function inOrder(reading: Reading, { sort }: Sketch, scope: Scope): Outcome<Reading> {
  if (!sort || reading.order) return reading;
  const [group] = reading.groups;
  const isOfGroup = reading.groups.some(({ field }) => same(sort.by, columnFigure(field)));
  const isAlphabetical = group && sort.descending === false && !reading.figures.length;
  const by = sort.by ?? (isAlphabetical ? columnFigure(group.field) : reading.figures[0]);
  if (!by) return undefined;
  const ordered = (figure: typeof by) => ({
    ...reading,
    order: { by: figure, descending: sort.descending ?? figure.aggregate !== undefined },
  });
  if (!isSummary(reading) || isOfGroup) {
    const isShown = !reading.distinct || reading.figures.some((figure) => same(figure, by));
    return !by.aggregate && isShown && ordered(by);
  }
  return (
    group &&
    withEach(reading.figures.find(({ of }) => same(of, by.of) && !by.aggregate) ?? impliedAggregate(by, scope), ordered)
  );
}

/** Checks that a reading must pass, whatever its layout. */
const SOUND: ((reading: Reading, asked: Sketch, scope: Scope) => boolean)[] = [
  // Another table's amount would be added once for each row that points at it.
  (reading, _, { lexicon }) =>
    figuresOf(reading).every(({ of, aggregate }) => {
      const fields = aggregate && aggregate !== 'distinct' ? fieldsOfQuantity(of) : [];
      return !fields.length || fields.some((field) => lexicon.ref(field).table.id === reading.table);
    }),
  // "New" needs a time to be new in.
  ({ groups, conditions }, { recent }) =>
    !recent || groups.some(({ unit }) => unit) || conditions.some(({ kind }) => kind === 'periods'),
  // To list only a value that the question gave is no answer.
  ({ figures: [only, another], conditions }) =>
    another !== undefined ||
    !conditions.some((one) => one.kind === 'values' && !one.not && same(only, columnFigure(one.field))),
  // To set columns against each other takes two of them.
  ({ figures, groups }, { related }) => !related || figures.length + groups.length > 1,
];

/** Among several tables, to read one that nothing in the question is about is a guess. */
function tableGuess(reading: Reading, { ofRows, inTable }: Sketch, { lexicon }: Scope): GuessKind | undefined {
  const tables = new Set(fieldsOf(reading).map((field) => lexicon.ref(field).table.id));
  const hasFlow = [...figuresOf(reading).map(({ of }) => of), ...conditionsOf(reading)].some(
    ({ kind }) => kind === 'flow',
  );
  if (lexicon.tables.length === 1 || ofRows || inTable || hasFlow || tables.has(reading.table)) return undefined;
  return tables.size > 1 && isSummary(reading) ? 'joining table' : 'unnamed table';
}

/** Whether "for each" was said, and plays no part in the reading. Only an average is the same for each row. */
function ignoresEach({ groups, figures, conditions, order, averagePer }: Reading, { forEach }: Sketch): boolean {
  if (!forEach || groups.length || averagePer) return false;
  if (!figures.length) return !conditions.length && !order;
  return figures.some(({ aggregate }) => aggregate && aggregate !== 'avg' && aggregate !== 'median');
}

/** "Staff with over 400 hours in total" tests each one's total, where this reading tests each row. */
const mayTestTotals = ({ groups, conditions }: Reading, { total, figures }: Sketch) =>
  Boolean(total) && !figures.length && groups.length > 0 && conditions.some(({ kind }) => kind === 'compare');

/** The readings of a whole question, with what each guesses. */
export function readingsOf(said: Sketch, scope: Scope): Guessed<Reading>[] {
  if (said.analysis)
    return same(said, sketch({ analysis: said.analysis }))
      ? [guessed({ ...blankReading(scope.table.id), analysis: said.analysis })]
      : [];
  const asked = withShareOfScale(said, scope);
  const layout = LAYOUTS.find(({ suits }) => suits(asked, scope));
  return withEach(layout?.read(asked, scope), (laidOut) =>
    laidOut.table !== scope.table.id
      ? laidOut
      : withEach(
          withEach(inOrder(laidOut, asked, scope), (ordered) => fitted(ordered, asked, scope)),
          (reading) => {
            const perRowOf = keysApart(reading, scope.lexicon);
            const whole = {
              ...reading,
              conditions: withoutRepeats(reading.conditions),
              perRowOf: perRowOf.length ? perRowOf : undefined,
            };
            const sided = withFlow(whole);
            // A "salary payment" may be money in, though a payment is mostly money out.
            const isAtOdds =
              namesIncome(sided.conditions) &&
              asked.ofRows &&
              sided.conditions.some((one) => one.kind === 'flow' && one.flow === 'out');
            return (
              SOUND.every((isSound) => isSound(whole, asked, scope)) &&
              guessed(
                sided,
                (isAtOdds || ignoresEach(sided, asked) || mayTestTotals(sided, asked)) && 'loose wording',
                tableGuess(sided, asked, scope),
              )
            );
          },
        ),
  );
}
