import { z } from 'zod';
import { textsOf } from '../../search/semantic-scores';
import { findByName } from '../../sql/names';
import { asData } from '../../text/as-data';
import { numberText } from '../../text/locale';
import { counted } from '../../text/wording';
import { batchesOf, LONGEST_TEXT, summarise } from '../tasks/score-and-summarise';
import { defineTool } from './tool';

const MOST_CHARACTERS = 1_000_000;

export const summariseColumn = defineTool(
  'summarise_column',
  'Reads all of a free-text column of a table or result, if the user agrees to send it, and returns its themes. To summarise only some rows, select them with run_sql first.',
  {
    table: z.string(),
    column: z.string(),
    focus: z.string().optional().describe('What the user wants to learn from it.'),
  },
  async (
    { table: tableName, column: columnName, focus = 'the main themes' },
    { catalog, disclosure, model, sending },
  ) => {
    const table = catalog.find(tableName);
    const column = findByName(table?.columns ?? [], columnName);
    if (!table || column?.type !== 'VARCHAR') return { content: 'There is no such text column.', failed: true };
    if (!(await disclosure.releases(table, column.name)))
      return {
        content: "The user's privacy settings withhold that column.",
        step: { title: `Did not read ${column.name}, which is private` },
      };
    const texts = await textsOf(catalog, table, column.name, model.signal);
    const [values = []] = batchesOf(texts.values, ([text]) => Math.min(text.length, LONGEST_TEXT), MOST_CHARACTERS);
    if (!values.length) return { content: 'That column has no text.' };
    if (!(await sending.consent({ ...texts, values })))
      return { content: 'The user chose not to send that text.', step: { title: `Did not send ${column.name}` } };
    const summary = await summarise(model, values, focus, sending.progress).finally(() => sending.progress(undefined));
    const rowsIn = (list: typeof values) => list.reduce((sum, [, rows]) => sum + rows, 0);
    const [read, all] = [rowsIn(values), rowsIn(texts.values)];
    const title = `Summarised ${read < all ? `${numberText(read)} of ` : ''}${counted(all, 'row')} of ${table.name}.${column.name}`;
    return {
      content: asData({ rows_read: read, rows_not_read: all - read, summary }),
      step: { title, quoted: `${read} ${all - read} ${all}` },
    };
  },
);
