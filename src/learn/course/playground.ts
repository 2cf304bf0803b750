import { CheckedQuery, type Prober } from '../../analysis/checks/checked-query';
import { checkQueries } from '../../analysis/checks/query-checks';
import type { Table } from '../../catalog/table';
import type { Warning } from '../../catalog/warning';
import type { Engine } from '../../engine/engine';
import { EngineFailure, Stopped } from '../../engine/errors';
import { singleQuery, unbracketed } from '../../engine/guard';
import { planOf } from '../../engine/query-plan';
import type { Session } from '../../engine/session';
import { is, lex } from '../../sql/lexer';
import { quoteName, quoteText } from '../../sql/quote';
import { scopesOf } from '../../sql/scopes';
import { explained, statementsIn } from '../../sql/statements';
import { nest, textAt, type Span } from '../../sql/tree';
import { messageOf } from '../../text/errors';
import { counted } from '../../text/wording';
import { listFunctions, type FunctionHelp } from '../editor/functions';
import { Judge } from '../judge/judge';
import { orNothing } from '../judge/samples';
import { rowsOf, type Rows, type Task, type Verdict } from '../judge/task';
import { explainMistake } from '../mistakes/advise';
import type { Mistake } from '../mistakes/mistake';
import LIBRARY from './library.sql?raw';

/** What a run of one or more statements came to. */
export interface Output {
  /** A line for each statement that changed something. */
  done: string[];
  /** The first rows of the last query, or of the table that was last changed. */
  shown?: Rows & { total: number; table?: string };
  plan?: string;
  warnings: Warning[];
  error?: string;
  mistake?: Mistake;
}

const SHOWN_ROWS = 200;
const CHANGES: Record<string, string> = { insert: 'added', update: 'changed', delete: 'deleted', truncate: 'deleted' };
const WRITES = [
  ...Object.keys(CHANGES),
  'create',
  'alter',
  'drop',
  'begin',
  'start',
  'commit',
  'rollback',
  'merge',
  'comment',
];

/** The engine's own database stays on the path, for the macros that give today's date. */
const workIn = (database: string) => `SET search_path = '${database}.main,memory.main';`;

/** The word that makes a statement change something, if it does. */
function verbOf(sql: string): string | undefined {
  const nodes = nest(sql);
  return (
    is(nodes[0], 'with')
      ? nodes.find((node) => is(node, ...Object.keys(CHANGES)))
      : nodes.slice(0, 1).find((node) => is(node, ...WRITES))
  )?.value;
}

/** A column's comment names the table that it points at: a real foreign key would refuse most changes. */
async function tablesIn(session: Session): Promise<Table[]> {
  const columns = await session.rows<[string, string, string, string | null]>(
    `SELECT table_name, column_name, data_type, comment FROM duckdb_columns() WHERE NOT internal AND database_name IN (current_database(), 'temp') ORDER BY table_oid, column_index`,
  );
  const tables: Table[] = [];
  for (const name of new Set(columns.map(([table]) => table))) {
    const own = columns.filter(([table]) => table === name);
    tables.push({
      kind: 'declared',
      declared: { script: '', name },
      id: name,
      dataId: name,
      name,
      createdAt: 0,
      rowCount: (await orNothing(session.count(`FROM ${quoteName(name)}`))) ?? 0,
      columns: own.map(([, column, type]) => ({ name: column, type })),
      primaryKey: own.flatMap(([, column]) => (column === 'id' ? column : [])),
      foreignKeys: own.flatMap(([, column, , target]) =>
        target ? { columns: [column], tableId: target, references: ['id'] } : [],
      ),
    });
  }
  return tables;
}

/** The course's library, in an engine of its own, where SQL may change anything because nothing is kept. */
export class Playground {
  tables: Table[] = [];
  /** Whether the data differs from the original. */
  isChanged = false;
  private loaded?: Session;
  private original: Table[] = [];
  private functionList?: FunctionHelp[];

  constructor(private readonly engine: Engine) {}

  start(): Promise<void> {
    return this.use(async () => {});
  }

  rowsOf(table: string): Promise<Output['shown']> {
    return this.use((session) => tableRows(session, table));
  }

  reset(): Promise<void> {
    return this.engine.task((session) => this.restore(session));
  }

  close(): Promise<void> {
    return this.engine.close();
  }

  /** Runs the statements in one part of a text, as far as the first that fails. */
  run(text: string, part: Span, signal?: AbortSignal): Promise<Output> {
    return this.use(async (session) => {
      const output: Output = { done: [], warnings: [] };
      for (const { start, end } of statementsIn(textAt(text, part))) {
        const span = { start: start + part.start, end: end + part.start };
        const sql = textAt(text, span);
        const whole = (mended: string) => text.slice(0, span.start) + mended + text.slice(span.end);
        try {
          Object.assign(
            output,
            { shown: undefined, plan: undefined, warnings: [] },
            await this.perform(session, sql, output.done),
          );
          output.warnings = output.warnings.map((one) =>
            one.mended ? { ...one, mended: { ...one.mended, sql: whole(one.mended.sql) } } : one,
          );
        } catch (thrown) {
          if (thrown instanceof Stopped || thrown instanceof EngineFailure) throw thrown;
          const error = messageOf(thrown);
          const found = await explainMistake(sql, error, this.tables, (other) => bind(session, other), true);
          const mistake = {
            explanation: found.explanation,
            span: { start: found.span.start + span.start, end: found.span.end + span.start },
            fixes: found.fixes.map((one) => ({ ...one, sql: whole(one.sql) })),
          };
          return { done: output.done, warnings: [], error, mistake };
        }
      }
      return output;
    }, signal);
  }

  /** Judges on a fresh copy of the library, whatever the learner has done to this one. */
  judging<T>(task: Task, work: (judge: Judge) => Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.use(async (session) => {
      await rollBack(session);
      await session.execute(`ATTACH ':memory:' AS judged; ${workIn('judged')} ${LIBRARY}`);
      try {
        return await work(new Judge(session, this.original, task));
      } finally {
        if (!session.ended) await session.execute(`${workIn('library')} DETACH judged`);
      }
    }, signal);
  }

  async verdictOn(task: Task, attempt: string, signal?: AbortSignal): Promise<Verdict> {
    const last = statementsIn(attempt).at(-1);
    if (!task.check && (!last || verbOf(textAt(attempt, last))))
      return { right: false, wrongOrder: false, hint: 'This task needs a query that only reads.' };
    return this.judging(task, (judge) => judge.verdictOn(task.check ? attempt : textAt(attempt, last!)), signal);
  }

  async functions(): Promise<FunctionHelp[]> {
    return (this.functionList ??= await this.use(listFunctions));
  }

  valuesLike({ name }: Table, column: string, typed: string): Promise<string[]> {
    const sql = `SELECT DISTINCT ${quoteName(column)} FROM ${quoteName(name)} WHERE contains(lower(${quoteName(column)}), ${quoteText(typed.toLowerCase())}) ORDER BY 1 LIMIT 50`;
    return this.use(async (session) => (await session.rows<[string]>(sql)).flat());
  }

  /** Stop may end the engine; the next one starts from the original data. */
  private use<T>(work: (session: Session) => Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.engine.task(
      async (session) => {
        if (this.loaded !== session) await this.restore(session);
        return work(session);
      },
      { signal },
    );
  }

  private async restore(session: Session): Promise<void> {
    await rollBack(session);
    const temporary = await session.rows<[string, string]>(
      `SELECT table_name, table_type FROM information_schema.tables WHERE table_catalog = 'temp'`,
    );
    const drops = temporary.map(
      ([name, type]) => `DROP ${type === 'VIEW' ? 'VIEW' : 'TABLE'} temp.main.${quoteName(name)};`,
    );
    await session.execute(
      `${drops.join('')} USE memory; DETACH DATABASE IF EXISTS library; ATTACH ':memory:' AS library; ${workIn('library')} ${LIBRARY}`,
    );
    [this.loaded, this.isChanged] = [session, false];
    this.tables = this.original = this.original.length ? this.original : await tablesIn(session);
  }

  private async perform(session: Session, sql: string, done: string[]): Promise<Partial<Output>> {
    const [verb, asked] = [verbOf(sql), explained(sql)];
    if (asked) return { plan: await planOf(session, asked) };
    if (!verb) {
      const shown = await singleQuery(session, sql)
        .then((query) => firstRows(session, query))
        .catch((error: unknown) => Promise.reject(unbracketed(error)));
      return { shown, warnings: await this.warningsFor(session, sql) };
    }
    const answer = await session.rows<unknown[]>(sql);
    const count = lex(sql).some((token) => is(token, 'returning')) ? answer.length : Number(answer[0]?.[0] ?? 0);
    this.isChanged = true;
    this.tables = await tablesIn(session);
    const table = lex(sql)
      .map(({ value }) => this.tables.find(({ name }) => name.toLowerCase() === value.toLowerCase()))
      .find(Boolean)?.name;
    done.push(CHANGES[verb] ? `${counted(count, 'row')} ${CHANGES[verb]}.` : `${verb.toUpperCase()} is done.`);
    return table ? { shown: await tableRows(session, table) } : {};
  }

  private warningsFor(session: Session, sql: string): Promise<Warning[]> {
    // A check may ask several things at once, and a session answers one at a time.
    let queue: Promise<unknown> = Promise.resolve();
    const inTurn = <T>(ask: () => Promise<T>) => (queue = queue.then(ask, ask)) as Promise<T>;
    const prober: Prober = {
      tables: this.tables,
      rows: (query) => inTurn(() => session.rows(query)),
      describe: async (query) => (await orNothing(inTurn(() => session.describe(query)))) ?? [],
      meaningOf: () => undefined,
      sqlOf: async () => undefined,
    };
    const queries = scopesOf(sql).map((scope) => new CheckedQuery(sql, scope, prober));
    return checkQueries(queries, prober, async (_, work) => void (await orNothing(work())));
  }
}

/** Ends a transaction that the learner has left open, if there is one. */
const rollBack = (session: Session) => orNothing(session.execute('ROLLBACK'));

const firstRows = async (session: Session, sql: string) => ({
  ...(await rowsOf(session, sql, SHOWN_ROWS)),
  total: await session.count(sql),
});

const tableRows = async (session: Session, table: string) => ({
  ...(await firstRows(session, `FROM ${quoteName(table)}`)),
  table,
});

const bind = (session: Session, sql: string) =>
  (verbOf(sql) ? session.arrow(`EXPLAIN ${sql}`) : session.describe(sql)).then(
    () => undefined,
    (error: unknown) => messageOf(unbracketed(error)),
  );
