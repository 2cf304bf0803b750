import type { Table } from '../catalog/table';
import type { Disclosure } from '../privacy/disclosure';
import type { ValueMatch } from '../search/meant-values';
import { plainName } from '../sql/quote';
import { asData } from '../text/as-data';
import { clipped } from '../text/wording';
import type { Said } from './facts';

const GUESSES: Record<ValueMatch['how'], string> = {
  exact: '',
  plural: 'by its plural',
  initials: 'by initials',
  typo: 'by spelling',
  part: 'by part of the value',
};

/** Whether a matched value's rows would say anything new: it picks out a few rows, of a table with more to them than a key and a name. */
function hasTellingRows({ table, column, how }: ValueMatch): boolean {
  const distinct = table.profiles?.[table.columns.findIndex(({ name }) => name === column)]?.distinct ?? 0;
  return how === 'exact' && table.columns.length > 2 && table.rowCount > 20 && distinct > table.rowCount / 2;
}

/** Stored values that the user's words may mean, and the rows of those that name one thing. */
export async function describeMatches(found: ValueMatch[], disclosure: Disclosure): Promise<Said> {
  const matches = disclosure.matches(found);
  const lines = [...Map.groupBy(matches, ({ phrase, value, how }) => asData([phrase.text, value, how])).values()].map(
    (same) => {
      const [{ phrase, value, how }] = same as [ValueMatch];
      const stored = `${same.map(({ table, column }) => `${plainName(table.name)}.${plainName(column)}`).join(' or ')} = ${asData(clipped(value, 100))}`;
      if (!phrase.text) return `A guess, by meaning: ${stored}`;
      return how === 'exact'
        ? `${asData(phrase.text)} is stored as ${stored}`
        : `A guess, ${GUESSES[how]}: ${asData(phrase.text)} may be ${stored}`;
    },
  );
  const shown = new Set<Table>();
  for (const { table, column, value } of matches.filter(hasTellingRows)) {
    if (shown.has(table) || shown.add(table).size > 2) continue;
    const filter = {
      column: { name: column, type: 'VARCHAR' },
      any: false,
      conditions: [{ operator: 'equals' as const, value }],
    };
    const rows = await disclosure.sample(table, { sort: [], filters: [filter] }, 2);
    if (rows) lines.push(`Some rows of ${plainName(table.name)} with ${asData(value)}: ${asData(rows)}`);
  }
  return { text: lines.join('\n'), holds: lines.map((text) => ({ kind: 'value', text })) };
}
