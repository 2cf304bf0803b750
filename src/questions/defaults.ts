import { looksLikeMoney } from '../analysis/meanings/currency-column';
import type { Table } from '../catalog/table';
import { isDate, isPay, type Lexicon, type Ref } from './lexicon';
import {
  blankReading,
  columnFigure,
  fieldsOfQuantity,
  figuresOf,
  ROW_COUNT,
  type Field,
  type Figure,
  type Grouping,
  type Quantity,
  type Reading,
  type TimeUnit,
} from './reading';

const DAY = 86_400_000;

/** The aggregate that a quantity gets when none is named. */
export function naturalFigure(of: Quantity, lexicon: Lexicon): Figure {
  if (of.kind === 'rows') return ROW_COUNT;
  if (of.kind === 'flow') return { of, aggregate: 'sum' };
  const sums = (field: Field) => lexicon.ref(field).meaning.combine === 'sum';
  if (of.kind === 'arithmetic')
    return {
      of,
      aggregate: (of.operator === '*' ? [of.left, of.right].some(sums) : [of.left, of.right].every(sums))
        ? 'sum'
        : 'avg',
    };
  const { meaning, table } = lexicon.ref(of.field);
  if (meaning.combine === 'latest' && lexicon.times(table).length) return { of, aggregate: 'latest' };
  return { of, aggregate: sums(of.field) && !isPay(lexicon.ref(of.field)) ? 'sum' : 'avg' };
}

/** Whether a figure's values for parts of the rows add up to its value for all of them. */
export function addsUp({ of, aggregate }: Figure): boolean {
  if (aggregate !== 'sum' || of.kind !== 'arithmetic') return aggregate === 'sum' || aggregate === 'count';

  return of.operator !== '/';
}

/** What a table is mainly measured by: a ledger's spending, its first amount, or else its rows. */
export function mainFigure(table: Table, lexicon: Lexicon): Figure {
  if (lexicon.ledger(table)) return { of: { kind: 'flow', flow: 'out' }, aggregate: 'sum' };
  const [amount] = lexicon.amounts(table);
  return amount && !isPay(amount) ? columnFigure(amount.field, 'sum') : ROW_COUNT;
}

export const isMoney = ({ of, aggregate }: Figure, lexicon: Lexicon) =>
  of.kind === 'flow' ||
  (aggregate !== 'distinct' &&
    fieldsOfQuantity(of)
      .map((field) => lexicon.ref(field))
      .some(({ words, column }) => looksLikeMoney(words.join(' '), column.type)));

/** Whether a table is mainly measured in money of which its shapes say nothing, as with orders that are shipped. */
export function moneyLeftOut(table: Table, lexicon: Lexicon): boolean {
  const shown = lexicon
    .suppliesFor(table)
    .flatMap(({ cards }) => cards)
    .flatMap(({ reading }) => figuresOf({ ...blankReading(table.id), ...reading }));
  return isMoney(mainFigure(table, lexicon), lexicon) && !shown.some((figure) => isMoney(figure, lexicon));
}

/** The unit that gives a date column a readable number of points. */
export function naturalUnit(ref: Ref): TimeUnit | undefined {
  if (!isDate(ref)) return undefined;
  const days =
    (Date.parse(ref.profile?.max?.slice(0, 10) ?? '') - Date.parse(ref.profile?.min?.slice(0, 10) ?? '')) / DAY;
  if (days > 366 * 6) return 'year';
  return days <= 62 ? 'day' : 'month';
}

/** A round width that cuts a number column into about this many bands. */
export function naturalBand({ profile }: Ref, bands = 12): number {
  const range = Number(profile?.max) - Number(profile?.min) || 1;
  const power = 10 ** Math.floor(Math.log10(range / bands));
  return [1, 2, 2.5, 5, 10].map((factor) => +(factor * power).toPrecision(6)).find((step) => range / step <= bands)!;
}

/** Groups by a column as people would: a payee without its references, a date by month or so. */
export function naturalGrouping(ref: Ref, lexicon: Lexicon): Grouping {
  if (ref === lexicon.ledger(ref.table)?.payee) return { field: ref.field, payee: true };
  return isDate(ref) ? { field: ref.field, unit: naturalUnit(ref) } : { field: ref.field };
}

/** The columns that split a table into a readable number of groups, its own first. */
export function categoriesOf(table: Table, lexicon: Lexicon): Ref[] {
  const payee = lexicon.ledger(table)?.payee;
  const splits = ({ meaning, profile, table: owner }: Ref) =>
    (['category', 'flag'].includes(meaning.role) || (owner !== table && meaning.role === 'name')) &&
    profile !== undefined &&
    profile.distinct > 1 &&
    profile.distinct <= 300;
  const size = (ref: Ref) =>
    Number(ref.table !== table) * 2 +
    Number(ref.profile!.distinct > 15 || ref.profile!.distinct < 3) +
    Number(/status/.test(ref.words.join())) / 2 -
    Number(ref.words.includes('category')) / 4;
  return [
    ...(payee ? [payee] : []),
    ...lexicon
      .reachable(table)
      .filter((ref) => ref !== payee && splits(ref))
      .sort((a, b) => size(a) - size(b)),
  ];
}

/** The keys that keep apart groups whose names are the same, as two customers' may be. */
export function keysApart({ groups, table }: Reading, lexicon: Lexicon): Field[] {
  const keys = groups.flatMap(({ field }) => {
    const ref = lexicon.ref(field);
    const key = lexicon.link(lexicon.table(table), ref.table)?.key;
    return key && lexicon.names(ref.table).includes(ref) ? key : [];
  });
  return [...new Set(keys)];
}

/** A reading about one side of a ledger looks only at that side's rows. */
export function withFlow(reading: Reading): Reading {
  const quantities = [
    ...reading.figures,
    ...reading.having.map(({ figure }) => figure),
    reading.order?.by,
    ...reading.conditions.filter((one) => one.kind === 'compare'),
  ];
  const flows = new Set(quantities.flatMap((one) => (one?.of.kind === 'flow' ? [one.of.flow] : [])));
  const mixed =
    flows.size > 1 ||
    reading.figures.some(({ of, aggregate }) => of.kind === 'column' && aggregate && aggregate !== 'distinct');
  if (!flows.size) return reading;
  const others = reading.conditions.filter(({ kind }) => kind !== 'flow');
  return { ...reading, conditions: mixed ? others : [{ kind: 'flow', flow: [...flows][0]! }, ...others] };
}
