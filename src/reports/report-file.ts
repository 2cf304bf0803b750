import { z } from 'zod';
import type { DataTable } from '../catalog/table';
import { findByName } from '../sql/names';
import type { Report } from './report';

const FORMAT = 'quern-report';

const words = z.looseObject({ text: z.string() });
const FILE = z.object({
  format: z.literal(FORMAT),
  version: z.literal(1),
  title: z.string(),
  tables: z.record(z.string(), z.string()),
  filters: z.array(z.looseObject({ kind: z.enum(['period', 'category']), tableId: z.string(), column: z.string() })),
  items: z.array(
    z.discriminatedUnion('kind', [
      z.looseObject({ kind: z.literal('text'), id: z.string(), words }),
      z.looseObject({
        kind: z.literal('query'),
        id: z.string(),
        title: z.string(),
        sql: z.string(),
        inputs: z.array(z.looseObject({ name: z.string() })),
        assumed: z.array(z.string()),
        words: words.optional(),
      }),
    ]),
  ),
});

/** A report's queries, words and layout, with none of its rows. */
export function reportFile({ title, items, filters }: Report, tables: DataTable[]): string {
  const bare = items.map((item) => ({ ...item, run: undefined }));
  const text = JSON.stringify([bare, filters]);
  const names = Object.fromEntries(tables.filter(({ id }) => text.includes(id)).map(({ id, name }) => [id, name]));
  return `${JSON.stringify({ format: FORMAT, version: 1, title, tables: names, filters, items: bare }, undefined, 2)}\n`;
}

/** The report in a file, on the tables here that have the same names. */
export function reportIn(text: string, id: string, tables: DataTable[]): Report {
  const parsed = FILE.safeParse(JSON.parse(text), { jitless: true });
  if (!parsed.success) throw new Error(`The published report is not valid. ${z.prettifyError(parsed.error)}`);
  const { title, items, filters } = parsed.data;
  const here = Object.entries(parsed.data.tables).reduce(
    (json, [old, name]) => json.replaceAll(old, findByName(tables, name)?.id ?? old),
    JSON.stringify({ items, filters }),
  );
  return { id, title, ...(JSON.parse(here) as Pick<Report, 'items' | 'filters'>) };
}
