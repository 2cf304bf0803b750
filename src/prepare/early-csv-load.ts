import type { Session } from '../engine/session';
import { loadCsv } from '../formats/load';
import type { CsvData } from '../formats/read-types';
import { newId } from '../storage/ids';
import type { Catalog } from '../catalog/catalog';

/**
 * Has DuckDB load a CSV file with the types of its first rows while the scan is still checking the rest. The rows
 * are used only if the scan bears those types out.
 */
export class EarlyCsvLoad {
  private readonly name = `_quern_early_${newId()}`;
  private loading?: Promise<unknown>;
  /** The session that has the rows. */
  private holder?: Session;
  private over = false;

  constructor(
    private readonly catalog: Catalog,
    private readonly signal?: AbortSignal,
  ) {}

  readonly begin = (data: CsvData): void => {
    if (this.over || this.loading) return;
    const load = async (session: Session) => {
      try {
        await loadCsv(session, this.name, data);
        this.holder = session;
      } finally {
        if (!this.holder && !session.ended) await session.execute(`DROP TABLE IF EXISTS ${this.name}`);
      }
    };
    // A failure only means that the forecast was wrong. The load that follows reports any real fault.
    this.loading = this.catalog.use([], load, { signal: this.signal }).catch(() => {});
  };

  /** Hands the rows over under a new name or, with none, drops them. True if they were handed over. */
  async finish(session: Session, name?: string): Promise<boolean> {
    const held = this.holder === session;
    Object.assign(this, { over: true, holder: undefined });
    if (held) await session.execute(name ? `ALTER TABLE ${this.name} RENAME TO ${name}` : `DROP TABLE ${this.name}`);
    return held && name !== undefined;
  }

  /** Frees whatever was not handed over. */
  abandon(): void {
    if (this.loading && !this.over) this.catalog.use([], (session) => this.finish(session)).catch(() => {});
    this.over = true;
  }
}
