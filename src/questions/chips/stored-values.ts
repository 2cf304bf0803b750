import type { Catalog } from '../../catalog/catalog';
import { quoteText } from '../../sql/quote';
import type { Lexicon } from '../lexicon';
import { blankReading, type Grouping } from '../reading';
import { Terms } from '../sql/terms';

export const MOST_VALUES = 60;

/** A column's commonest values among those that hold a text, to pick from. */
export async function storedValues(
  of: Grouping,
  text: string,
  lexicon: Lexicon,
  catalog: Catalog,
  signal?: AbortSignal,
): Promise<string[]> {
  const terms = new Terms({ ...blankReading(lexicon.ref(of.field).table.id), groups: [of] }, lexicon);
  const sql = terms.steps
    .before(`SELECT value FROM (SELECT (${terms.group(of)})::VARCHAR AS value ${terms.from().join(' ')})
    WHERE contains(lower(value), lower(${quoteText(text.trim())})) GROUP BY value ORDER BY count(*) DESC, value LIMIT ${MOST_VALUES}`);
  return (await catalog.use(sql, (session) => session.rows<[string]>(sql), { signal })).flat();
}
