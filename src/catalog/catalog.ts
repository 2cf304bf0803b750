import { createStore } from 'zustand/vanilla';
import { chunkRows } from '../engine/chunk-rows';
import { moveToClock } from '../engine/clock';
import type { Engine, TaskOptions } from '../engine/engine';
import { Stopped } from '../engine/errors';
import type { Session } from '../engine/session';
import { readChunk, restore } from '../engine/snapshot';
import type { ColumnFigures } from '../formats/read-types';
import { findByName, freeName } from '../sql/names';
import { quoteName } from '../sql/quote';
import { searchesIn } from '../sql/rewrite/semantic-calls';
import type { Change, Store } from '../storage/store';
import { messageOf } from '../text/errors';
import { quoted } from '../text/wording';
import { LoadedTables, type TopicScores } from './loaded-tables';
import { listsTables, tablesMentioned } from './mentions';
import { sourcesOf } from './sources';
import { isDataTable, isResult, type DataTable, type Result, type Table } from './table';
import { tidyingOf } from './tidying';
import type { Warning } from './warning';

/** Makes a table's rows again if the engine is lost before they are saved. */
export type Rebuild = (session: Session, table: Table) => Promise<void>;

/** Gives the page's sentence encoder, or why it cannot be had. With a purpose, it may ask the user for the download. */
export type LendEncoder = (
  purpose?: string,
  signal?: AbortSignal,
) => Promise<((texts: string[]) => Promise<Float32Array[]>) | string>;

export interface UseOptions extends TaskOptions {
  /** Binding a query needs its tables' columns but not their rows. */
  columnsOnly?: boolean;
}

const byId = (a: Table, b: Table) => (a.id < b.id ? -1 : 1);

/** The keys of a table's stored rows: its own, those before its tidy steps, and those of each source. */
export const rowIdsOf = (table: Table) =>
  [table, tidyingOf(table)?.base, ...sourcesOf(table).map(({ rows }) => rows)].flatMap((rows) => rows?.dataId ?? []);

/** The workspace's tables and results. The store holds the truth; the engine gets rows when a query needs them. */
export class Catalog {
  readonly state = createStore(() => ({ tables: [] as Table[], saving: 0 }));
  onLost?: (message: string) => void;
  /** Hears of each new table or new rows, before anything else can. */
  onAdding?: (table: Table) => void;
  /** Scores the searches by meaning in a query before it runs. */
  prepareScores?: (sql: string, signal?: AbortSignal) => Promise<Warning[]>;
  encoder: LendEncoder = () => Promise.resolve('there is no model for meaning here');
  /** What readers gathered about new tables' columns, by `dataId`, until their profiles are made. */
  readonly gathered = new Map<string, (ColumnFigures | undefined)[]>();
  private readonly scores = new Map<string, TopicScores>();
  private readonly loadedBySession = new WeakMap<Session, LoadedTables>();
  private readonly unsaved = new Map<string, { rebuild?: Rebuild; done: Promise<void> }>();

  constructor(
    readonly engine: Engine,
    readonly store: Store,
  ) {}

  async open(): Promise<void> {
    this.scores.clear();
    this.state.setState({ tables: await this.store.all<Table>('tables') });
  }

  get all(): Table[] {
    return this.state.getState().tables;
  }

  get dataTables(): DataTable[] {
    return this.all.filter(isDataTable);
  }

  /** Those of reports are theirs alone. */
  get results(): Result[] {
    return this.all.filter(isResult).filter(({ origin }) => !origin.inReport);
  }

  get unsavedTables(): Table[] {
    return this.all.filter(({ dataId }) => this.unsaved.has(dataId) || this.store.isPending('chunks', dataId));
  }

  get(id: string | undefined): Table | undefined {
    return this.all.find((table) => table.id === id);
  }

  result(id: string | undefined): Result | undefined {
    const table = this.get(id);
    return isResult(table) ? table : undefined;
  }

  find(name: string): Table | undefined {
    return findByName(this.all, name);
  }

  mentionedIn(sql: string): Table[] {
    return tablesMentioned(this.all, sql);
  }

  /** Runs an engine task once the given tables, or those that the SQL mentions, are in the engine. */
  use<T>(
    needs: string | Table[],
    work: (session: Session, loaded: LoadedTables) => Promise<T>,
    options: UseOptions = {},
  ): Promise<T> {
    return this.engine.task(async (session) => {
      // A task that may end the engine is dropped if, by its turn, a table exists only there.
      if (options.patience && this.all.some((table) => this.isFragile(table))) throw new Stopped();
      const loaded =
        this.loadedBySession.get(session) ??
        new LoadedTables(session, {
          isStored: ({ dataId }) => !this.unsaved.has(dataId),
          load: (table, name, columns) => this.load(session, table, name, columns),
        });
      this.loadedBySession.set(session, loaded);
      const needed = typeof needs === 'string' ? this.mentionedIn(needs) : needs.map((table) => this.current(table));
      const listing = typeof needs === 'string' && listsTables(needs);
      // With the other tables standing by, DuckDB can suggest one for a misspelt name.
      await loaded.sync(this.all, [...needed, ...(listing ? this.all : this.dataTables.slice(0, 100))]);
      if (!options.columnsOnly) await loaded.supply(needed);
      for (const { topic } of typeof needs === 'string' && !options.columnsOnly ? searchesIn(needs) : [])
        if (topic) await loaded.score(topic, await this.scoresOf(topic));
      // Only now: a small table that was half loaded would have to be loaded again.
      session.givesWay = Boolean(options.background);
      return work(session, loaded);
    }, options);
  }

  /** Runs an engine task on one table, under whatever name it has by then. */
  with<T>(table: Table, work: (session: Session, table: Table) => Promise<T>, options?: TaskOptions): Promise<T> {
    return this.use([table], (session, loaded) => work(session, { ...table, name: loaded.nameOf(table) }), options);
  }

  /**
   * Adds tables whose rows an engine task has just built under their working names, replacing any with the same id.
   * They are usable at once, and are saved in the background, together with `extra`, in one write.
   */
  add(tables: Table[], extra: Change[] = [], rebuild?: Rebuild): void {
    const done = Promise.resolve().then(() => this.save(tables, extra, replaced));
    tables.forEach((table) => this.unsaved.set(table.dataId, { rebuild, done }));
    const replaced = this.put(tables, 1);
  }

  /** Adds tables whose rows a reader has made into chunks, without the engine. They are saved with `extra` in one write. */
  addStored(tables: Table[], chunks: Blob[][], extra: Change[]): void {
    const replaced = this.put(tables);
    this.store.write(
      ...tables.flatMap((table, i): Change[] => [
        ['tables', table.id, table],
        ['chunks', table.dataId, chunks[i]],
      ]),
      ...extra,
      ...replaced.flatMap((old) => this.leftBehind(old)),
    );
  }

  /** Changes the table as it is now, which may be newer than the one given. */
  update<T extends Table>({ id }: T, change: Partial<T>): void {
    this.state.setState({ tables: this.all.map((table) => (table.id === id ? { ...table, ...change } : table)) });
    const table = this.get(id);
    if (table && !this.unsaved.has(table.dataId)) this.store.write(['tables', id, table]);
  }

  /** Throws unless a name is free for the table with this id, or for a new one. */
  checkName(name: string, id?: string): void {
    if (!name || /\p{Cc}/u.test(name) || name.startsWith('_quern_')) throw new Error('Enter a name.');
    if ((this.find(name)?.id ?? id) !== id)
      throw new Error(`There is already a table or result called ${quoted(name)}.`);
  }

  rename(table: Table, wanted: string): void {
    const name = wanted.trim().normalize('NFC');
    this.checkName(name, table.id);
    this.update(table, { name });
  }

  remove(id: string): void {
    const table = this.get(id);
    if (!table) return;
    this.state.setState({ tables: this.all.filter((other) => other !== table) });
    this.store.write(['tables', id], ...this.leftBehind(table));
  }

  /** Holds on to these tables as they are, with their rows and files, and returns the way to put them back. */
  async remember(tables: Table[]): Promise<() => void> {
    await this.saved(({ id }) => tables.some((table) => table.id === id));
    const kept = tables.flatMap(({ id }) => this.get(id) ?? []);
    const keys = kept.flatMap((table): Change[] => [
      ...rowIdsOf(table).map((id): Change => ['chunks', id]),
      ['values', table.dataId],
      ...sourcesOf(table).map(({ fileId }): Change => ['files', fileId]),
    ]);
    const records = await Promise.all(
      keys.map(async ([collection, key]): Promise<Change> => [collection, key, await this.store.get(collection, key)]),
    );
    return () => {
      const successors = this.all.filter(({ id }) => kept.some((table) => table.id === id));
      const others = this.all.filter((table) => !successors.includes(table));
      const back = kept.map((table) => ({
        ...table,
        name:
          this.get(table.id)?.name ??
          freeName(
            table.name,
            others.map(({ name }) => name),
          ),
      }));
      back.forEach((table) => this.onAdding?.(table));
      this.state.setState({ tables: [...others, ...back].sort(byId) });
      this.store.write(
        ...successors.flatMap((table) => this.leftBehind(table)),
        ...records,
        ...back.map((table): Change => ['tables', table.id, table]),
      );
    };
  }

  async scoresOf(topic: string): Promise<TopicScores> {
    if (!this.scores.has(topic))
      this.scores.set(topic, new Map(await this.store.get<[string, [number, string]][]>('scores', `topic/${topic}`)));
    return this.scores.get(topic)!;
  }

  setScores(topic: string, scores: TopicScores): void {
    this.scores.set(topic, new Map(scores));
    this.store.write(['scores', `topic/${topic}`, scores.size ? [...scores] : undefined]);
  }

  /** Resolves when the tables have been handed to the store; by default all of them. */
  async saved(which: (table: Table) => boolean = () => true): Promise<void> {
    await Promise.all(this.all.filter(which).map(async (table) => this.unsaved.get(table.dataId)?.done));
  }

  /** Stopping a task may mean ending the engine, so this resolves once nothing exists only there, and any others are saved too. */
  safeToStop(others: (table: Table) => boolean = () => false): Promise<void> {
    return this.saved((table) => this.isFragile(table) || others(table));
  }

  /** Whether a table exists only in the engine, with no way to make it again. */
  private isFragile(table: Table): boolean {
    return this.unsaved.has(table.dataId) && !this.unsaved.get(table.dataId)!.rebuild;
  }

  /** Gives the tables whose places they took. */
  private put(tables: Table[], saves = 0): Table[] {
    tables.forEach((table) => this.onAdding?.(table));
    const replaced = this.all.filter((old) => tables.some((table) => table.id === old.id));
    const all = [...this.all.filter((table) => !replaced.includes(table)), ...tables].sort(byId);
    this.state.setState(({ saving }) => ({ tables: all, saving: saving + saves }));
    return replaced;
  }

  private current(table: Table): Table {
    const found = this.all.find((other) => other.dataId === table.dataId);
    if (!found) throw new Error(`${quoted(table.name)} has been removed or replaced.`);
    return found;
  }

  private leftBehind(gone: Table): Change[] {
    const kept = new Set(this.all.flatMap(rowIdsOf));
    const files = new Set(this.all.flatMap(sourcesOf).map(({ fileId }) => fileId));
    return [
      ...rowIdsOf(gone)
        .filter((id) => !kept.has(id))
        .map((id): Change => ['chunks', id]),
      ['values', gone.dataId],
      ...sourcesOf(gone)
        .filter(({ fileId }) => !files.has(fileId))
        .map(({ fileId }): Change => ['files', fileId]),
    ];
  }

  private async load(session: Session, table: Table, name: string, columns?: number[]): Promise<void> {
    const rebuild = this.unsaved.get(table.dataId)?.rebuild;
    const chunks = rebuild ? undefined : await this.store.get<Blob[]>('chunks', table.dataId);
    if (rebuild) await rebuild(session, { ...table, name });
    else await restore(session, { ...table, name }, chunks ?? [], columns && { columns, dataId: table.dataId });
    if (chunks && table.times) await moveToClock(session, name, table.times);
    if ((await session.count(`FROM ${quoteName(name)}`)) !== table.rowCount) {
      throw new Error(`The saved rows of ${quoted(table.name)} are missing or incomplete.`);
    }
  }

  private async save(tables: Table[], extra: Change[], replaced: Table[]): Promise<void> {
    const stillHere = (table: Table) => this.all.find((other) => other.dataId === table.dataId);
    const saved = new Map<Table, Blob[]>();
    for (const table of tables) {
      try {
        const chunks: Blob[] = [];
        for (let offset = 0; offset < table.rowCount; offset += chunkRows(table)) {
          chunks.push(
            await this.with(table, (session, named) => readChunk(session, named, offset), { background: true }),
          );
        }
        saved.set(table, chunks);
      } catch (error) {
        if (!stillHere(table)) continue;
        const earlier = replaced.filter((old) => old.id === table.id);
        this.state.setState({ tables: this.all.flatMap((other) => (other.id === table.id ? earlier : [other])) });
        this.onLost?.(`${quoted(table.name)} could not be kept, so please add or run it again. ${messageOf(error)}`);
      }
    }
    const changes = [...saved].flatMap(([table, chunks]): Change[] => {
      const current = stillHere(table);
      return current
        ? [
            ['tables', table.id, current],
            ['chunks', table.dataId, chunks],
          ]
        : [];
    });
    const freed = replaced.filter((old) => !stillHere(old)).flatMap((old) => this.leftBehind(old));
    this.store.write(...changes, ...(changes.length ? extra : []), ...freed);
    tables.forEach((table) => this.unsaved.delete(table.dataId));
    this.state.setState(({ saving }) => ({ saving: saving - 1 }));
  }
}
