import type { Table } from '../../catalog/table';
import { kindOf } from '../../sql/types';
import { spokenNumber } from '../../text/units';
import { counted, listed } from '../../text/wording';
import { isDate, isMeasure, isUnique, type Lexicon, type Ref } from '../lexicon';
import { blankReading, columnFigure, ROW_COUNT, type Reading } from '../reading';
import { SAID_ROWS } from '../wording/finding';
import type { Card, Peek } from './card';

const MOST = 2;
/** Beyond these, grouping by every column would take long or fill the memory. */
const COMPARED = { rows: 300_000, columns: 30 };

async function repeatedRows(table: Table, refs: Ref[], peek: Peek): Promise<Card | undefined> {
  const isPrecise = refs.some((ref) => isDate(ref) || ref.meaning.role === 'identifier' || ref.meaning.role === 'name');
  if (!isPrecise || refs.length < 3 || refs.length > COMPARED.columns || table.rowCount > COMPARED.rows)
    return undefined;
  if (refs.some((ref) => (isUnique(ref) && !ref.profile?.nulls) || kindOf(ref.column.type) === 'other'))
    return undefined;
  const reading: Reading = {
    ...blankReading(table.id),
    figures: [ROW_COUNT],
    groups: refs.map(({ field }) => ({ field })),
    having: [{ figure: ROW_COUNT, operator: '>', value: '1' }],
  };
  const rows = await peek(reading);
  const extra = rows.reduce((sum, row) => sum + Number(row.at(-1)) - 1, 0);
  const text = `${rows.length > SAID_ROWS ? 'At least ' : ''}${counted(extra, 'row repeats', 'rows repeat')} another in every column, and ${extra === 1 ? 'counts' : 'count'} in every total.`;
  return extra ? { kind: 'check', text, reading, fix: { kind: 'dedupe' } } : undefined;
}

/** What in a table's data could make an answer wrong, the likeliest first. */
export async function thingsToCheck(table: Table, lexicon: Lexicon, peek: Peek): Promise<Card[]> {
  const refs = lexicon.columnsOf(table);
  const card = (text: string, parts: Partial<Reading>, fix?: Card['fix']): Card => ({
    kind: 'check',
    fix,
    text,
    reading: { ...blankReading(table.id), ...parts },
  });
  const placeholders = refs.flatMap(({ field, column, meaning: { placeholders: values } }) =>
    values?.length
      ? [
          card(
            `In ${column.name}, ${listed(values, 3, 'or')} seems to stand for “unknown”, which distorts totals and averages.`,
            { conditions: [{ kind: 'values', field, values }] },
            { kind: 'empty', column: column.name },
          ),
        ]
      : [],
  );
  const noted = refs.flatMap((ref) => {
    const note = ref.profile?.notes.find((text) => /spaces|wrong/.test(text));
    const groups = [{ field: ref.field, unit: isDate(ref) ? ('year' as const) : undefined }];
    return note
      ? [
          card(`${ref.column.name}: ${note}`, {
            figures: [ROW_COUNT],
            groups,
            order: { by: columnFigure(ref.field), descending: false },
          }),
        ]
      : [];
  });
  // One side of a ledger is empty by design, and so is a column that is mostly empty.
  const gaps = refs
    .filter(
      ({ profile, meaning }) =>
        profile?.nulls && profile.nulls < table.rowCount / 2 && !meaning.direction && meaning.role !== 'text',
    )
    .sort((a, b) => Number(isMeasure(b)) - Number(isMeasure(a)) || b.profile!.nulls - a.profile!.nulls)
    .map(({ field, column, profile }) => {
      const share = spokenNumber(profile!.nulls / table.rowCount, { kind: 'percent' });
      return card(`${counted(profile!.nulls, 'row has', 'rows have')} no ${column.name} (${share}).`, {
        conditions: [{ kind: 'empty', field }],
      });
    });
  const repeats = await repeatedRows(table, refs, peek);
  return [...(repeats ? [repeats] : []), ...placeholders, ...noted, ...gaps.slice(0, 1)].slice(0, MOST);
}
