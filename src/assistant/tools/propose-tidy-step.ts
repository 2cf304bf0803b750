import { z } from 'zod';
import type { TidyStep } from '../../catalog/records/tidying';
import { isDataTable } from '../../catalog/table';
import { tidyingOf } from '../../catalog/tidying';
import { Stopped } from '../../engine/errors';
import { stepInWords } from '../../prepare/tidy/step-words';
import { asData } from '../../text/as-data';
import { messageOf } from '../../text/errors';
import { defineTool, Pause, withoutNulls } from './tool';

const [text, texts] = [z.string(), z.array(z.string())];
const step = <Kind extends string, Shape extends z.ZodRawShape>(kind: Kind, shape: Shape) =>
  z.object({ kind: z.literal(kind), ...shape });

const STEP = z.discriminatedUnion('kind', [
  step('rename', { column: text, to: text }),
  step('hide', { column: text }),
  step('type', {
    column: text,
    to: z.enum(['text', 'number', 'date']),
    dateOrder: z.enum(['day', 'month']).optional(),
    decimalMark: z.enum(['.', ',']).optional(),
  }),
  step('merge', { column: text, groups: z.array(z.object({ to: text, from: texts })) }),
  step('replace', { column: text, find: text, with: text, within: z.boolean().optional() }),
  step('empty', { column: text, values: texts }),
  step('fill', { column: text }),
  step('split', { column: text, separator: text, into: texts }),
  step('dedupe', { columns: texts }),
  step('exclude', {
    column: text,
    test: z.enum(['is', 'is not', 'contains', 'is empty', 'is below', 'is above']),
    values: texts,
  }),
  step('calculate', { name: text, expression: text }),
  step('group', {
    column: text,
    name: text,
    rules: z.array(z.object({ contains: text, group: text })),
    otherwise: text,
  }),
  step('lookup', {
    table: text,
    keys: z.array(z.object({ own: text, theirs: text, by: z.enum(['month', 'year']).optional() })),
    columns: texts,
    sum: z.boolean().optional(),
  }),
  step('unpivot', { columns: texts, name: text, value: text }),
]);

const FORMS = `rename{column,to} hide{column} type{column,to:text|number|date,dateOrder?:day|month,decimalMark?} merge{column,groups:[{to,from:[]}]} replace{column,find,with,within?} empty{column,values} fill{column} split{column,separator,into:[names]} dedupe{columns} exclude{column,test:is|is not|contains|is empty|is below|is above,values} calculate{name,expression:SQL} group{column,name,rules:[{contains,group}],otherwise} lookup{table,keys:[{own,theirs,by?:month|year}],columns,sum?} unpivot{columns,name,value}`;

function parsed(json: string): unknown {
  try {
    return withoutNulls(JSON.parse(json));
  } catch {
    return undefined;
  }
}

export const proposeTidyStep = defineTool(
  'propose_tidy_step',
  'Proposes one lasting change to a table, which the user previews and approves. Use it only when they ask you to change or clean their data.',
  { table: z.string(), step: z.string().describe(`A JSON object with "kind" and that kind's fields: ${FORMS}`) },
  async ({ table: name, step: json }, { catalog, disclosure, decision, unattended, tidy, model: { signal } }) => {
    const table = catalog.find(name);
    if (!isDataTable(table) || unattended)
      return { content: 'That is not a table that can be tidied now.', failed: true };
    const checked = STEP.safeParse(parsed(json), { jitless: true });
    if (!checked.success) return { content: `Invalid step: ${z.prettifyError(checked.error)}`, failed: true };
    const given = checked.data;
    const other = given.kind === 'lookup' ? catalog.find(given.table) : table;
    if (!isDataTable(other)) return { content: 'There is no such table to look in.', failed: true };
    const proposed: TidyStep =
      given.kind === 'lookup'
        ? { kind: 'lookup', tableId: other.id, keys: given.keys, columns: given.columns, sum: given.sum }
        : given;
    const title = stepInWords(proposed, catalog.all);
    if (decision?.kind === 'reply')
      return {
        content: `Nothing was changed. The user said: ${asData(decision.text)}`,
        step: { title: `Did not tidy ${table.name}` },
      };
    // Counts and errors come from the rows.
    const isOpen = ![table, other].some((one) => disclosure.isRestricted(one));
    try {
      // Even a trial run would tell the model something, so where anything is private only the user sees one.
      if (!decision && isOpen) await tidy.preview(table, proposed, undefined, signal);
      if (decision) await tidy.save(table, proposed);
    } catch (error) {
      if (error instanceof Stopped) throw error;
      return {
        content: isOpen ? messageOf(error) : 'The step does not fit. The details are withheld.',
        failed: true,
        step: { title, error: messageOf(error) },
      };
    }
    if (!decision) throw new Pause({ kind: 'tidy', tableId: table.id, step: proposed });
    const tidied = catalog.get(table.id)!;
    const columns = tidied.columns.map(
      (column, i) => `${disclosure.columnNames(tidied)[i]} ${disclosure.type(tidied, column)}`,
    );
    return {
      content: asData({ done: true, columns, ...(isOpen && { effect: tidyingOf(tidied)!.outcomes.at(-1)!.said }) }),
      step: { title },
    };
  },
);
