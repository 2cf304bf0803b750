import { oncePer, type Lexicon } from './lexicon';
import { sameReading, type Reading } from './reading';
import { CARE, Voice } from './say/voice';
import { WORDINGS } from './say/wordings';
import { understand } from './understand';
import { Labels } from './wording/labels';

/** Every way to put a reading, from the most natural to the most exact. */
export function* wordingsOf(reading: Reading, lexicon: Lexicon): Generator<string, void> {
  const table = lexicon.table(reading.table);
  const isAmongOthers = lexicon.tables.length > 1 || table === lexicon.sources.last;
  const { question } = lexicon.analysis(reading) ?? {};
  if (question) {
    yield* [question, question.replace(/\??$/, (end) => ` in the table ${table.name}${end}`)];
    return;
  }
  for (const care of CARE) {
    const voice = new Voice(table, lexicon, care);
    const place = ` in the table ${care === 'names' ? `“${table.name}”` : table.name}`;
    for (const wording of WORDINGS) {
      const text = wording(reading, voice);
      if (text) yield text;
      if (text && (isAmongOthers || care === 'names')) yield text.replace(/\??$/, (end) => place + end);
    }
  }
}

const saidBefore = oncePer(() => new Map<string, string | undefined>());

/** The plainest question that the grammar reads back, with no doubt, as exactly this reading. A few readings have none. */
export function saidExactly(reading: Reading, lexicon: Lexicon): string | undefined {
  const [known, key] = [saidBefore(lexicon), JSON.stringify(reading)];
  if (known.has(key)) return known.get(key);
  const readsBack = (text: string) => {
    const { sure } = understand(text, lexicon, true);
    return sure !== undefined && !sure.asksWhy && sameReading(sure.reading, reading);
  };
  const said = [...new Set(wordingsOf(reading, lexicon))].find(readsBack);
  known.set(key, said);
  return said;
}

/** A reading as a plain question. One that no question asks, as only chips can make, is described in its place. */
export const say = (reading: Reading, lexicon: Lexicon) =>
  saidExactly(reading, lexicon) ?? new Labels(reading, lexicon).title;
