import type { Catalog } from '../catalog/catalog';
import type { Table } from '../catalog/table';
import { textsOf } from '../search/semantic-scores';
import { themePhrases } from '../search/theme-phrases';
import { wordVectors } from '../search/vectors';
import { quoteName, quoteText } from '../sql/quote';
import { quoted } from '../text/wording';
import { blankReading, type Reading } from './reading';

export interface Theme {
  phrase: string;
  rows: number;
  examples: string[];
  /** Lists exactly those rows. */
  reading: Reading;
}

export interface Themes {
  themes: Theme[];
  /** The rows that have any text, and those of them that are in no theme. */
  rows: number;
  left: number;
  /** Why they are by shared words, if they are. */
  byWords?: string;
}

/** Themes are found in a sample of this many texts, and then counted in all. */
const SAMPLE = 1500;
/** A theme that has this share of its rows in one that is listed already says nothing new. */
const MOSTLY = 0.6;

/** What a column's texts are about. A text may be in several themes, or in none. */
export async function themesOf(catalog: Catalog, table: Table, column: string, signal?: AbortSignal): Promise<Themes> {
  const rowsOf = new Map((await textsOf(catalog, table, column, signal)).values.filter(([text]) => text.trim()));
  const inRows = (texts: Iterable<string>) => [...texts].reduce((sum, text) => sum + (rowsOf.get(text) ?? 0), 0);
  const encoder = await catalog.encoder(`To find the themes in ${quoted(column)}`, signal);
  const byWords = typeof encoder === 'string' ? encoder : undefined;
  const sample = [...rowsOf.keys()].filter((_, i) => i % Math.ceil(rowsOf.size / SAMPLE) === 0);
  const encode = typeof encoder === 'string' ? wordVectors : encoder;
  const found: (Theme & { texts: Set<string> })[] = [];
  for (const phrase of await themePhrases(sample, encode)) {
    const [name, topic] = [quoteName(column), quoteText(phrase)];
    const [test, order] = byWords
      ? [`${name} ILIKE ${quoteText(`%${phrase}%`)}`, `length(${name})`]
      : [`semantic_match(${name}, ${topic})`, `semantic_rank(${name}, ${topic}) DESC`];
    const sql = `SELECT ${name} FROM (SELECT DISTINCT ${name} FROM ${quoteName(table.name)}) WHERE ${test} ORDER BY ${order}, 1`;
    if (!byWords) await catalog.prepareScores?.(`FROM ${quoteName(table.name)} WHERE ${test}`, signal);
    const texts = (await catalog.use(sql, (session) => session.rows<[string]>(sql), { signal })).flat();
    const isOld = found.some((other) => texts.filter((text) => other.texts.has(text)).length > MOSTLY * texts.length);
    const condition = {
      kind: 'text',
      field: `${table.id}.${column}`,
      text: phrase,
      where: byWords ? 'contains' : 'about',
    } as const;
    const reading = { ...blankReading(table.id), conditions: [condition] };
    if (texts.length > 1 && !isOld)
      found.push({ phrase, rows: inRows(texts), examples: texts.slice(0, 2), reading, texts: new Set(texts) });
  }
  const rows = inRows(rowsOf.keys());
  const left = rows - inRows(new Set(found.flatMap(({ texts }) => [...texts])));
  const themes = found.map(({ phrase, rows, examples, reading }) => ({ phrase, rows, examples, reading }));
  return { themes: themes.sort((a, b) => b.rows - a.rows), rows, left, byWords };
}
