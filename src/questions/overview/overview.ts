import { currencyColumn } from '../../analysis/meanings/currency-column';
import type { Catalog } from '../../catalog/catalog';
import type { Table } from '../../catalog/table';
import { periodsAcross } from '../../prepare/tidy/periods-across';
import { bracketed } from '../../sql/quote';
import type { Cell } from '../../sql/types';
import { spokenNumber } from '../../text/units';
import { counted, dayInWords } from '../../text/wording';
import { singular } from '../../text/words';
import {
  categoriesOf,
  isMoney,
  mainFigure,
  moneyLeftOut,
  naturalFigure,
  naturalGrouping,
  naturalUnit,
  withFlow,
} from '../defaults';
import { isDate, isMeasure, isTime, type Lexicon } from '../lexicon';
import { blankReading, columnFigure, figuresOf, ROW_COUNT, type Figure, type Reading } from '../reading';
import { sqlOf } from '../sql/write-sql';
import { findingOf, SAID_ROWS } from '../wording/finding';
import { Labels } from '../wording/labels';
import { rowsCalled } from '../wording/names';
import type { Card, Peek } from './card';
import { thingsToCheck } from './things-to-check';

const [FEWEST, MOST] = [4, 6];
/** With this many of its shapes' own cards, a table needs no general ones. */
const [FEWEST_OF_SHAPES, MOST_OF_SHAPES] = [3, 7];
/** How many times the median the largest value must be to be unusual. */
const FAR_ABOVE = 5;

/** Whether its rows are things that last, such as staff, whose dates tell of each and make no trend. */
function isOfThings(table: Table, lexicon: Lexicon): boolean {
  const [label, time] = [lexicon.label(table), lexicon.times(table)[0]];
  if (!time || lexicon.ledger(table) || lexicon.parentKey(table)) return false;
  const isAttribute =
    /\b(start|hire|hired|join|joined|birth|born|dob|founded|built|established|since|expiry|updated|last)\b/.test(
      time.words.join(' '),
    );
  const areNamed = label?.meaning.role === 'name' && (label.profile?.distinct ?? 0) >= table.rowCount * 0.9;
  return areNamed && (isAttribute || naturalUnit(time) === 'year' || !isDate(time));
}

/** "1,204 orders from 3 January 2024 to 30 June 2025, in 9 columns." */
export function whatItHolds(table: Table, lexicon: Lexicon): string {
  const { min, max } = lexicon.times(table).find((ref) => isDate(ref) && ref.table === table)?.profile ?? {};
  const days = [min, max].flatMap((end) => (end && /^\d{4}-\d\d-\d\d/.test(end) ? dayInWords(end.slice(0, 10)) : []));
  const span = days.length === 2 && days[0] !== days[1] ? ` from ${days[0]} to ${days[1]}` : '';
  const rows = rowsCalled(table, lexicon);
  const supplies = lexicon.suppliesFor(table);
  const what = supplies.find((one) => one.rows)?.rows ?? counted(table.rowCount, singular(rows), rows);
  const more = supplies.flatMap(({ remark }) => remark ?? []);
  return `${what}${isOfThings(table, lexicon) ? '' : span}${more.length ? `; ${more.join('; ')}` : `, in ${counted(table.columns.length, 'column')}`}.`;
}

/** The figures that sum a table up, the main one first. One that placeholders would distort is left out. */
function headlineFigures(table: Table, lexicon: Lexicon): Figure[] {
  const own = [...new Set([...lexicon.amounts(table), ...lexicon.columnsOf(table).filter(isMeasure)])];
  const clean = own.filter(({ meaning }) => !meaning.placeholders?.length);
  const figures = clean.map(({ field }) => naturalFigure({ kind: 'column', field }, lexicon));
  if (!lexicon.ledger(table)) return figures.slice(0, 3);
  const moneyIn: Figure = { of: { kind: 'flow', flow: 'in' }, aggregate: 'sum' };
  return [
    mainFigure(table, lexicon),
    moneyIn,
    ...figures.filter(({ aggregate }) => aggregate === 'latest').slice(0, 1),
  ];
}

/** The largest row, if it is far above the usual one. */
async function unusualRow(base: Reading, { of }: Figure, lexicon: Lexicon, peek: Peek): Promise<Card | undefined> {
  if (of.kind === 'rows') return undefined;
  const [[largest, median] = []] = await peek(
    withFlow({
      ...base,
      figures: [
        { of, aggregate: 'max' },
        { of, aggregate: 'median' },
      ],
    }),
  );
  const times = Number(largest) / Number(median);
  if (!(Number(median) > 0 && times >= FAR_ABOVE)) return undefined;
  const reading = withFlow({ ...base, order: { by: { of }, descending: true }, limit: 5 });
  const labels = new Labels(reading, lexicon);
  const amount = (value: Cell | undefined) => spokenNumber(value!, labels.unitOf({ of }));
  const name = of.kind === 'flow' ? 'payment' : labels.quantity(of);
  return {
    kind: 'unusual',
    reading,
    text: `The largest ${name}, ${amount(largest)}, is ${spokenNumber(Math.round(times))} times the median of ${amount(median)}.`,
  };
}

/** Up to six things worth knowing about a table. Its queries give way to any other, and make no result. */
export async function cardsOn(table: Table, lexicon: Lexicon, catalog: Catalog, signal?: AbortSignal): Promise<Card[]> {
  const peek: Peek = (reading) => {
    const sql = `FROM ${bracketed(sqlOf(reading, lexicon))} LIMIT ${SAID_ROWS + 1}`;
    return catalog.use(sql, async (session) => session.cells(sql, await session.describe(sql)), {
      signal,
      background: true,
    });
  };
  const base = blankReading(table.id);
  async function card(kind: Card['kind'], parts: Partial<Reading>): Promise<Card | undefined> {
    const reading = withFlow({ ...base, ...parts });
    const rows = await peek(reading);
    const isGrouped = reading.groups.length > 0;
    if (rows.length > SAID_ROWS || rows.length <= Number(isGrouped)) return undefined;
    const sizes = isGrouped ? rows.slice(0, kind === 'trend' ? undefined : 8).map((row) => Number(row[1])) : undefined;
    const labels = new Labels(reading, lexicon);
    const by = kind === 'groups' && isGrouped ? labels.group(reading.groups[0]!) : undefined;
    return { kind, reading, sizes, by, text: findingOf(labels, rows, rows.length) };
  }

  const figures = headlineFigures(table, lexicon);
  const [first = ROW_COUNT] = figures;
  const main = first.aggregate === 'sum' ? first : ROW_COUNT;
  const time = isOfThings(table, lexicon) ? undefined : lexicon.times(table)[0];
  const checks = await thingsToCheck(table, lexicon, peek);
  const ofShapes: Card[] = [];
  const currencies = currencyColumn(table);
  // Amounts in several currencies are shown apart.
  const apart =
    currencies && currencies.currencies.length > 1 ? { field: `${table.id}.${currencies.name}` } : undefined;
  const inOneCurrency = (parts: Partial<Reading>) =>
    !apart || !figuresOf({ ...base, ...parts }).some((figure) => isMoney(figure, lexicon));
  for (const { caption, reading } of lexicon.suppliesFor(table).flatMap((supply) => supply.cards)) {
    const kind = reading.groups?.[0]?.unit ? 'trend' : reading.groups || reading.analysis ? 'groups' : 'headline';
    const found = ofShapes.length < MOST_OF_SHAPES && inOneCurrency(reading) && (await card(kind, reading));
    if (found) ofShapes.push({ ...found, caption });
  }
  const byCurrency = apart && (await card('groups', { figures: [first], groups: [apart] }));
  if (byCurrency) return [byCurrency, ...ofShapes, ...checks].slice(0, MOST_OF_SHAPES + 1);
  const headline = () => card('headline', { figures: figures.length ? figures : [ROW_COUNT] });
  const trend = () => time && card('trend', { figures: [main], groups: [naturalGrouping(time, lexicon)] });
  if (ofShapes.length >= FEWEST_OF_SHAPES) {
    const ofMoney = moneyLeftOut(table, lexicon) ? [await headline(), await trend()] : [];
    return [...[...ofMoney.filter((one) => one !== undefined), ...ofShapes].slice(0, MOST_OF_SHAPES), ...checks];
  }
  const splits = categoriesOf(table, lexicon).map((ref) => naturalGrouping(ref, lexicon));
  const split = (figure: Figure, i: number) => splits[i] && card('groups', { figures: [figure], groups: [splits[i]] });
  const label = lexicon.label(table);
  const cards = [
    ...ofShapes,
    await headline(),
    await trend(),
    await split(main, 0),
    await unusualRow(base, first, lexicon, peek),
  ].filter((one) => one !== undefined);
  const further = [
    () => split(first, 1),
    () =>
      label &&
      first.of.kind === 'column' &&
      card('groups', {
        figures: [columnFigure(label.field), { of: first.of }],
        order: { by: { of: first.of }, descending: true },
        limit: 5,
      }),
    () => split(main === first ? ROW_COUNT : first, 0),
    () => split(first, 2),
    ...figures.slice(0, 2).map(({ of }) => async () => {
      const range = await card('headline', {
        figures: (['min', 'median', 'max'] as const).map((aggregate) => ({ of, aggregate })),
      });
      return range && { ...range, caption: 'The range' };
    }),
  ];
  for (const next of further) {
    if (cards.length + checks.length > FEWEST) break;
    const found = await next();
    if (found) cards.push(found);
  }
  const different = cards.filter(({ text }, i) => cards.findIndex((other) => other.text === text) === i);
  return [...different, ...checks].slice(0, MOST);
}

/** The table to begin with: the one that has most to add up and to split by. */
export function mainTable(tables: Table[], lexicon: Lexicon): Table | undefined {
  const worth = (table: Table) =>
    Math.log(table.rowCount + 1) +
    2 * Number(lexicon.amounts(table).length > 0) +
    2 * Number(lexicon.columnsOf(table).some(isTime)) +
    5 * Number(lexicon.suppliesFor(table).some(({ cards }) => cards.length > 2)) +
    3 * Number(Boolean(lexicon.shape(table, 'bills') ?? lexicon.shape(table, 'later'))) +
    4 * Number(periodsAcross(table.columns).length > 0);
  return tables.toSorted((a, b) => worth(b) - worth(a))[0];
}
