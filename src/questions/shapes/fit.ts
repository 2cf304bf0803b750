import { isOfOrder } from '../../catalog/shape';
import type { Scope } from '../grammar/rule';
import { changed, type Sketch } from '../grammar/sketch';
import { guessed, type Outcome } from '../guesses';
import type { Lexicon, Ref } from '../lexicon';
import {
  columnFigure,
  fieldsOf,
  fieldsOfQuantity,
  figuresOf,
  same,
  type Condition,
  type Figure,
  type Reading,
} from '../reading';
import { lineRevenue } from './lines';
import { answeredName, sideName } from './survey';

/** Whether a column says something of a whole order, in a table of lines. */
export function isOrderLevel(ref: Ref, lexicon: Lexicon): boolean {
  const lines = lexicon.shape(ref.table, 'lines');
  return lines !== undefined && (ref.made?.from ?? [ref.column.name]).every((column) => isOfOrder(lines, column));
}

/** A reading's columns in its own table, with those by which it reaches others. */
export function ownColumns(reading: Reading, lexicon: Lexicon): Ref[] {
  const table = lexicon.table(reading.table);
  return fieldsOf(reading).flatMap((field) => {
    const ref = lexicon.ref(field);
    const [hop] = lexicon.path(table, ref.table) ?? [];
    return hop ? hop.columns.map((column) => lexicon.ref(`${table.id}.${column}`)) : ref;
  });
}

/** Whether a reading is about whole orders, and none of their lines. */
export function isAboutOrders(reading: Reading, lexicon: Lexicon): boolean {
  const refs = lexicon.shape(lexicon.table(reading.table), 'lines') ? ownColumns(reading, lexicon) : [];
  const isWholeRows = !reading.figures.length && !reading.groups.length && !reading.verdict;
  const key = lexicon.parentKey(lexicon.table(reading.table))?.field ?? '';
  const countsLines = figuresOf(reading).some((one) => one.of.kind === 'rows' || same(one, columnFigure(key, 'count')));
  return refs.length > 0 && !isWholeRows && !countsLines && refs.every((ref) => isOrderLevel(ref, lexicon));
}

/** A reading with one figure put for another, wherever it stands. */
function withFigures(reading: Reading, change: (figure: Figure) => Figure): Reading {
  return JSON.parse(JSON.stringify(reading), (_, value: Partial<Figure> | null) =>
    value?.aggregate && value.of ? change(value as Figure) : value,
  ) as Reading;
}

/** Counts orders where nothing speaks of lines, and never splits an order's amount by its lines. */
function fittedToLines(reading: Reading, { ofRows }: Sketch, { lexicon, table }: Scope): Outcome<Reading> {
  const lines = lexicon.shape(table, 'lines');
  if (!lines) return reading;
  const field = (column: string) => `${table.id}.${column}`;
  const refs = ownColumns(reading, lexicon);
  if (refs.length > 0 && refs.every((ref) => isOrderLevel(ref, lexicon)) && !ofRows)
    return withFigures(reading, (figure) =>
      figure.of.kind === 'rows' ? columnFigure(field(lines.key), 'distinct') : figure,
    );
  if (isAboutOrders(reading, lexicon)) return reading;
  const isSplit = ({ of, aggregate = 'distinct' }: Figure) =>
    !/distinct|min|max/.test(aggregate) && fieldsOfQuantity(of).some((one) => isOrderLevel(lexicon.ref(one), lexicon));
  const split = figuresOf(reading).filter(isSplit);
  if (!split.length) return reading;
  const [own, total] = [lineRevenue(lines, field), columnFigure(field(lines.total ?? ''), 'sum')];
  if (!own || split.some((figure) => !same(figure.of, total.of) || figure.aggregate !== 'sum')) return undefined;
  return guessed(
    withFigures(reading, (figure) => (isSplit(figure) ? { of: own, aggregate: 'sum' } : figure)),
    {
      kind: 'term of a shape',
      assumes: `${lines.total} belongs to a whole ${lines.noun}, so lines count by ${lines.amount ?? `${lines.quantity} × ${lines.price}`}.`,
    },
  );
}

/** An option is ticked wherever a cell lists it, and not only where it stands alone. */
function withTicks(reading: Reading, { lexicon, table }: Scope): Reading {
  const ticks = lexicon.shape(table, 'survey')?.ticks ?? [];
  if (!ticks.length) return reading;
  return JSON.parse(JSON.stringify(reading), (_, value: Condition | null) => {
    if (value?.kind !== 'values' || !ticks.some(({ column }) => `${table.id}.${column}` === value.field)) return value;
    const [text, ...or] = value.values;
    return {
      kind: 'text',
      field: value.field,
      text,
      or: or.length ? or : undefined,
      where: 'contains',
      not: value.not,
    };
  }) as Reading;
}

/** In "the amount spent", a signed column is its side of the ledger, so that the most is not the nearest to zero. */
function withSides(reading: Reading, { lexicon, table }: Scope): Reading {
  const [money, flow] = [lexicon.shape(table, 'money'), reading.conditions.find((one) => one.kind === 'flow')?.flow];
  if (!money || !flow || money.in !== money.out) return reading;
  const sided = (figure: Figure): Figure =>
    same(figure.of, columnFigure(`${table.id}.${money.in}`).of) ? { ...figure, of: { kind: 'flow', flow } } : figure;
  const { order } = reading;
  const ordered = order
    ? { ...reading, order: { ...order, by: sided(order.by) }, figures: reading.figures.map(sided) }
    : reading;
  return withFigures(ordered, sided);
}

/** What holds some text is not empty. */
const withoutNeedless = (reading: Reading): Reading => ({
  ...reading,
  conditions: reading.conditions.filter(
    (one) =>
      !(
        one.kind === 'empty' &&
        one.not &&
        reading.conditions.some((other) => other.kind === 'text' && !other.not && other.field === one.field)
      ),
  ),
});

/** A reading as its table's shapes would have it, if they allow it. */
export const fitted = (reading: Reading, asked: Sketch, scope: Scope) =>
  fittedToLines(withSides(withoutNeedless(withTicks(reading, scope)), scope), asked, scope);

/** A share on one side of a scale is of those who answered, and groups are compared by it. */
export function withShareOfScale(asked: Sketch, { lexicon, table }: Scope): Sketch {
  const scales = lexicon.shape(table, 'survey')?.scales ?? [];
  const isImplied = asked.groups.length > 0 && !asked.figures.length && !asked.rank;
  if (asked.extra !== 'share' && !isImplied) return asked;
  for (const test of (asked.part ?? asked.conditions).toReversed())
    for (const scale of scales.filter(
      ({ column }) => test.kind === 'values' && !test.not && test.field === `${table.id}.${column}`,
    )) {
      const side = (['high', 'low'] as const).find((one) => test.kind === 'values' && same(test.values, scale[one]));
      if (!side || (asked.part?.length ?? 1) > 1 || asked.figures.some(({ of }) => of.kind !== 'rows')) continue;
      const figures = [
        columnFigure(`${table.id}.${sideName(scale, side, scales)}`, 'avg'),
        columnFigure(`${table.id}.${answeredName(scale, scales)}`, 'sum'),
      ];
      return changed(asked, {
        figures,
        conditions: asked.conditions.filter((one) => one !== test),
        part: undefined,
        extra: undefined,
      });
    }
  return asked;
}
