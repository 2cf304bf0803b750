import type { VerifiedQuery } from '../../knowledge/knowledge';
import { breakage, runVerified } from '../../knowledge/verified-queries';
import { findByName } from '../../sql/names';
import { quoted } from '../../text/wording';
import { conversations } from '../asking/conversations';
import { runAndShow } from '../editing/editor';
import { download } from '../page/download';
import { catalog, knowledge } from '../workspace';

export async function saveVerified(query: VerifiedQuery): Promise<void> {
  if ((findByName(knowledge.verified.all, query.name)?.id ?? query.id) !== query.id)
    throw new Error(`There is already a verified query called ${quoted(query.name)}.`);
  const problem = await breakage(catalog, query);
  if (problem) throw new Error(`This SQL does not run: ${problem}`);
  knowledge.verified.put(query);
}

/** Runs a verified query from its form. No model is involved. */
export const runFromForm = (query: VerifiedQuery, values: Record<string, string>) =>
  runAndShow((signal) =>
    runVerified(
      catalog,
      query,
      values,
      { author: 'user', question: query.name, conversationId: conversations.getState().current.id },
      signal,
    ),
  );

export async function exportVerified(): Promise<void> {
  const { writeQueries } = await import('../../formats/notes/yaml');
  download(new Blob([writeQueries(knowledge.verified.all)], { type: 'text/yaml' }), 'verified-queries.yml');
}
