import { chartProblem } from '../analysis/charts/choose-chart';
import { checkResult } from '../analysis/checks/checks';
import type { Catalog } from '../catalog/catalog';
import type { Chart } from '../catalog/chart';
import { tableKeys } from '../catalog/keys';
import { readRows } from '../catalog/rows';
import { runQuery, type Authorship } from '../catalog/run-query';
import type { Result } from '../catalog/table';
import { searchesIn } from '../sql/rewrite/semantic-calls';
import { NO_CAUSE } from './change/breakdown';
import { splitsOf } from './change/change-reading';
import type { Hop, Lexicon } from './lexicon';
import type { Offer } from './offers';
import { fieldsOf, type Picked, type Reading } from './reading';
import { payeeMatches } from './shapes/payee-matches';
import { Terms } from './sql/terms';
import { sqlOf } from './sql/write-sql';
import { findingOf, SAID_ROWS, shortfallsIn } from './wording/finding';
import { Labels } from './wording/labels';

/** Where and for whom a question is answered. */
export interface Asking {
  catalog: Catalog;
  authorship: Authorship;
  signal?: AbortSignal;
}

/** A result and how the question was read, or else what could be answered instead. */
export interface BuiltInAnswer {
  text: string;
  result?: Result;
  /** The reading in words, and as data. */
  reading?: string;
  plan?: Reading;
  /** Questions that could be answered, and the readings among them. */
  offers?: string[];
  choices?: Reading[];
  /** For each of those readings, the words that it leaves out and what choosing it teaches. */
  guessed?: Pick<Offer, 'leftOut' | 'lessons'>[];
  /** The one word that was not understood, and the id of the table that the others point to. */
  unknown?: { word: string; table: string };
  /** Those of its assumptions that quote cells which its rows do not show. */
  quoting?: string[];
  /** A column that the question needs, and that a tidy step could make from this one. */
  makes?: { tableId: string; column: string };
  /** Other ways to split the same change, or to widen a filter. */
  alternatives?: { label: string; picked: Picked }[];
}

export const declined = (text: string, offers: string[] = []): BuiltInAnswer => ({ text: `[cannot] ${text}`, offers });
export const NOTHING_TO_SPLIT = 'There is no column of categories to break that change down by.';

/** Checks a result, and words the answer. */
export async function concluded(
  result: Result,
  reading: string,
  finding: string,
  assumptions: string[],
  { catalog, signal }: Asking,
): Promise<BuiltInAnswer> {
  await checkResult(catalog, result, signal);
  return { text: [finding, ...assumptions.map((assumption) => `Assumed: ${assumption}`)].join('\n'), reading, result };
}

/** Notes that an answer's change is between the latest periods, so that in a report it moves on with the data. */
export function asLatest(answer: BuiltInAnswer, { catalog }: Asking): BuiltInAnswer {
  const result = catalog.result(answer.result?.id);
  if (result)
    catalog.update(result, { origin: { ...result.origin, change: { ...result.origin.change, latest: true } } });
  const alternatives = answer.alternatives?.map(({ label, picked }) => ({
    label,
    picked: { ...picked, latest: true },
  }));
  return { ...answer, alternatives };
}

/** A change is drawn as the difference in each part. */
export const changeChart = ({ columns }: Result): Chart => ({
  kind: 'bar',
  x: columns[0]!.name,
  y: [columns[3]!.name],
});

/** The chart that a question named, on the result's own columns. */
function namedChart({ chart: kind, groups, figures, change }: Reading, result: Result): Chart | undefined {
  const names = result.columns.map(({ name }) => name);
  if (change) return changeChart(result);
  if (kind === 'scatter') return { kind, x: names[0], y: names.slice(1, 2) };
  if (!kind || !groups.length) return undefined;
  return {
    kind,
    x: names[0],
    y: names.slice(groups.length, groups.length + figures.length),
    series: groups.length > 1 ? names[1] : undefined,
  };
}

/** How many rows a ranking has with its ties. If that is more than its limit, LIMIT would choose among them by chance. */
export async function placedRows(reading: Reading, lexicon: Lexicon, { catalog, signal }: Asking): Promise<number> {
  if (!reading.limit || reading.within) return 0;
  const sql = sqlOf(reading, lexicon, true);
  if (searchesIn(sql).length) await catalog.prepareScores?.(sql, signal);
  return catalog.use(sql, (session) => session.count(sql), { signal });
}

function assumptionsOf(labels: Labels, ties: boolean): string[] {
  const { reading, lexicon } = labels;
  const isInferred = ({ from, to }: Hop) =>
    tableKeys(from).foreignKeys.some((key) => key.status === 'inferred' && key.tableId === to.id);
  return [
    ...new Set(
      [lexicon.analysis(reading), ...fieldsOf(reading).map((field) => lexicon.ref(field).made)].flatMap(
        (one) => one?.assumes ?? [],
      ),
    ),
    ...(lexicon.shape(labels.table, 'later') && !reading.analysis
      ? [`this is about ${labels.table.name}, the later list.`]
      : []),
    ...(reading.change ? [NO_CAUSE] : []),
    ...(ties ? ['rows that tie are all shown.'] : []),
    ...(reading.limit && reading.groups.length && !reading.order?.descending
      ? ['only those that have any rows are ranked.']
      : []),
    ...reading.groups
      .filter(({ field }) => reading.limit && lexicon.ref(field).profile?.nulls)
      .map(({ field }) => `rows with no ${labels.column(field)} are not ranked.`),
    ...(new Terms(reading, lexicon).hops.some(isInferred)
      ? ['the tables join on a key that Quern inferred; see the SQL.']
      : []),
  ];
}

/** Runs a reading, and says what it found and what that takes for granted. */
export async function answerReading(
  reading: Reading,
  lexicon: Lexicon,
  asking: Asking,
  assumed: string[] = [],
  knownTies?: boolean,
): Promise<BuiltInAnswer> {
  const { catalog, authorship, signal } = asking;
  if (reading.change && !reading.groups.length) {
    const [best, ...others] = await splitsOf(reading, lexicon, catalog, signal);
    if (!best) return declined(NOTHING_TO_SPLIT);
    const alternatives = others
      .slice(0, 3)
      .map((other) => ({ label: `By ${other.by}`, picked: { kind: 'reading' as const, reading: other.reading } }));
    return { ...(await answerReading(best.reading, lexicon, asking, assumed)), alternatives };
  }
  const ties = knownTies ?? (await placedRows(reading, lexicon, asking)) > (reading.limit ?? Infinity);
  const labels = new Labels(reading, lexicon);
  const result = await runQuery(catalog, sqlOf(reading, lexicon, ties), { ...authorship, title: labels.title }, signal);
  const chart = lexicon.analysis(reading)?.chart ?? namedChart(reading, result);
  if (chart && !chartProblem(chart, result)) catalog.update(result, { chart });
  const { finding, assumptions } = await wordsFor(labels, result, catalog, ties);
  const { said: quoting, wider } = await payeeMatches(reading, lexicon, catalog);
  const answer = await concluded(
    result,
    labels.title,
    finding,
    [...new Set([...assumed, ...quoting, ...assumptions])],
    asking,
  );
  const alternatives = wider.map(({ label, reading }) => ({ label, picked: { kind: 'reading' as const, reading } }));
  return { ...answer, plan: reading, quoting, alternatives: alternatives.length ? alternatives : undefined };
}

/** Tells a result the units of the columns that a shape worked out, which its SQL does not show. */
function giveUnits(labels: Labels, result: Result, catalog: Catalog): void {
  const { reading, lexicon } = labels;
  const ofFigures = reading.figures.flatMap((figure, i) => {
    const name = result.columns[reading.groups.length + i]?.name;
    const isMade = !reading.part && !reading.change && figure.of.kind === 'column' && lexicon.ref(figure.of.field).made;
    return isMade && name ? [[name, labels.unitOf(figure)] as const] : [];
  });
  const meanings = [...ofFigures, ...Object.entries(lexicon.analysis(reading)?.units ?? {})].flatMap(([name, unit]) =>
    unit
      ? [[name, { role: 'measure', unit, combine: unit.kind === 'currency' ? 'sum' : 'average' } as const] as const]
      : [],
  );
  if (meanings.length) catalog.update(result, { corrections: Object.fromEntries(meanings) });
}

/** What the rows of a reading say, and what that takes for granted. */
export async function wordsFor(labels: Labels, result: Result, catalog: Catalog, ties: boolean) {
  const rows = await readRows(catalog, result, 0, result.rowCount > SAID_ROWS ? 1 : SAID_ROWS);
  const rules = labels.lexicon.sources.notes.some((note) => note.kind === 'rule')
    ? ['the rules in your notes are not applied; that takes a model.']
    : [];
  giveUnits(labels, result, catalog);
  return {
    finding: findingOf(labels, rows, result.rowCount),
    assumptions: [...shortfallsIn(labels, rows), ...assumptionsOf(labels, ties), ...rules],
  };
}
