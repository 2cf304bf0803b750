import { chunkRows } from '../engine/chunk-rows';
import { loadScores } from '../engine/scores';
import type { Session, Supplier } from '../engine/session';
import { createSql, NOT_LOADED } from '../engine/snapshot';
import { mentionedNames } from '../sql/lexer';
import { quoteName } from '../sql/quote';
import { kindOf } from '../sql/types';
import { messageOf } from '../text/errors';
import { isResult, type Table } from './table';

/** Where the engine's rows come from. */
export interface RowSource {
  /** Whether a table's rows are in the store, so that any of its columns can be had, and had again. */
  isStored(table: Table): boolean;
  /** Makes a table of this name in the engine, with all its columns or with some. */
  load(table: Table, name: string, columns?: number[]): Promise<void>;
}

interface Held {
  name: string;
  /** The columns that have their values. With none, it is an empty stand-in. */
  columns: number[] | 'all';
  /** How often it has been loaded in part, and the count of tasks when it was last needed. */
  loads: number;
  usedAt: number;
}

/** Estimated bytes that the engine may hold: of everything, out of its 3 GB; and of results that nothing is using. */
export const MEMORY_BUDGET = { all: 1.7e9, idleResults: 100e6 };
const CELL_BYTES = 16;
/** Each further column means loading the others again, so after this many times it takes them all. */
const MOST_PARTIAL_LOADS = 4;
const LOADING = '_quern_loading';

/** Where rows are built before they are a table, so that a failure leaves nothing under a real name. */
const workingName = (dataId: string) => `_quern_${dataId}`;

const bytesOf = (table: Table, columns: Held['columns']) =>
  table.rowCount * (columns === 'all' ? table.columns : columns).length * CELL_BYTES;

/** Zoned times are moved as a table loads, and only DuckDB is trusted with nested values, so tables with either load whole. */
const loadsInPart = (table: Table) =>
  table.rowCount > chunkRows(table) && !table.times && table.columns.every(({ type }) => kindOf(type) !== 'other');

const isRoomy = (table: Table) => bytesOf(table, 'all') < MEMORY_BUDGET.all / 4;

/** Whether loading a table's columns takes long enough to begin early, and not so long as to hold up other work. */
export const isWorthLoadingAhead = (table: Table) => loadsInPart(table) && isRoomy(table);

/** What one engine session holds of the catalog. Renaming and removing change the catalog alone; this catches up. */
export class LoadedTables {
  /** The catalog as the engine last saw it. */
  synced: Table[] = [];
  private readonly held = new Map<string, Held>();
  private readonly scored = new Map<string, TopicScores>();
  private tasks = 0;

  constructor(
    private readonly session: Session,
    private readonly source: RowSource,
  ) {}

  /** Reserves a working name. Unless the catalog then gains these rows, the next sync drops them. */
  reserve(dataId: string): string {
    this.held.set(dataId, { name: workingName(dataId), columns: 'all', loads: 0, usedAt: this.tasks });
    return workingName(dataId);
  }

  nameOf(table: Table): string {
    return this.held.get(table.dataId)!.name;
  }

  /** Drops and renames to match the catalog, and makes empty stand-ins, enough to bind a query, for `wanted`. */
  async sync(tables: Table[], wanted: Table[]): Promise<void> {
    this.synced = tables;
    const names = new Map(tables.map((table) => [table.dataId, table.name]));
    const [first, second]: [string[], string[]] = [[], []];
    const rename = (from: string, to: string) => `ALTER TABLE ${quoteName(from)} RENAME TO ${quoteName(to)};`;
    for (const [dataId, held] of this.held) {
      const name = names.get(dataId);
      if (name === undefined) {
        first.push(`DROP TABLE IF EXISTS ${quoteName(held.name)};`);
        this.held.delete(dataId);
      } else if (name !== held.name) {
        // By way of the working name, since two tables may have swapped theirs.
        if (held.name !== workingName(dataId)) first.push(rename(held.name, workingName(dataId)));
        second.push(rename(workingName(dataId), name));
        held.name = name;
      }
    }
    for (const table of wanted) {
      if (this.held.has(table.dataId)) continue;
      second.push(createSql(table));
      this.held.set(table.dataId, { name: table.name, columns: table.rowCount ? [] : 'all', loads: 0, usedAt: 0 });
    }
    if (first.length + second.length) await this.session.execute([...first, ...second].join('\n'));
  }

  async score(topic: string, scores: TopicScores): Promise<void> {
    if (this.scored.get(topic) === scores) return;
    await loadScores(
      this.session,
      topic,
      [...scores].map(([text, [score]]) => [text, score]),
    );
    this.scored.set(topic, scores);
  }

  /** Makes these tables' rows available to a task. A small one is loaded now, and a large one as its columns are needed. */
  async supply(tables: Table[]): Promise<void> {
    this.tasks++;
    for (const table of tables) this.held.get(table.dataId)!.usedAt = this.tasks;
    await this.makeRoom(0);
    const missing = tables.filter((table) => this.held.get(table.dataId)!.columns !== 'all');
    const large = missing.filter((table) => loadsInPart(table) && this.source.isStored(table));
    for (const table of missing) if (!large.includes(table)) await this.fill(table, 'all');
    if (large.length) this.session.supplier = this.supplierOf(large);
  }

  private supplierOf(tables: Table[]): Supplier {
    return {
      before: async (sql, everything) => {
        const names = sql.startsWith('DESCRIBE ') ? new Set() : mentionedNames(sql);
        for (const table of tables.filter((one) => names.has(this.nameOf(one).toLowerCase())))
          await this.widen(
            table,
            everything
              ? 'all'
              : [...table.columns.keys()].filter((i) => names.has(table.columns[i]!.name.toLowerCase())),
          );
      },
      // A star, for one, reads columns that the SQL does not name.
      after: async (error) => {
        const table = tables.find(
          ({ dataId }) => messageOf(error).includes(NOT_LOADED + dataId) && this.held.get(dataId)!.columns !== 'all',
        );
        if (table) await this.fill(table, 'all');
        return table !== undefined;
      },
    };
  }

  /** Adds columns to those that are loaded, or where memory is short, puts them in their place. */
  private async widen(table: Table, needed: Held['columns']): Promise<void> {
    const held = this.held.get(table.dataId)!;
    const { columns } = held;
    if (columns === 'all' || (needed !== 'all' && columns.length > 0 && needed.every((i) => columns.includes(i))))
      return;
    if (needed === 'all') return this.fill(table, needed);
    const both = [...table.columns.keys()].filter((i) => columns.includes(i) || needed.includes(i));
    if (both.length === table.columns.length || (isRoomy(table) && held.loads >= MOST_PARTIAL_LOADS))
      return this.fill(table, 'all');
    const chosen = bytesOf(table, both) < MEMORY_BUDGET.all / 2 ? both : needed;
    await this.fill(table, chosen.length ? chosen : [0]);
  }

  /** Loads under another name first, so that a load which is cut short leaves what was there. */
  private async fill(table: Table, columns: Held['columns']): Promise<void> {
    const { session } = this;
    const [held, { supplier }] = [this.held.get(table.dataId)!, session];
    session.supplier = undefined;
    try {
      if (bytesOf(table, columns) + bytesOf(table, held.columns) > MEMORY_BUDGET.all / 2) await this.evict(table);
      await this.makeRoom(bytesOf(table, columns));
      await this.source.load(table, LOADING, columns === 'all' ? undefined : columns);
      await session.execute(
        `DROP TABLE ${quoteName(held.name)}; ALTER TABLE ${LOADING} RENAME TO ${quoteName(held.name)}`,
      );
      Object.assign(held, { columns, loads: held.loads + 1 });
    } catch (error) {
      if (!session.ended) await session.execute(`DROP TABLE IF EXISTS ${LOADING}`);
      throw error;
    } finally {
      session.supplier = supplier;
    }
  }

  /** Frees the rows that were needed longest ago, until this many more bytes fit. Only what can be loaded again goes. */
  private async makeRoom(more: number): Promise<void> {
    const sizeOf = (table: Table) => bytesOf(table, this.held.get(table.dataId)?.columns ?? []);
    const total = (tables: Table[]) => tables.reduce((sum, table) => sum + sizeOf(table), 0);
    const usedAt = (table: Table) => this.held.get(table.dataId)!.usedAt;
    const loaded = this.synced.filter(sizeOf);
    const idle = loaded
      .filter((table) => usedAt(table) < this.tasks && this.source.isStored(table))
      .sort((a, b) => usedAt(a) - usedAt(b));
    // The newest is likely to be on screen, however large it is.
    const results = idle.filter(isResult).slice(0, -1);
    for (const table of total(loaded) + more > MEMORY_BUDGET.idleResults ? results : [])
      if (total(results) > MEMORY_BUDGET.idleResults) await this.evict(table);
    for (const table of total(loaded) + more > MEMORY_BUDGET.all ? idle : [])
      if (total(loaded) + more > MEMORY_BUDGET.all) await this.evict(table);
  }

  private async evict(table: Table): Promise<void> {
    const held = this.held.get(table.dataId)!;
    await this.session.execute(createSql({ ...table, name: held.name }));
    Object.assign(held, { columns: [], loads: 0 });
  }
}

/** Each text's score for one topic, and who gave it. */
export type TopicScores = Map<string, [score: number, by: string]>;
