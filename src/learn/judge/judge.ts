import { compareQueries, type ResultComparison } from '../../analysis/compare-results';
import { tablesMentioned } from '../../catalog/mentions';
import type { Table } from '../../catalog/table';
import { EngineFailure, Stopped } from '../../engine/errors';
import type { Session } from '../../engine/session';
import { mentionedNames } from '../../sql/lexer';
import { scopesOf } from '../../sql/scopes';
import { messageOf } from '../../text/errors';
import { compareRows, type Leeway } from './compare-rows';
import { hintFor } from './hints';
import { orNothing, removeStandIns, samplesOf, standIn, type Sample, type Variant } from './samples';
import { MOST_ROWS, outcomeOf, type Rows, type Task, type Verdict } from './task';
import { tiesOf } from './ties';
import { lawful, variantsOf } from './variants';

/** How an attempt went wrong, and on which variant, if not on the real data. */
export interface Fault {
  expected: Rows;
  given?: Rows;
  comparison?: ResultComparison;
  error?: string;
  variant?: Variant;
}

/** How many smaller variants are tried in search of the few rows that expose a fault. */
const MOST_TRIES = 45;

function leewayOf({ task, solution, exact, check }: Task, attempt: string): Leeway {
  const isExact = Boolean(exact ?? check) || /\bround|decimal place/i.test(task);
  return {
    exact: Boolean(exact ?? check),
    rounding: !isExact && /\b(round|decimal|numeric|printf|format)\b/i.test(`${solution} ${attempt}`),
    percent: !isExact && /share|proportion|fraction|percent|%|\brate\b/i.test(task),
  };
}

const hasSameRows = ({ same, missingColumns, extraColumns }: ResultComparison) =>
  same && !missingColumns.length && !extraColumns.length;

/** Judges attempts at one task by their rows: on the real tables, and then on variants that stand in for them. */
export class Judge {
  private readonly tables: Table[];
  private samples: Sample[] = [];

  /** The session must hold the tables, and be the judge's alone until it has finished. */
  constructor(
    private readonly session: Session,
    tables: Table[],
    private readonly task: Task,
  ) {
    this.tables = tablesMentioned(tables, task.solution);
  }

  async verdictOn(attempt: string): Promise<Verdict> {
    const [fault] = await this.faultsOf([attempt]);
    if (!fault) return { right: true, wrongOrder: false };
    const { comparison, error, variant } = fault;
    const exposed = variant && (await this.exposingRows(attempt, fault));
    const names = this.tables.map(({ name }) => name);
    return {
      right: false,
      wrongOrder: comparison !== undefined && hasSameRows(comparison),
      comparison: variant ? undefined : comparison,
      hint: hintFor(this.task, attempt, names, comparison) ?? (variant ? undefined : error),
      exposed,
    };
  }

  /** The first fault of each attempt. One that has none is right. */
  async faultsOf(attempts: string[]): Promise<(Fault | undefined)[]> {
    const { session, task, tables } = this;
    const expected = await outcomeOf(session, task, task.solution);
    const faults: (Fault | undefined)[] = [];
    for (const attempt of attempts) faults.push(await this.fault(attempt, expected));
    if (!faults.includes(undefined) || !tables.length) return faults;
    this.samples = await samplesOf(session, tables, task.solution);
    await this.onVariants(async () => {
      for (const variant of variantsOf(this.samples, task.solution)) {
        const wanted = faults.includes(undefined) && (await this.expectedOn(variant));
        for (const [i, attempt] of wanted ? attempts.entries() : [])
          faults[i] ??= await this.faultOn(variant, attempt, wanted as Rows);
      }
    });
    return faults;
  }

  private async fault(attempt: string, expected: Rows): Promise<Fault | undefined> {
    const { session, task } = this;
    let given: Rows;
    try {
      given = await outcomeOf(session, task, attempt);
    } catch (error) {
      if (error instanceof Stopped || error instanceof EngineFailure) throw error;
      return { expected, error: messageOf(error).split('\n')[0] };
    }
    const isRight = (comparison: ResultComparison) =>
      hasSameRows(comparison) && (comparison.sameOrder || !task.ordered);
    if (Math.max(expected.rows.length, given.rows.length) > MOST_ROWS && !task.check) {
      // The variants will show whether the order is right.
      const comparison = await compareQueries(session, task.solution, attempt);
      return hasSameRows(comparison) ? undefined : { expected, given, comparison };
    }
    const leeway = leewayOf(task, attempt);
    let comparison = compareRows(expected, given, leeway);
    const ties =
      !isRight(comparison) &&
      expected.rows.length === given.rows.length &&
      (await orNothing(tiesOf(session, task.solution, expected.columns.length)));
    if (ties) comparison = compareRows(expected, given, leeway, ties);
    // Rows that come in the right order by luck would not on other data, or on another day.
    const isSorted = !task.ordered || scopesOf(attempt).some(({ query }) => query.order);
    return isRight(comparison) && isSorted ? undefined : { expected, given, comparison };
  }

  /** Puts a variant in place, and gives the solution's rows on it, unless it fails there. */
  private expectedOn(variant: Variant): Promise<Rows | undefined> {
    const { session, task, samples } = this;
    return orNothing(standIn(session, samples, variant).then(() => outcomeOf(session, task, task.solution)));
  }

  private async faultOn(variant: Variant, attempt: string, expected: Rows): Promise<Fault | undefined> {
    const fault = await this.fault(attempt, expected);
    if (!fault) return undefined;
    // If the solution's own rows depend on the order of the data, they are not the only right ones.
    const reversed = await this.expectedOn(variant.map((rows) => rows.toReversed()));
    const ties = await orNothing(tiesOf(this.session, this.task.solution, expected.columns.length));
    await standIn(this.session, this.samples, variant);
    return reversed && compareRows(expected, reversed, leewayOf(this.task, ''), ties).same
      ? { ...fault, variant }
      : undefined;
  }

  private async onVariants(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } finally {
      if (!this.session.ended) await removeStandIns(this.session, this.samples);
    }
  }

  /** Takes rows away from a variant for as long as the attempt still fails on it. */
  private async exposingRows(attempt: string, first: Fault): Promise<Verdict['exposed']> {
    let [fault, tries] = [first, 0];
    const { samples } = this;
    await this.onVariants(async () => {
      for (let parts = 2; tries < MOST_TRIES; parts *= 2) {
        const largest = Math.max(...fault.variant!.map((rows) => rows.length));
        for (const at of [...samples.keys()].sort((a, b) => samples[a]!.links.length - samples[b]!.links.length))
          for (let start = 0; start < fault.variant![at]!.length && tries < MOST_TRIES; tries++) {
            const rows = fault.variant![at]!;
            const size = Math.ceil(rows.length / parts);
            const smaller = lawful(samples, fault.variant!.with(at, rows.toSpliced(start, size)));
            const expected = smaller.flat().length > 0 && (await this.expectedOn(smaller));
            const still = expected && (await this.faultOn(smaller, attempt, expected));
            if (still) fault = still;
            else start += size;
          }
        if (parts >= largest) break;
      }
    });
    const named = mentionedNames(`${this.task.solution}\n${attempt}`);
    const tables = samples.map(({ name, columns }, at) => {
      const isShown = columns.map((column) => named.has(column.name.toLowerCase()));
      const shown = <T>(cells: T[]) => cells.filter((_, i) => isShown[i] || (i < 3 && !isShown.includes(true)));
      return { name, columns: shown(columns), rows: fault.variant![at]!.map(shown) };
    });
    const { expected, given, error } = fault;
    return { tables, expected, given, error };
  }
}
