import { Catalog } from '../../catalog/catalog';
import type { StepOutcome, TidyStep } from '../../catalog/records/tidying';
import { saidAbout, type DataTable, type Table } from '../../catalog/table';
import { followedBy, followsClock, problemsOf, untidied } from '../../catalog/tidying';
import { moveToClock } from '../../engine/clock';
import { Session } from '../../engine/session';
import { restore } from '../../engine/snapshot';
import { bracketed, quoteName } from '../../sql/quote';
import type { Cell, Column } from '../../sql/types';
import { newId } from '../../storage/ids';
import { StepRunner, tablesLookedUp } from './run-steps';
import type { GuessedValue } from './step-plan';

const SHOWN_ROWS = 30;

export interface SomeRows {
  columns: Column[];
  rows: Cell[][];
}

export interface StepPreview {
  outcome: StepOutcome;
  /** The changed values, the dropped rows or the unmatched ones. */
  evidence: (SomeRows & { said: string; warns: boolean })[];
  after: SomeRows & { rowCount: number };
  guesses: GuessedValue[];
}

/** Whether a table is kept up to date with another, directly or through others. */
export const follows = (catalog: Catalog, table: Table | undefined, id: string): boolean =>
  table !== undefined &&
  (table.id === id || followedBy(table).some((source) => follows(catalog, catalog.get(source.id), id)));

/** Gives `work` the table's rows after these steps: from its present rows if they are on the way, or else from those before any step. */
async function afterSteps<T>(
  catalog: Catalog,
  { id }: DataTable,
  steps: TidyStep[],
  work: (runner: StepRunner, session: Session, table: DataTable) => Promise<T>,
  signal?: AbortSignal,
  more: TidyStep[] = [],
): Promise<T> {
  await catalog.safeToStop((table) => table.id === id);
  const table = catalog.dataTables.find((other) => other.id === id);
  if (!table || table.kind === 'declared') throw new Error('That table has no rows here to tidy.');
  const others = tablesLookedUp(catalog, [...steps, ...more]);
  const circular = others.find((other) => follows(catalog, other, id));
  if (circular) throw new Error(`${circular.name} is made from ${table.name}, so ${table.name} cannot look in it.`);
  const { steps: done = [], lookedUp = [] } = table.tidy ?? {};
  const goesOn =
    JSON.stringify(done) === JSON.stringify(steps.slice(0, done.length)) &&
    lookedUp.every((then) => catalog.get(then.id)?.dataId === then.dataId) &&
    !followsClock(table) &&
    !problemsOf(table).length;
  const start = goesOn ? table : untidied(table);
  return catalog.use(
    [...(start === table ? [table] : []), ...others],
    async (session, loaded) => {
      const rows = start === table ? loaded.nameOf(table) : loaded.reserve(newId());
      if (start !== table) {
        const chunks = await catalog.store.get<Blob[]>('chunks', start.dataId);
        if (!chunks) throw new Error(`The rows of ${table.name} before its steps are missing. Add its file again.`);
        await restore(session, { name: rows, columns: start.columns }, chunks);
        if (start.times) await moveToClock(session, rows, start.times);
      }
      const runner = new StepRunner(catalog, session, loaded, start, rows);
      for (const step of steps.slice(goesOn ? done.length : 0)) await runner.run(step);
      return work(runner, session, table);
    },
    { signal },
  );
}

/** Gives a table these steps in place of those that it has. The one at `mustFit` may not fail. */
export const tidyTable = (
  catalog: Catalog,
  given: DataTable,
  steps: TidyStep[],
  mustFit?: number,
): Promise<DataTable> =>
  afterSteps(catalog, given, steps, async (runner, _, { id, dataId }) => {
    const tidied = await runner.finish();
    const problem = tidied.tidy?.outcomes[mustFit ?? -1]?.problem;
    if (problem) throw new Error(problem);
    const now = catalog.dataTables.find((table) => table.id === id);
    if (now?.dataId !== dataId) throw new Error(`${given.name} was removed or replaced meanwhile.`);
    const table = { ...tidied, name: now.name, ...saidAbout(now) };
    catalog.add([table]);
    return table;
  });

/** What a step would do after those before it. Nothing changes. */
export const previewStep = (
  catalog: Catalog,
  table: DataTable,
  before: TidyStep[],
  step: TidyStep,
  signal?: AbortSignal,
): Promise<StepPreview> =>
  afterSteps(
    catalog,
    table,
    before,
    async (runner, session) => {
      const outcome = await runner.run(step);
      if (outcome.problem) throw new Error(outcome.problem);
      async function firstOf(sql: string): Promise<SomeRows> {
        const columns = await session.describe(sql);
        return { columns, rows: await session.cells(`FROM ${bracketed(sql)} LIMIT ${SHOWN_ROWS}`, columns) };
      }
      const evidence = [];
      for (const { sql, said, warns } of runner.evidence) evidence.push({ said, warns, ...(await firstOf(sql)) });
      const all = `FROM ${quoteName(runner.rows)}`;
      return {
        outcome,
        evidence,
        guesses: runner.guesses,
        after: { ...(await firstOf(all)), rowCount: await session.count(all) },
      };
    },
    signal,
    [step],
  );
