import type { AsyncDuckDB } from '@duckdb/duckdb-wasm';
import { tableFromIPC, Vector } from 'apache-arrow';
import { bracketed, quoteName } from '../sql/quote';
import { asText } from '../sql/sort-and-filter';
import type { Cell, Column } from '../sql/types';
import { crashed, engineError, EngineFailure, GaveWay, throwIfStopped } from './errors';
import { STATISTICS_SQL, usesStatistics } from './statistics';

/** A started DuckDB. Browsers and tests start it differently. */
export interface Instance {
  db: AsyncDuckDB;
  onCrash(listener: (detail: string) => void): void;
}

/** Loads columns as statements come to need them. */
export interface Supplier {
  /** With `everything`, the statement cannot be tried twice, so no column that it might read may be missing. */
  before(sql: string, everything: boolean): Promise<void>;
  /** True if the error was for a missing column, which is now there. */
  after(error: unknown): Promise<boolean>;
}

const plain = (value: unknown): unknown =>
  typeof value === 'bigint' ? Number(value) : value instanceof Vector ? [...value].map(plain) : value;

/** One life of the DuckDB worker. When it ends, every call in flight rejects. */
export class Session {
  /** Set by the engine to the signal of the task that holds the session. */
  signal?: AbortSignal;
  ended?: Error;
  onFailure?: (error: EngineFailure) => void;
  /** Whether the task in hand may be interrupted, and whether a more urgent one is waiting. */
  givesWay = false;
  isWanted = () => false;
  /** Set for a task whose tables load a column at a time. */
  supplier?: Supplier;
  private readonly inFlight = new Set<(error: Error) => void>();

  constructor(
    private readonly instance: Instance,
    private connection: number,
  ) {
    instance.onCrash((cause) => this.end(crashed(cause)));
  }

  end(reason: Error): void {
    if (this.ended) return;
    this.ended = reason;
    void this.instance.db.terminate();
    this.inFlight.forEach((reject) => reject(reason));
    if (reason instanceof EngineFailure) this.onFailure?.(reason);
  }

  private call<T>(request: (db: AsyncDuckDB) => Promise<T>): Promise<T> {
    if (this.ended) return Promise.reject(this.ended);
    return new Promise((resolve, reject) => {
      this.inFlight.add(reject);
      request(this.instance.db)
        .then(resolve, (thrown) => {
          const error = engineError(thrown);
          if (error instanceof EngineFailure) this.end(error);
          reject(error);
        })
        .finally(() => this.inFlight.delete(reject));
    });
  }

  /** Runs a statement in slices, so that it can be stopped, and returns the parts of its Arrow stream. */
  async arrow(sql: string): Promise<Uint8Array<ArrayBuffer>[]> {
    await this.supplier?.before(sql, false);
    for (;;) {
      try {
        return await this.stream(sql);
      } catch (error) {
        if (!(await this.supplier?.after(error))) throw error;
      }
    }
  }

  giveWayIfWanted(): void {
    if (this.givesWay && this.isWanted()) throw new GaveWay();
  }

  private async stream(sql: string): Promise<Uint8Array<ArrayBuffer>[]> {
    throwIfStopped(this.signal);
    // They are defined on first use, so that starting the engine does not wait for them. A rollback may have taken them.
    if (usesStatistics(sql) && !(await this.hasStatistics())) await this.execute(STATISTICS_SQL);
    let header = await this.call((db) => db.startPendingQuery(this.connection, sql, false));
    while (!header) {
      if (this.signal?.aborted || (this.givesWay && this.isWanted())) {
        await this.call((db) => db.cancelPendingQuery(this.connection));
        throwIfStopped(this.signal);
        throw new GaveWay();
      }
      header = await this.call((db) => db.pollPendingQuery(this.connection));
    }
    const parts = [header];
    for (;;) {
      const part = await this.call((db) => db.fetchQueryResults(this.connection));
      if (part?.length === 0) return parts as Uint8Array<ArrayBuffer>[];
      if (part) parts.push(part);
    }
  }

  private hasStatistics(): Promise<boolean> {
    return this.execute('SELECT _quern_gamma(1, 0, true)').then(
      () => true,
      () => false,
    );
  }

  /** Runs short statements of our own in one round trip. They finish even after Stop, so they can tidy up. */
  async execute(sql: string): Promise<void> {
    await this.supplier?.before(sql, true);
    await this.call((db) => db.runQuery(this.connection, sql));
  }

  /** Rows of text, doubles, counts and lists of those. Anything that users see goes through `cells`. */
  async rows<Row extends unknown[] = Cell[]>(sql: string): Promise<Row[]> {
    const parts = await this.arrow(sql);
    const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
    parts.reduce((offset, part) => (bytes.set(part, offset), offset + part.length), 0);
    const table = tableFromIPC(bytes);
    const columns = table.schema.fields.map((_, i) => [...table.getChildAt(i)!]);
    return Array.from({ length: table.numRows }, (_, row) => columns.map((column) => plain(column[row])) as Row);
  }

  /** A query's rows as exact text. */
  cells(sql: string, columns: Column[]): Promise<Cell[][]> {
    return this.rows(`SELECT ${asText(columns)} FROM ${bracketed(sql)}`);
  }

  async count(sql: string): Promise<number> {
    return (await this.rows<[number]>(`SELECT count(*) FROM ${bracketed(sql)}`))[0]![0];
  }

  /** Binds a query without running it. */
  async describe(sql: string): Promise<Column[]> {
    const rows = await this.rows<[string, string]>(`DESCRIBE SELECT * FROM ${bracketed(sql)}`);
    return rows.map(([name, type]) => ({ name, type }));
  }

  async measure(table: string): Promise<{ columns: Column[]; rowCount: number }> {
    const sql = `FROM ${quoteName(table)}`;
    return { columns: await this.describe(sql), rowCount: await this.count(sql) };
  }

  /** DuckDB's own tokens. Offsets are in UTF-8 bytes. */
  tokenize(sql: string) {
    return this.call((db) => db.tokenize(sql));
  }

  async insertArrow(table: string, stream: Uint8Array, create: boolean): Promise<void> {
    throwIfStopped(this.signal);
    try {
      await this.call((db) => db.insertArrowFromIPCStream(this.connection, stream, { name: table, create }));
    } catch (error) {
      // A failed insert breaks every later one on its connection.
      await this.call((db) => db.disconnect(this.connection));
      this.connection = await this.call((db) => db.connectInternal());
      throw error;
    }
  }
}
