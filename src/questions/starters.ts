import type { Table } from '../catalog/table';
import { termsOf } from '../search/terms';
import { categoriesOf, keysApart, moneyLeftOut, naturalFigure, naturalGrouping, withFlow } from './defaults';
import { isDate, isMeasure, isUnique, oncePer, type Lexicon } from './lexicon';
import { MOST_OFFERS, offerable } from './offers';
import { blankReading, columnFigure, ROW_COUNT, type Figure, type Grouping, type Reading } from './reading';
import { Labels } from './wording/labels';
import { revenueOf } from './words/business-terms';

const MOST_STARTERS = 4;
const MOST_TABLES = 60;
/** How many readings are put into words for one list of questions. */
const MOST_TRIED = 16;

/** The figures that a table is mainly measured by. */
function figuresOn(table: Table, lexicon: Lexicon): Figure[] {
  const measures = [...new Set([...lexicon.amounts(table), ...lexicon.columnsOf(table).filter(isMeasure)])];
  const own = measures.slice(0, 4).map(({ field }) => naturalFigure({ kind: 'column', field }, lexicon));
  if (lexicon.ledger(table)) {
    const flows = (['out', 'in'] as const).map((flow): Figure => ({ of: { kind: 'flow', flow }, aggregate: 'sum' }));
    return [...flows, ...own.filter(({ aggregate }) => aggregate === 'latest')];
  }
  const revenue = revenueOf({ lexicon, table })?.of;
  return revenue?.kind === 'arithmetic' ? [{ of: revenue, aggregate: 'sum' }, ...own] : own;
}

/** Readings that suit a table, the most telling first. */
function* readingsOn(table: Table, lexicon: Lexicon): Generator<Reading> {
  const reading = (figure: Figure, groups: Grouping[] = [], rest: Partial<Reading> = {}) =>
    withFlow({ ...blankReading(table.id), figures: [figure], groups, ...rest });
  const ofShapes = lexicon
    .suppliesFor(table)
    .flatMap(({ cards }) => cards.map((card) => ({ ...blankReading(table.id), ...card.reading })))
    .filter(({ figures }) => figures.length < 2);
  const moneyFirst = moneyLeftOut(table, lexicon);
  if (!moneyFirst) yield* ofShapes;
  const splits = categoriesOf(table, lexicon)
    .slice(0, 6)
    .map((ref) => naturalGrouping(ref, lexicon));
  const months = lexicon
    .times(table)
    .filter(isDate)
    .slice(0, 1)
    .map(({ field }): Grouping => ({ field, unit: 'month' }));
  const label = lexicon.label(table);
  const figures = figuresOn(table, lexicon);
  for (const [i, figure] of figures.entries()) {
    const order = { by: figure, descending: true };
    const [first, second = first] = splits;
    if (first) yield reading(figure, [first]);
    if (months.length) yield reading(figure, months);
    if (label && isUnique(label) && figure.of.kind === 'column')
      yield reading(figure, [], {
        figures: [columnFigure(label.field), { of: figure.of }],
        order: { ...order, by: { of: figure.of } },
        limit: 5,
      });
    else if (second) yield reading(figure, [second], { order, limit: 1 });
    if (i === 0) yield* [...(moneyFirst ? ofShapes : []), reading(ROW_COUNT)];
  }
  for (const group of [...splits, ...months]) yield reading(ROW_COUNT, [group]);
  yield reading(ROW_COUNT);
  for (const figure of figures) yield* [reading(figure), ...splits.slice(1).map((group) => reading(figure, [group]))];
  for (const { of } of figures) yield* (['avg', 'max', 'min'] as const).map((aggregate) => reading({ of, aggregate }));
}

/** Readings that suit any of the tables, each with its words, to search among. */
export const likelyReadings = oncePer((lexicon) =>
  lexicon.tables
    .slice(0, MOST_TABLES)
    .flatMap((table) =>
      [...readingsOn(table, lexicon)].map((reading) => ({ reading, title: new Labels(reading, lexicon).title })),
    ),
);

/** The first few of some readings, as questions. */
export function questionsOf(readings: Iterable<Reading>, lexicon: Lexicon, most: number): string[] {
  const questions = new Set<string>();
  let tried = 0;
  for (const reading of readings) {
    if (questions.size === most || ++tried > MOST_TRIED) break;
    const perRowOf = keysApart(reading, lexicon);
    const question = offerable({ ...reading, perRowOf }, lexicon);
    if (question) questions.add(question);
  }
  return [...questions];
}

export const starters = (lexicon: Lexicon, tables: Table[]) =>
  questionsOf(
    tables.slice(0, MOST_TABLES).flatMap((table) => [...readingsOn(table, lexicon)]),
    lexicon,
    MOST_STARTERS,
  );

/** Questions that can be answered and share the most words with one that cannot. */
export function nearestQuestions(question: string, lexicon: Lexicon): string[] {
  const asked = new Set(termsOf(question));
  const shared = (title: string) =>
    Math.max(
      0,
      termsOf(title).reduce((score, term) => score + (asked.has(term) ? 1 : -0.1), 0),
    );
  const scored = likelyReadings(lexicon).map(({ reading, title }) => ({ reading, score: shared(title) }));
  return questionsOf(
    scored.sort((a, b) => b.score - a.score).map(({ reading }) => reading),
    lexicon,
    MOST_OFFERS,
  );
}
