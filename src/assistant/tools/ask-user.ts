import { z } from 'zod';
import { asData } from '../../text/as-data';
import { defineTool, Pause } from './tool';

export const askUser = defineTool(
  'ask_user',
  'Asks the user to choose between readings of their question that would give really different answers.',
  {
    question: z.string().describe('One short sentence.'),
    choices: z.array(z.string()).describe('Two to four short choices.'),
  },
  async ({ question, choices }, { decision, unattended }) => {
    if (unattended) return { content: 'The user cannot be asked now. Take the likeliest reading.' };
    if (decision?.kind !== 'reply') throw new Pause({ kind: 'choice', question, choices: choices.slice(0, 6) });
    return {
      content: `The user answered: ${asData(decision.text)}`,
      step: { title: `${question} You said: ${decision.text}`, quoted: decision.text },
    };
  },
);
