import type { Result } from '../../catalog/table';
import type { QueryStep } from '../../learn/steps/count-steps';
import type { Parts } from '../workspace';

const load = () => import('../../learn/steps/count-steps');

/** A result's query, clause by clause. */
export class Steps {
  constructor(private readonly parts: Parts) {}

  async of(result: Result, signal?: AbortSignal) {
    return (await load()).stepsOf(this.parts.catalog, result, signal);
  }

  async rowsAfter(sql: string, signal?: AbortSignal) {
    return (await load()).rowsAfter(this.parts.catalog, sql, signal);
  }

  /** Highlights a step's clause in the editor, or with none, clears the highlight. */
  highlight(result: Result, step?: QueryStep): void {
    const { editor } = this.parts;
    const text = () => editor.state.getState().text;
    if (step && text().trim().replace(/\s*;$/, '') !== result.origin.sql) editor.show(result.id);
    const shift = Math.max(0, text().indexOf(result.origin.sql));
    editor.spotlight.setState({ span: step && { start: step.span.start + shift, end: step.span.end + shift } });
  }
}
