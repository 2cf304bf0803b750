import { quoteText } from '../../sql/quote';
import type { StepInput } from './step-plan';

const [WRITTEN_OUT, ROWS_AT_ONCE] = [100, 5000];

/** A table of texts for a step to look values up in. One that is short enough to read is written out in the SQL. */
export async function tableOfTexts(
  label: string,
  columns: string[],
  texts: (string | null)[][],
  { session, scratch }: StepInput,
): Promise<string> {
  const rows = texts.map((row) => `(${row.map((text) => (text === null ? 'NULL' : quoteText(text))).join(', ')})`);
  if (rows.length && rows.length <= WRITTEN_OUT)
    return `(VALUES\n    ${rows.join(',\n    ')}\n  ) AS ${label}(${columns.join(', ')})`;
  const name = scratch(label);
  await session.execute(`CREATE TABLE ${name} (${columns.map((column) => `${column} VARCHAR`).join(', ')})`);
  for (let at = 0; at < rows.length; at += ROWS_AT_ONCE)
    await session.execute(`INSERT INTO ${name} VALUES ${rows.slice(at, at + ROWS_AT_ONCE).join(', ')}`);
  return name;
}
