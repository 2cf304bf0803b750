import type { Catalog } from '../../catalog/catalog';
import type { Completions } from '../../questions/completions';
import type { Profiling } from '../data/profiling';
import type { Search } from '../models/search';

const LONGEST_COMPLETED = 200;

interface Parts {
  catalog: Catalog;
  search: Search;
  profiling: Profiling;
}

/** Questions that Quern can answer with no model. */
export class Suggestions {
  constructor(private readonly parts: Parts) {}

  /** Questions to begin with, on these tables if any are given. */
  async starters(ids: string[], signal?: AbortSignal): Promise<string[]> {
    await this.parts.profiling.finished(signal, 120_000);
    const [{ starters }, lexicon] = await Promise.all([import('../../questions/starters'), this.lexicon()]);
    const fresh = lexicon.tables.filter(({ id }) => ids.includes(id));
    return starters(lexicon, fresh.length ? fresh : lexicon.tables);
  }

  async completions(typed: string): Promise<Completions> {
    if (!this.parts.catalog.dataTables.length || typed.trim().length < 2 || typed.length > LONGEST_COMPLETED)
      return { questions: [], unknown: [] };
    await this.parts.profiling.finished();
    const [{ completions }, lexicon] = await Promise.all([import('../../questions/completions'), this.lexicon()]);
    return completions(typed, lexicon);
  }

  private async lexicon() {
    const [{ lexiconFor }, finder] = await Promise.all([
      import('../../questions/load-lexicon'),
      this.parts.search.finder(),
    ]);
    return lexiconFor(finder);
  }
}
