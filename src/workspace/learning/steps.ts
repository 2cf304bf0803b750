import type { Catalog } from '../../catalog/catalog';
import type { Result } from '../../catalog/table';
import type { QueryStep } from '../../learn/steps/count-steps';
import type { Cell } from '../../sql/types';
import type { Editor } from '../editing/editor';

const load = () => import('../../learn/steps/count-steps');

interface Parts {
  catalog: Catalog;
  editor: Editor;
}

/** A result's query, clause by clause. */
export class Steps {
  constructor(private readonly parts: Parts) {}

  async of(result: Result, signal?: AbortSignal) {
    return (await load()).stepsOf(this.parts.catalog, result, signal);
  }

  async rowsAfter(sql: string, signal?: AbortSignal) {
    return (await load()).rowsAfter(this.parts.catalog, sql, signal);
  }

  async evidenceOf(step: QueryStep, signal?: AbortSignal) {
    return (await load()).evidenceOf(this.parts.catalog, step, signal);
  }

  /** The first of the rows that made one row of a result, with their query, if they can be traced. */
  async rowsThatMade(result: Result, row: Cell[], signal?: AbortSignal) {
    const { catalog } = this.parts;
    const sql = await (await import('../../analysis/charts/rows-behind')).rowsThatMade(catalog, result, row);
    if (!sql) return undefined;
    const total = await catalog.use(sql, (session) => session.count(sql), { signal });
    return { sql, total, ...(await this.rowsAfter(sql, signal)) };
  }

  /** Highlights a step's clause in the editor, or with none, clears the highlight. */
  highlight(result: Result, step?: QueryStep): void {
    const { editor } = this.parts;
    const text = () => editor.state.getState().text;
    if (step && !text().includes(result.origin.sql)) editor.show(result.id);
    const shift = Math.max(0, text().indexOf(result.origin.sql));
    editor.spotlight.setState({ span: step && { start: step.span.start + shift, end: step.span.end + shift } });
  }
}
