import { completions, starters } from '../../questions/suggestions';
import { lexiconFor } from '../../questions/understand';
import { studied } from '../data/profiling';
import { catalog, loadFinder } from '../workspace';

/** Questions to begin with, on the tables that arrived last. */
export async function starterQuestions(ids: string[], signal: AbortSignal): Promise<string[]> {
  await studied(signal, 120_000);
  const lexicon = await lexiconFor(await loadFinder());
  const fresh = lexicon.tables.filter(({ id }) => ids.includes(id));
  return starters(lexicon, fresh.length ? fresh : lexicon.tables);
}

export async function completeQuestion(typed: string): Promise<string[]> {
  if (!catalog.dataTables.length || typed.trim().length < 2 || typed.length >= 120) return [];
  await studied();
  return completions(typed, await lexiconFor(await loadFinder()));
}
