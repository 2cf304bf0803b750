import { z } from 'zod';
import { quoted } from '../../text/wording';
import { tell } from '../context';
import { noteFact, verifiedFact } from '../facts';
import { defineTool } from './tool';

export const searchNotes = defineTool(
  'search_notes',
  "Searches the team's definitions, rules, documents and verified queries.",
  { topic: z.string() },
  async ({ topic }, { finder, disclosure }) => {
    const notes = (await finder.notes(topic)).slice(0, 5);
    const queries = (await finder.verified(topic)).slice(0, 3);
    const { text, holds } = await tell([
      ...notes.map((note) => noteFact(note, disclosure)),
      ...queries.map((query) => verifiedFact(query, disclosure)),
    ]);
    return { content: text || 'Nothing matches.', holds, step: { title: `Searched the notes for ${quoted(topic)}` } };
  },
);
