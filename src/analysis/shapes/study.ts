import type { Catalog } from '../../catalog/catalog';
import type { Meaning } from '../../catalog/meaning';
import type { Profile } from '../../catalog/profile';
import { keptRows, readRows } from '../../catalog/rows';
import type { DataTable } from '../../catalog/table';
import { chunkRows } from '../../engine/chunk-rows';
import { restore } from '../../engine/snapshot';
import { STUDIED_ROWS } from '../../formats/limits';
import { quoteName } from '../../sql/quote';
import { kindOf, type Cell, type Kind } from '../../sql/types';
import { newId } from '../../storage/ids';
import { bareWords } from '../meanings/infer-meaning';
import { meaningOf } from '../meanings/meanings';

export interface Studied {
  name: string;
  /** Its place in a row. */
  at: number;
  type: string;
  kind: Kind;
  /** Its name as plain words, which only breaks ties. */
  words: string;
  meaning: Meaning;
  profile: Profile;
}

/** A table whose shape is being looked for. Its rows are read only if some shape is likely enough to need them. */
export class Study {
  /** Those that have any value. */
  readonly columns: Studied[];
  private first?: Promise<Cell[][]>;

  constructor(
    readonly catalog: Catalog,
    readonly table: DataTable,
  ) {
    const plain = { ...table, shapes: undefined };
    this.columns = table.columns.flatMap((column, at) => {
      const profile = table.profiles?.[at];
      if (!profile?.distinct) return [];
      const meaning = meaningOf(catalog.all, plain, column);
      return { ...column, at, kind: kindOf(column.type), words: bareWords(column.name).join(' '), meaning, profile };
    });
  }

  named(name: string | undefined): Studied | undefined {
    return this.columns.find((column) => column.name === name);
  }

  get measures(): Studied[] {
    return this.columns.filter(({ meaning }) => meaning.role === 'measure');
  }

  isUnique({ profile }: Studied): boolean {
    return profile.distinct === this.table.rowCount;
  }

  firstRows(): Promise<Cell[][]> {
    return (this.first ??= this.read());
  }

  /** Asks something of all its rows. */
  ask<Row extends unknown[]>(sql: (from: string) => string): Promise<Row[]> {
    return this.catalog.with(this.table, (session, { name }) => session.rows<Row>(sql(quoteName(name))), {
      background: true,
    });
  }

  /** Of a large table, only the start is loaded. */
  private async read(): Promise<Cell[][]> {
    const { catalog, table } = this;
    const kept = keptRows(catalog, table, 0, STUDIED_ROWS);
    if (kept) return kept;
    const chunks =
      table.rowCount > chunkRows(table) ? await catalog.store.get<Blob[]>('chunks', table.dataId) : undefined;
    if (!chunks) return readRows(catalog, table, 0, STUDIED_ROWS, undefined, { background: true });
    return catalog.use(
      [],
      async (session, loaded) => {
        const name = loaded.reserve(newId());
        // A chunk of added rows may be short.
        for (let count = 1; ; count *= 4) {
          await restore(session, { name, columns: table.columns }, chunks.slice(0, count));
          const rows = await session.cells(`FROM ${name} LIMIT ${STUDIED_ROWS}`, table.columns);
          if (rows.length === STUDIED_ROWS || count >= chunks.length) return rows;
        }
      },
      { background: true },
    );
  }
}

export const shareOf = <T>(items: T[], test: (item: T, i: number) => unknown) =>
  items.filter(test).length / (items.length || 1);

export const sumOf = (numbers: number[]) => numbers.reduce((sum, one) => sum + one, 0);

export const medianOf = (numbers: number[]) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? NaN;

/** Whether two sums of money are the same, but for rounding. */
export const isAbout = (a: number, b: number) => Math.abs(a - b) < 0.0151;

export const numberIn = (row: Cell[], { at }: Studied) => Number(row[at] ?? 0);

/** The item with the highest score, the first of any that tie. */
export const bestOf = <T>(items: T[], score: (item: T) => number): T | undefined =>
  items.toSorted((a, b) => score(b) - score(a))[0];

export const CUSTOMER =
  /customer|client|buyer|payer|member|guest|account name|billing name|bill to|sold to|company|debtor|supplier|vendor/;
