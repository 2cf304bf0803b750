import type { Parts } from '../workspace';

/** Questions that Quern can answer with no model. */
export class Suggestions {
  constructor(private readonly parts: Parts) {}

  /** Questions to begin with, on these tables if any are given. */
  async starters(ids: string[], signal?: AbortSignal): Promise<string[]> {
    await this.parts.profiling.finished(signal, 120_000);
    const [{ starters }, lexicon] = await this.load();
    const fresh = lexicon.tables.filter(({ id }) => ids.includes(id));
    return starters(lexicon, fresh.length ? fresh : lexicon.tables);
  }

  async completions(typed: string): Promise<string[]> {
    if (!this.parts.catalog.dataTables.length || typed.trim().length < 2 || typed.length >= 120) return [];
    await this.parts.profiling.finished();
    const [{ completions }, lexicon] = await this.load();
    return completions(typed, lexicon);
  }

  private async load() {
    const [suggestions, { lexiconFor }, finder] = await Promise.all([
      import('../../questions/suggestions'),
      import('../../questions/load-lexicon'),
      this.parts.search.finder(),
    ]);
    return [suggestions, await lexiconFor(finder)] as const;
  }
}
