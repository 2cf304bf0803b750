import { z } from 'zod';
import { quoted } from '../../text/wording';
import { tell } from '../context';
import { findingFact } from '../facts';
import { defineTool } from './tool';

export const searchFindings = defineTool(
  'search_findings',
  'Searches what the user has saved from earlier conversations. Each finding has a date and a frozen result that SQL can use.',
  { topic: z.string() },
  async ({ topic }, { catalog, finder, disclosure }) => {
    const matching = finder.findings(topic);
    const findings = (matching.length ? matching : finder.knowledge.findings.all.toReversed()).slice(0, 6);
    const { text, holds } = await tell(findings.map((finding) => findingFact(finding, catalog, disclosure)));
    return {
      content: text || 'Nothing has been saved.',
      holds,
      step: { title: `Searched the findings for ${quoted(topic)}` },
    };
  },
);
