import { z } from 'zod';
import { isResult } from '../../catalog/table';
import { asData } from '../../text/as-data';
import { listed } from '../../text/wording';
import { tell } from '../context';
import { noteFact, resultItem, type Said } from '../facts';
import { tableFact } from '../table-facts';
import { defineTool } from './tool';

export const describeTables = defineTool(
  'describe_tables',
  'Gives the columns, keys, notes and sample rows of tables or results that the context has not described.',
  { names: z.array(z.string()) },
  async ({ names }, { catalog, finder, disclosure, turn }) => {
    const parts: Said[] = [];
    for (const name of names.slice(0, 10)) {
      const table = catalog.find(name) ?? catalog.find(name.replace(/^"|"$/g, ''));
      if (!table) parts.push({ text: `There is no table ${asData(name)}.`, holds: [] });
      else if (isResult(table)) {
        const told = await disclosure.result(table);
        parts.push({ text: asData(told), holds: [resultItem(told)] });
      } else {
        const notes = finder.knowledge.notesOn(table.name).map((note) => noteFact(note, disclosure));
        const told = {};
        parts.push(await tell([tableFact(table, catalog, disclosure), ...notes], {}, told));
        Object.assign(turn.told, told);
      }
    }
    return {
      content: parts.map(({ text }) => text).join('\n\n') || 'Name at least one table.',
      holds: parts.flatMap(({ holds }) => holds),
      step: { title: `Looked at ${listed(names)}` },
    };
  },
);
