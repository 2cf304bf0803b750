import { z } from 'zod';
import { isResult } from '../../catalog/table';
import { asData } from '../../text/as-data';
import { listed } from '../../text/wording';
import { tell } from '../context';
import { noteFact, plainFact } from '../facts';
import { tableFact } from '../table-facts';
import { defineTool } from './tool';

export const describeTables = defineTool(
  'describe_tables',
  'Gives the columns, keys, notes and sample rows of tables or results that the context has not described.',
  { names: z.array(z.string()) },
  async ({ names }, { catalog, finder, disclosure, turn }) => {
    const parts: string[] = [];
    for (const name of names.slice(0, 10)) {
      const table = catalog.find(name) ?? catalog.find(name.replace(/^"|"$/g, ''));
      if (isResult(table)) parts.push(asData(await disclosure.result(table)));
      else {
        const facts = table
          ? [
              tableFact(table, catalog, disclosure),
              ...finder.knowledge.notesOn(table.name).map((note) => noteFact(note, disclosure)),
            ]
          : [plainFact('', `There is no table ${asData(name)}.`)];
        const told = {};
        parts.push(await tell(facts, {}, told));
        if (table) Object.assign(turn.told, told);
      }
    }
    return { content: parts.join('\n\n') || 'Name at least one table.', step: { title: `Looked at ${listed(names)}` } };
  },
);
