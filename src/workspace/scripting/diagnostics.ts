import type { Catalog } from '../../catalog/catalog';
import type { DataTable, Result } from '../../catalog/table';
import type { Engine } from '../../engine/engine';
import { quoteName } from '../../sql/quote';
import { messageOf } from '../../text/errors';
import type { Profiling } from '../data/profiling';
import type { Results } from '../data/results';
import type { Rows } from '../data/rows';
import type { EditorHelp } from '../editing/editor-help';
import type { Steps } from '../learning/steps';
import type { Search } from '../models/search';

function fileOf(table: DataTable): { file?: string; part?: string } {
  if (table.kind === 'declared') return { file: table.declared.script, part: table.declared.name };
  return table.kind === 'imported' ? { file: table.sources[0].fileName, part: table.sources[0].part } : {};
}

interface Parts {
  engine: Engine;
  catalog: Catalog;
  search: Search;
  profiling: Profiling;
  rows: Rows;
  results: Results;
  editorHelp: EditorHelp;
  steps: Steps;
}

/** What the evaluation and the benchmark measure, which no button shows. */
export class Diagnostics {
  constructor(private readonly parts: Parts) {}

  /** What retrieval finds for a question, with no model. */
  async retrieve(question: string) {
    await this.parts.profiling.finished();
    const finder = await this.parts.search.finder();
    const started = performance.now();
    const matches = await finder.valuesMeant(question);
    const tables = (await finder.tables(question, matches)).slice(0, 15);
    return {
      milliseconds: performance.now() - started,
      tables: tables.map((table) => ({ name: table.name, ...fileOf(table) })),
      values: matches.map(({ table, column, value, how }) => ({ table: table.name, column, value, how })),
    };
  }

  /** How a question is read with no model: its likeliest reading, what that guesses, and how long that took. */
  async read(question: string) {
    await this.parts.profiling.finished();
    const [{ lexiconFor }, { understand }, { isTrusted }, { sqlOf }] = await Promise.all([
      import('../../questions/load-lexicon'),
      import('../../questions/understand'),
      import('../../questions/guesses'),
      import('../../questions/sql/write-sql'),
    ]);
    const lexicon = await lexiconFor(await this.parts.search.finder());
    const started = performance.now();
    const { sure, candidates, ambiguous } = understand(question, lexicon);
    const milliseconds = performance.now() - started;
    const best = sure ?? candidates[0];
    return {
      milliseconds,
      ambiguous,
      sql: best && !best.asksWhy && !best.reading.change ? sqlOf(best.reading, lexicon, true) : null,
      limit: best?.reading.within ? null : (best?.reading.limit ?? null),
      guesses: best?.guesses.map((guess) => ({ kind: guess.kind, trusted: isTrusted(guess) })) ?? [],
    };
  }

  /** Runs and checks a query without keeping or showing its result. */
  async inspect(sql: string, { maxRows = 0, steps = false } = {}) {
    const { catalog, rows, results } = this.parts;
    try {
      const result = await (await import('../../catalog/run-query')).runQuery(catalog, sql, { author: 'user' });
      try {
        const warnings = await results.checked(result);
        return {
          error: null,
          rowCount: result.rowCount,
          rows: await rows.page(result, 0, maxRows),
          warnings,
          advice: warnings.map(({ text, mended }) => ({ text, sql: mended?.sql ?? null })),
          steps: steps ? await this.inspectSteps(result) : undefined,
        };
      } finally {
        catalog.remove(result.id);
      }
    } catch (error) {
      const mistake = await this.parts.editorHelp.findMistake(sql, undefined, messageOf(error));
      const advice = mistake
        ? (mistake.fixes.length ? mistake.fixes : [undefined]).map((one) => ({
            text: mistake.explanation,
            sql: one?.sql ?? null,
          }))
        : [];
      return { error: messageOf(error), rowCount: 0, rows: [], warnings: [], advice };
    }
  }

  threads(): Promise<number> {
    return this.parts.engine.task(
      async (session) => (await session.rows<[number]>("SELECT current_setting('threads')"))[0]![0],
    );
  }

  /** Whether a query splits, and whether its last step, worked out afresh, gives the result's rows. */
  private async inspectSteps(result: Result) {
    const { compareQueries } = await import('../../analysis/compare-results');
    const { steps, split, lastSql } = await this.parts.steps.of(result);
    const frozen = `FROM ${quoteName(result.name)}`;
    const again = lastSql ?? frozen;
    const { same, missingColumns, extraColumns } = await this.parts.catalog.use(`${frozen}\n${again}`, (session) =>
      compareQueries(session, frozen, again),
    );
    return {
      split,
      endsInResult: same && !missingColumns.length && !extraColumns.length,
      list: steps.map(({ clause, sentence, before, after }) => ({ clause, sentence, before, after })),
    };
  }
}
