import { Catalog } from '../../catalog/catalog';
import { versionOf } from '../../catalog/lineage';
import { LoadedTables } from '../../catalog/loaded-tables';
import type { ColumnOrigin, StepOutcome, Tidying, TidyStep } from '../../catalog/records/tidying';
import type { DataTable } from '../../catalog/table';
import { refreshClock } from '../../engine/clock';
import { EngineFailure, Stopped } from '../../engine/errors';
import { withExactMedians } from '../../engine/exact-medians';
import { Session } from '../../engine/session';
import { readChunks } from '../../engine/snapshot';
import { localZone } from '../../engine/time-zones';
import { bracketed, plainName, quoteName } from '../../sql/quote';
import type { Column } from '../../sql/types';
import { newId } from '../../storage/ids';
import type { Change } from '../../storage/store';
import { messageOf } from '../../text/errors';
import { changeType } from './change-type';
import { calculate, groupByRules, hide, rename, splitColumn } from './column-steps';
import { lookUp } from './lookup';
import { dedupe, exclude } from './row-steps';
import { sortByMeaning } from './sort-by-meaning';
import type { Evidence, GuessedValue, StepInput, StepPlan } from './step-plan';
import { unpivot } from './unpivot';
import { empty, fill, merge, replace } from './value-steps';

async function planOf(step: TidyStep, input: StepInput): Promise<StepPlan> {
  switch (step.kind) {
    case 'rename':
      return rename(step, input);
    case 'hide':
      return hide(step, input);
    case 'type':
      return changeType(step, input);
    case 'merge':
      return merge(step, input);
    case 'replace':
      return replace(step, input);
    case 'empty':
      return empty(step, input);
    case 'fill':
      return fill(step, input);
    case 'split':
      return splitColumn(step, input);
    case 'dedupe':
      return dedupe(step, input);
    case 'exclude':
      return exclude(step, input);
    case 'calculate':
      return calculate(step, input);
    case 'group':
      return groupByRules(step, input);
    case 'sort':
      return sortByMeaning(step, input);
    case 'lookup':
      return lookUp(step, input);
    case 'unpivot':
      return unpivot(step, input);
  }
}

/** The other tables that steps need in the engine. */
export const tablesLookedUp = (catalog: Catalog, steps: TidyStep[] = []) => [
  ...new Set(steps.flatMap((step) => (step.kind === 'lookup' && catalog.get(step.tableId)) || [])),
];

/** Runs steps, one after another, on rows that are in the engine. Each one's rows get a working name of their own. */
export class StepRunner {
  columns: Column[];
  /** What shows the effect of the last step. */
  evidence: { sql: string; said: string; count: number; warns: boolean }[] = [];
  /** The values that the last step guessed at, the least sure first. */
  guesses: GuessedValue[] = [];
  private dataId: string;
  private readonly tidy: Omit<Tidying, 'lookedUp'>;

  /** `table` is as its rows stand under the name `rows`, with the steps that it has had so far. */
  constructor(
    private readonly catalog: Catalog,
    private readonly session: Session,
    private readonly loaded: LoadedTables,
    private readonly table: DataTable,
    public rows: string,
  ) {
    const { id, dataId, columns, rowCount, times } = table;
    this.columns = columns;
    this.dataId = dataId;
    const origins = columns.map(({ name }): ColumnOrigin => {
      const own = { tableId: id, column: name };
      return { from: [own], same: own, unit: { times: [own], per: [] } };
    });
    this.tidy = structuredClone(
      table.tidy ?? { steps: [], outcomes: [], origins, base: { dataId, columns, rowCount, times } },
    );
  }

  /** A step that does not fit leaves the rows as they are, and its outcome says why. */
  async run(step: TidyStep): Promise<StepOutcome> {
    const outcome: StepOutcome = { columns: this.columns, said: [], losses: [] };
    const from = plainName(this.rows);
    const labels = new Map([[from, plainName(this.table.name)]]);
    const shown = (text: string) => [...labels].reduce((all, [name, label]) => all.replaceAll(name, () => label), text);
    const scratch = (label: string) => {
      const name = this.loaded.reserve(newId());
      labels.set(name, label);
      return name;
    };
    try {
      const other = (id: string) => this.loaded.synced.find((table) => table.id === id);
      if (step.kind === 'calculate') await refreshClock(this.session);
      const plan = await planOf(step, {
        session: this.session,
        table: this.table,
        from,
        columns: this.columns,
        other,
        scratch,
        encoder: this.catalog.encoder,
      });
      const evidence = await this.counted(plan.evidence ?? []);
      await this.advance({
        ...plan,
        sql: step.kind === 'calculate' ? await withExactMedians(this.session, plan.sql) : plan.sql,
      });
      this.evidence = evidence.map((one) => ({ ...one, warns: Boolean(one.warns?.length) }));
      this.guesses = plan.guesses ?? [];
      outcome.sql = shown(plan.sql);
      outcome.said = [plan.said ?? [], evidence.map(({ said }) => said)].flat();
      outcome.losses = [
        ...(plan.losses ?? []),
        ...evidence.flatMap(({ warns, count, said }) =>
          warns?.length ? { table: this.table.name, count, text: said, affects: warns } : [],
        ),
      ];
    } catch (error) {
      if (error instanceof Stopped || error instanceof EngineFailure) throw error;
      outcome.problem = shown(messageOf(error)).replace(/^\w[\w ]* Error: |\n+LINE \d[^]*/g, '');
    }
    this.tidy.steps.push(step);
    this.tidy.outcomes.push(outcome);
    return outcome;
  }

  /** The table with the rows that the steps have made. */
  async finish<T extends DataTable>(): Promise<T> {
    const { table, tidy, columns } = this;
    if (this.dataId === table.dataId) await this.advance({ sql: `FROM ${quoteName(this.rows)}` });
    const isKept = (name: string) =>
      columns.some((column, i) => column.name === name && tidy.origins[i]!.same?.column === name);
    const zoned = columns.filter(
      ({ type }, i) =>
        type.startsWith('TIMESTAMP') && tidy.base.times?.columns.includes(tidy.origins[i]!.same?.column ?? ''),
    );
    const lookedUp = this.loaded.synced.filter(({ id }) =>
      tidy.steps.some((step) => step.kind === 'lookup' && step.tableId === id),
    );
    const keepsKey = tidy.steps.every((step) =>
      ['rename', 'hide', 'exclude', 'dedupe', 'calculate', 'group', 'sort', 'split', 'lookup'].includes(step.kind),
    );
    return {
      ...(table as T),
      ...(await this.session.measure(this.rows)),
      dataId: this.dataId,
      profiles: undefined,
      shapes: undefined,
      times: zoned.length ? { zone: localZone(), columns: zoned.map(({ name }) => name) } : undefined,
      primaryKey: keepsKey && table.primaryKey?.every(isKept) ? table.primaryKey : undefined,
      foreignKeys: table.foreignKeys?.filter((key) => key.columns.every(isKept)),
      tidy: tidy.steps.length ? { ...tidy, lookedUp: lookedUp.map(versionOf) } : undefined,
    };
  }

  private async counted(evidence: Evidence[]) {
    const found = [];
    for (const { sql, grouped, say, warns } of evidence) {
      const last = grouped && (await this.session.describe(sql)).length;
      const count = last
        ? ((await this.session.rows<[number]>(`SELECT sum(#${last})::BIGINT FROM ${bracketed(sql)}`))[0]![0] ?? 0)
        : await this.session.count(sql);
      const said = say(count);
      if (said) found.push({ sql, said, count, warns });
    }
    return found;
  }

  private async advance({ sql, made = [] }: StepPlan): Promise<void> {
    const dataId = newId();
    const working = this.loaded.reserve(dataId);
    await this.session.arrow(`CREATE TABLE ${working} AS ${sql}`);
    const columns = await this.session.describe(`FROM ${working}`);
    const before = (name: string) => this.tidy.origins[this.columns.findIndex((column) => column.name === name)]!;
    const origins = columns.map(({ name }): ColumnOrigin => {
      const one = made.find(([other]) => other === name)?.[1];
      if (!one) return before(name);
      const { lookedUp, same, unit } = one;
      const from = [{ tableId: this.table.id, column: name }, ...one.from.flatMap((column) => before(column).from)];
      if (lookedUp)
        return {
          from: [...from, lookedUp.column, ...lookedUp.keys],
          same: lookedUp.column,
          unit: { times: [lookedUp.column], per: [] },
        };
      if (same) return { ...before(same), from };
      const side = (own: string[], other: string[]) => [
        ...own.flatMap((column) => before(column).unit!.times),
        ...other.flatMap((column) => before(column).unit!.per),
      ];
      const isKnown = unit && [...unit.times, ...unit.per].every((column) => before(column).unit);
      return {
        from,
        unit: isKnown ? { times: side(unit.times, unit.per), per: side(unit.per, unit.times) } : undefined,
      };
    });
    Object.assign(this, { dataId, rows: working, columns });
    this.tidy.origins = origins;
  }
}

/** Runs steps on a table's new rows, which are still under their working name. Those rows are to be stored beside the tidied ones. */
export async function withSteps<T extends DataTable>(
  catalog: Catalog,
  session: Session,
  loaded: LoadedTables,
  fresh: T,
  steps: TidyStep[] = [],
): Promise<{ table: T; base: Change[] }> {
  if (!steps.length) return { table: fresh, base: [] };
  const rows = { ...fresh, name: loaded.nameOf(fresh) };
  const chunks = await readChunks(session, rows);
  const runner = new StepRunner(catalog, session, loaded, fresh, rows.name);
  for (const step of steps) await runner.run(step);
  return { table: await runner.finish(), base: [['chunks', fresh.dataId, chunks]] };
}
