import { loadScores } from '../engine/scores';
import type { Session } from '../engine/session';
import { createSql } from '../engine/snapshot';
import { quoteName } from '../sql/quote';
import type { TopicScores } from './catalog';
import type { Table } from './table';

/** Where rows are built before they are a table, so that a failure leaves nothing under a real name. */
const workingName = (dataId: string) => `_quern_${dataId}`;

/** What one engine session holds of the catalog. Renaming and removing change the catalog alone; this catches up. */
export class LoadedTables {
  /** The catalog as the engine last saw it. */
  synced: Table[] = [];
  private readonly held = new Map<string, { name: string; filled: boolean }>();

  private readonly scored = new Map<string, TopicScores>();

  constructor(private readonly session: Session) {}

  /** Reserves a working name. Unless the catalog then gains these rows, the next sync drops them. */
  reserve(dataId: string): string {
    this.held.set(dataId, { name: workingName(dataId), filled: true });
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
      this.held.set(table.dataId, { name: table.name, filled: table.rowCount === 0 });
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

  /** Loads a table's rows unless they are there. A load that is cut short is thrown away. */
  async fill(table: Table, load: () => Promise<void>): Promise<void> {
    const held = this.held.get(table.dataId)!;
    if (held.filled) return;
    try {
      await load();
      held.filled = true;
    } catch (error) {
      if (!this.session.ended) await this.session.execute(createSql(table));
      throw error;
    }
  }
}
