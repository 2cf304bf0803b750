import { inputsUnchanged } from '../../catalog/ancestry';
import type { Catalog } from '../../catalog/catalog';
import type { Result } from '../../catalog/table';
import { EngineFailure, Stopped } from '../../engine/errors';
import { bracketed, quoteName } from '../../sql/quote';
import type { Span } from '../../sql/tree';
import { planSteps, wholeStep, type PlannedStep } from './plan-steps';

export interface QueryStep extends Pick<PlannedStep, 'clause' | 'sentence' | 'isWhole' | 'evidence'> {
  span: Span;
  /** Absent for a subquery that depends on the row outside it. */
  sql?: string;
  before?: number;
  after?: number;
  parts: { title: string; steps: QueryStep[] }[];
}

/** Counts the rows after each step, or gives nothing if one of them cannot run alone. */
async function count(catalog: Catalog, planned: PlannedStep[], signal?: AbortSignal): Promise<QueryStep[] | undefined> {
  const steps: QueryStep[] = [];
  for (const { queries, starts, parts, ...step } of planned) {
    let found: { sql: string; after: number } | undefined;
    for (const sql of queries) {
      try {
        found ??= { sql, after: await catalog.use(sql, (session) => session.count(sql), { signal, background: true }) };
      } catch (error) {
        if (error instanceof Stopped || error instanceof EngineFailure) throw error;
      }
    }
    if (!found) return undefined;
    const counted: QueryStep['parts'] = [];
    for (const { title, steps: inner } of parts) {
      const span = {
        start: Math.min(...inner.map((one) => one.span.start)),
        end: Math.max(...inner.map((one) => one.span.end)),
      };
      const dependent = {
        clause: 'SUBQUERY',
        sentence: 'This uses the query around it, so it runs for each row and has no rows of its own',
        span,
        parts: [],
      };
      counted.push({ title, steps: (await count(catalog, inner, signal)) ?? [dependent] });
    }
    steps.push({ ...step, ...found, before: starts ? undefined : steps.at(-1)?.after, parts: counted });
  }
  return steps;
}

/** How a result came about. The last step is the frozen result itself. */
export async function stepsOf(
  catalog: Catalog,
  result: Result,
  signal?: AbortSignal,
): Promise<{ steps: QueryStep[]; split: boolean; lastSql?: string }> {
  const { sql } = result.origin;
  if (!inputsUnchanged(catalog, result)) {
    throw new Error(
      'A table that this result was made from has since been replaced, renamed or removed. Run it again to see its steps.',
    );
  }
  await catalog.safeToStop();
  const counted = await count(catalog, planSteps(sql), signal);
  const last = counted?.at(-1);
  const frozen = { sql: `FROM ${quoteName(result.name)}`, after: result.rowCount };
  // A query that uses chance or the clock may not give these rows twice, and then its steps would not lead to them.
  if (!counted || last?.after !== result.rowCount)
    return { steps: [{ ...wholeStep({ start: 0, end: sql.length }, sql), ...frozen, parts: [] }], split: false };
  return {
    steps: [...counted.slice(0, -1), { ...last, ...frozen }],
    split: counted.length > 1 || !last.isWhole,
    lastSql: last.sql,
  };
}

/** The first rows after a step. */
export const rowsAfter = (catalog: Catalog, sql: string, signal?: AbortSignal) =>
  catalog.use(
    sql,
    async (session) => {
      const columns = await session.describe(sql);
      return { columns, rows: await session.cells(`FROM ${bracketed(sql)} LIMIT 20`, columns) };
    },
    { signal },
  );

/** Fetches the rows that show what a step did, with how many there are. What the engine cannot ask alone is left out. */
export async function evidenceOf(catalog: Catalog, { evidence = [] }: QueryStep, signal?: AbortSignal) {
  const found = [];
  for (const { queries, ...about } of evidence) {
    for (const sql of queries) {
      try {
        const total = await catalog.use(sql, (session) => session.count(sql), { signal });
        found.push({ ...about, total, ...(await rowsAfter(catalog, sql, signal)) });
        break;
      } catch (error) {
        if (error instanceof Stopped || error instanceof EngineFailure) throw error;
      }
    }
  }
  return found;
}
