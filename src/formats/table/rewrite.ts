import type { Cell } from '../../sql/types';
import { counted, listed, quoted } from '../../text/wording';
import { LIMITS } from '../limits';
import type { CsvData, ImportReport } from '../read-types';
import type { ColumnPlan } from '../values/planning';
import { textOf } from '../values/value';
import type { Row, RowBatches } from './rows';

export interface PlannedColumn extends ColumnPlan {
  name: string;
  /** Its place in the file's rows. */
  index: number;
}

export interface Rewritten {
  data: CsvData;
  rowCount: number;
  sample: Cell[][];
}

export const NULL_FIELD = '\\N';
export const SAMPLE_ROWS = 50;

/** Writes the rows that `shape` keeps as strict CSV in DuckDB's own spellings, and reports every value that did not fit. */
export async function rewrite(
  rows: RowBatches,
  shape: (row: Row) => Row | undefined,
  columns: PlannedColumn[],
  report: ImportReport,
): Promise<Rewritten> {
  const parts: Blob[] = [];
  const sample: Cell[][] = [];
  const strays = columns.map(() => ({ count: 0, examples: [] as string[] }));
  const needsQuotes = columns.map(({ type }) => /^(VARCHAR|BLOB|STRUCT)|\]$/.test(type));
  let [rowCount, longestLine] = [0, 0];

  const convert = (row: Row, column: PlannedColumn, i: number): Cell => {
    const cell = column.convert(row.cells[column.index]);
    if (cell !== undefined) return cell;
    const text = textOf(row.cells[column.index]);
    if (strays[i]!.count++ < 5) strays[i]!.examples.push(`${quoted(text)} (line ${row.line})`);
    if (report.strays.length < LIMITS.listed) report.strays.push({ line: row.line, column: column.name, text });
    return null;
  };

  for await (const batch of rows()) {
    let text = '';
    for (const given of batch) {
      const row = shape(given);
      if (!row) continue;
      const cells = columns.map((column, i) => convert(row, column, i));
      if (rowCount++ < SAMPLE_ROWS) sample.push(cells);
      const line = cells
        .map((cell, i) =>
          cell === null
            ? NULL_FIELD
            : needsQuotes[i]
              ? `"${cell.includes('"') ? cell.replaceAll('"', '""') : cell}"`
              : cell,
        )
        .join(',');
      longestLine = Math.max(longestLine, line.length * 3);
      text += `${line}\n`;
    }
    parts.push(new Blob([text]));
  }

  strays.forEach(({ count, examples }, i) => {
    if (!count) return;
    const { name, type } = columns[i]!;
    const more = count > examples.length ? ', among others' : '';
    const reason =
      type === 'VARCHAR'
        ? 'came from a formula that failed'
        : `could not be read as a ${/^(DATE|TIME)/.test(type) ? 'date' : type === 'INTERVAL' ? 'duration' : 'number'}`;
    const what = `${counted(count, 'value')} in ${quoted(name)} ${reason}`;
    report.notices.push({
      text: `${what} and ${count === 1 ? 'is' : 'are'} left empty: ${listed(examples)}${more}.`,
      look: true,
    });
  });

  return {
    rowCount,
    sample,
    data: {
      kind: 'csv',
      file: new Blob(parts),
      columns: columns.map(({ name, type }) => ({ name, type })),
      separator: ',',
      header: false,
      rewritten: true,
      longestLine,
    },
  };
}
