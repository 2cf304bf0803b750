import { z } from 'zod';
import { quoted } from '../../text/wording';
import { describeMatches } from '../value-facts';
import { defineTool } from './tool';

export const findValues = defineTool(
  'find_values',
  'Finds how a name, place or label is spelled in the data, despite case, accents, typos and initials. Returns the stored values and their columns.',
  { text: z.string() },
  async ({ text }, { finder, disclosure, model }) => {
    const found = await describeMatches(await finder.values(text, model.signal), disclosure);
    return {
      content: found.text || 'No value that you may see is like that.',
      holds: found.holds,
      step: { title: `Looked up ${quoted(text)} in the data` },
    };
  },
);
