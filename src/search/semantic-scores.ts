import type { Catalog } from '../catalog/catalog';
import type { TopicScores } from '../catalog/loaded-tables';
import type { Table } from '../catalog/table';
import type { Warning } from '../catalog/warning';
import { Stopped } from '../engine/errors';
import { UNSCORED } from '../engine/scores';
import { ENCODER_NAME } from '../models/encoder/encoder';
import { findByName } from '../sql/names';
import { quoteName } from '../sql/quote';
import { searchesIn } from '../sql/rewrite/semantic-calls';
import { columnAt, visibleAt } from '../sql/visible-columns';
import { messageOf } from '../text/errors';
import { counted, quoted } from '../text/wording';
import { termsOf } from './terms';

export interface Texts {
  table: Table;
  column: string;
  /** The distinct values, each with its number of rows. */
  values: [text: string, rows: number][];
}

/** Something that can score texts by their meaning. */
export interface Scorer {
  /** Names the source of a score in the cache. */
  id: string;
  batches(texts: string[]): string[][];
  /** Undefined for a text that it gave no score. */
  score(topic: string, texts: string[], signal?: AbortSignal): Promise<(number | undefined)[]>;
  /** How many texts one query may send. */
  most: number;
}

export interface Scoring {
  /** The scorer that privacy allows for a column, or why there is none. */
  scorerFor(table: Table, column: string, topic: string): Promise<Scorer | string>;
  /** Asks the user. False means keywords instead. */
  consent(scorer: Scorer, texts: Texts, topic: string, signal?: AbortSignal): Promise<boolean>;
  progress(fraction: number | undefined): void;
}

const KEYWORDS = 'keywords';
const MOST_VALUES = 100_000;

const estimate = (topic: string): Warning => ({
  check: 'meaning',
  text: `Which rows are about ${quoted(topic)} is an estimate by a small model. It misses some and takes in others, so read a few before you quote a count.`,
});

export async function textsOf(catalog: Catalog, table: Table, column: string, signal?: AbortSignal): Promise<Texts> {
  const name = quoteName(column);
  const values = await catalog.with(
    table,
    (session, named) =>
      session.rows<[string, number]>(
        `SELECT ${name}, count(*) FROM ${quoteName(named.name)} WHERE ${name} IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${MOST_VALUES + 1}`,
      ),
    { signal },
  );
  if (values.length > MOST_VALUES)
    throw new Error(
      `${column} has over ${counted(MOST_VALUES, 'different text')}. Run a query that narrows the rows first, then use its result.`,
    );
  return { table, column, values };
}

/** The share of the topic's words that a text has, with rarer words counting for more. */
function byKeywords(topic: string, texts: string[]): number[] {
  const termsIn = texts.map((text) => new Set(termsOf(text)));
  const weights = [...new Set(termsOf(topic))]
    .map((term) => ({ term, holders: termsIn.filter((terms) => terms.has(term)).length }))
    .filter(({ holders }) => holders > 0)
    .map(({ term, holders }) => ({ term, weight: Math.log(1 + texts.length / holders) }));
  const whole = weights.reduce((sum, { weight }) => sum + weight, 0) || 1;
  return termsIn.map(
    (terms) => +(weights.reduce((sum, { term, weight }) => sum + (terms.has(term) ? weight : 0), 0) / whole).toFixed(4),
  );
}

function scoreByKeywords({ values }: Texts, topic: string, scores: TopicScores, reason: string): Warning[] {
  const texts = values.map(([text]) => text);
  const found = byKeywords(topic, texts);
  for (const [i, text] of texts.entries()) scores.set(text, [found[i] ?? 0, KEYWORDS]);
  const text = `${quoted(topic)} was matched by keywords, not by meaning, because ${reason}. Rows that say it in other words are missed.`;
  return [{ check: 'keywords', text }];
}

/** Puts a score for each of the texts in `scores`, and gives what the user must know of them. */
async function prepare(
  texts: Texts,
  topic: string,
  scores: TopicScores,
  scoring: Scoring,
  signal?: AbortSignal,
): Promise<Warning[]> {
  const { table, column, values } = texts;
  const written = values.filter(([text]) => text.trim());
  const scorer = await scoring.scorerFor(table, column, topic);
  const isScored = ([text]: Texts['values'][0]) => {
    const [score = UNSCORED, by] = scores.get(text) ?? [];
    return score !== UNSCORED && by !== KEYWORDS && (typeof scorer === 'string' || by === scorer.id);
  };
  const missing = written.filter((value) => !isScored(value));
  for (const [text] of values) if (!text.trim()) scores.set(text, [0, KEYWORDS]);
  const caveats = () => (written.some(([text]) => scores.get(text)?.[1] === ENCODER_NAME) ? [estimate(topic)] : []);
  if (!missing.length) return caveats();
  if (typeof scorer === 'string') return scoreByKeywords(texts, topic, scores, scorer);
  // The encoder judges each text beside all the others.
  const sent = (scorer.id === ENCODER_NAME ? written : missing).slice(0, scorer.most);
  if (!(await scoring.consent(scorer, { ...texts, values: sent }, topic, signal)))
    return scoreByKeywords(texts, topic, scores, 'the text was not to be sent');
  for (const [text] of missing) scores.set(text, [UNSCORED, scorer.id]);
  const batches = scorer.batches(sent.map(([text]) => text));
  let failure = '';
  try {
    for (const [i, batch] of batches.entries()) {
      if (scorer.id !== ENCODER_NAME) scoring.progress(i / batches.length);
      const given = await scorer.score(topic, batch, signal);
      for (const [j, text] of batch.entries()) {
        const score = given[j];
        if (score !== undefined) scores.set(text, [score, scorer.id]);
      }
    }
  } catch (error) {
    if (error instanceof Stopped || !written.some(isScored)) throw error;
    failure = ` ${messageOf(error)}`;
  } finally {
    scoring.progress(undefined);
  }
  const unscored = written.filter((value) => !isScored(value)).reduce((sum, [, rows]) => sum + rows, 0);
  const text = `${counted(unscored, 'row')} of ${table.name} could not be scored for ${quoted(topic)}, and may or may not match: their score is NULL. Run it again to score more.${failure}`;
  return [...(unscored ? [{ check: 'unscored' as const, text }] : []), ...caveats()];
}

/** Prepares the scores that a query's searches will look up. Returns what the user must know about them. */
export async function prepareSearches(
  catalog: Catalog,
  sql: string,
  scoring: Scoring,
  signal?: AbortSignal,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  const done = new Set<string>();
  for (const { column: reference, topic } of searchesIn(sql)) {
    if (!reference || !topic?.trim())
      throw new Error(
        "Write it as semantic_rank(column, 'what to look for'), with a plain column and a text in quotes.",
      );
    const direct = columnAt(visibleAt(sql, reference.start, catalog.all), reference);
    // Through a CTE, the column is the one that its SELECT list passed on.
    const owner =
      direct?.table ??
      catalog
        .mentionedIn(sql)
        .find((table) => (direct ? table.columns.includes(direct.column) : findByName(table.columns, reference.name)));
    const column = owner && (direct?.column ?? findByName(owner.columns, reference.name));
    if (!owner || column?.type !== 'VARCHAR')
      throw new Error(
        `${quoted(reference.name)} is not a text column of a table or result, which searching by meaning needs.`,
      );
    const key = JSON.stringify([owner.id, column.name, topic]);
    if (done.has(key)) continue;
    done.add(key);
    const texts = await textsOf(catalog, owner, column.name, signal);
    const scores: TopicScores = new Map(await catalog.scoresOf(topic));
    // What was paid for or waited for is kept, even after Stop.
    warnings.push(
      ...(await prepare(texts, topic, scores, scoring, signal).finally(() => catalog.setScores(topic, scores))),
    );
  }
  return warnings;
}
