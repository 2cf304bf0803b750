import type { Catalog } from '../catalog/catalog';
import { readRows } from '../catalog/rows';
import type { Table } from '../catalog/table';
import type { Cell } from '../sql/types';
import { clipped, messageOf } from '../sql/words';

const SAMPLE_ROWS = 3;
const SAMPLE_CELL = 120;
const WHOLE_RESULT = { rows: 20, bytes: 4000 };

/** JSON that cannot close the tags around it, so that users' text stays text. */
export const asData = (value: unknown) => JSON.stringify(value).replace(/<(?=\/?\s*[a-z])/gi, '\\u003c');

/** Everything that a model learns about the rows passes through here. */
export class Disclosure {
  constructor(
    private readonly catalog: Catalog,
    private readonly signal?: AbortSignal,
  ) {}

  async sample(table: Table): Promise<Cell[][]> {
    const rows = await readRows(this.catalog, table, 0, SAMPLE_ROWS, undefined, { signal: this.signal });
    return rows.map((row) => row.map((cell) => cell && clipped(cell, SAMPLE_CELL)));
  }

  /** A result's name, columns and row count, with all the rows of a small one and a marked sample of any other. */
  async result(table: Table) {
    const head = { name: table.name, columns: table.columns, row_count: table.rowCount };
    if (table.rowCount <= WHOLE_RESULT.rows) {
      const rows = await readRows(this.catalog, table, 0, WHOLE_RESULT.rows, undefined, { signal: this.signal });
      if (new Blob([asData(rows)]).size <= WHOLE_RESULT.bytes) return { ...head, rows, complete: true };
    }
    const rows = await this.sample(table);
    return {
      ...head,
      rows,
      complete: false,
      note: `Only a sample: the first ${rows.length} of ${table.rowCount} rows, with long text shortened.`,
    };
  }

  error(error: unknown): string {
    return clipped(messageOf(error), 1500);
  }
}
