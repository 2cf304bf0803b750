import { z } from 'zod';
import { plainName } from '../../sql/quote';
import { clipped, quoted } from '../../text/wording';
import { nameOrPlace } from '../table-facts';
import { defineTool } from './tool';

export const searchTables = defineTool(
  'search_tables',
  'Finds tables by topic, when there are too many to describe. Returns their names and columns.',
  { topic: z.string() },
  async ({ topic }, { finder, disclosure, model }) => {
    const tables = (await finder.tables(topic, await finder.values(topic, model.signal))).slice(0, 15);
    const lines = tables.map(
      (table) =>
        `${plainName(table.name)} (${clipped(disclosure.columnNames(table).map(nameOrPlace).join(', '), 400)})`,
    );
    return {
      content: lines.join('\n') || 'No table matches. Try other words.',
      step: { title: `Searched the tables for ${quoted(topic)}` },
    };
  },
);
