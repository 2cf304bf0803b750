import { z } from 'zod';
import { isResult } from '../../catalog/table';
import { asData } from '../../text/as-data';
import { defineTool, Pause } from './tool';

export const saveFinding = defineTool(
  'save_finding',
  'Offers to save a conclusion for later conversations, with the result that shows it. The user decides. Use it when they ask you to remember something.',
  {
    text: z.string().describe('One or two sentences that will make sense by themselves.'),
    result: z.string().describe("The result's name."),
  },
  async ({ text, result: name }, { catalog, finder, decision, unattended }) => {
    const result = catalog.find(name);
    if (!isResult(result)) return { content: 'There is no such result.', failed: true };
    if (!decision && !unattended) throw new Pause({ kind: 'finding', text });
    if (decision?.kind !== 'approve')
      return {
        content: `It was not saved. The user said: ${asData(decision?.text ?? 'no')}`,
        step: { title: 'Did not save a finding' },
      };
    return {
      content: `Saved as [finding ${finder.knowledge.addFinding(text, result).number}].`,
      step: { title: 'Saved a finding' },
    };
  },
);
