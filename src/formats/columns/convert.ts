import { chunkRows } from '../../engine/chunk-rows';
import { ChunkWriter } from '../../engine/chunks';
import type { Cell } from '../../sql/types';
import { counted, listed, quoted } from '../../text/wording';
import type { Cells } from '../grid/cells';
import { LIMITS, STUDIED_ROWS } from '../limits';
import type { ColumnData, ImportReport, ReadTable } from '../read-types';
import type { ColumnPlan } from '../values/planning';
import { textOf } from '../values/value';
import { vectorOf } from './arrow-columns';
import { figuresOf } from './column-figures';
import { awaitsCast, cellAt, typeColumn, type TypedColumn } from './typed-column';

export interface PlannedColumn extends ColumnPlan {
  name: string;
  /** Its place in the file's rows. */
  index: number;
}

/** The first rows that come back as text: enough to find a table's shapes in without the engine, unless it is wide. */
const sampleRows = (columns: number) => (columns <= 30 ? STUDIED_ROWS : 100);

function reportStrays(
  name: string,
  { type, strays }: TypedColumn,
  cells: Cells,
  lines: Uint32Array,
  report: ImportReport,
): void {
  if (!strays.length) return;
  const found = strays
    .slice(0, LIMITS.listed)
    .map((row) => ({ line: lines[row]!, column: name, text: textOf(cells.at(row)) }));
  report.strays = [...report.strays, ...found].sort((a, b) => a.line - b.line).slice(0, LIMITS.listed);
  const examples = found.slice(0, 5).map(({ text, line }) => `${quoted(text)} (line ${line})`);
  const reason =
    type === 'VARCHAR'
      ? 'came from a formula that failed'
      : `could not be read as a ${/^(DATE|TIME)/.test(type) ? 'date' : type === 'INTERVAL' ? 'duration' : 'number'}`;
  report.notices.push({
    text: `${counted(strays.length, 'value')} in ${quoted(name)} ${reason} and ${strays.length === 1 ? 'is' : 'are'} left empty: ${listed(examples)}${strays.length > 5 ? ', among others' : ''}.`,
    look: true,
  });
}

/** Makes a table's stored chunks and its figures from its cells, and reports every value that did not fit. */
export function convert(
  planned: PlannedColumn[],
  cellsOf: (index: number) => Cells,
  lines: Uint32Array,
  report: ImportReport,
): Pick<ReadTable, 'data' | 'rowCount' | 'sample'> {
  const columns = planned.map(({ name, type }) => ({ name, type }));
  const [rowCount, step] = [lines.length, chunkRows({ columns })];
  const writers = Array.from({ length: Math.ceil(rowCount / step) }, () => new ChunkWriter(rowCount > step));
  const sample = Array.from(lines.subarray(0, sampleRows(columns.length)), (): Cell[] => []);
  const data: ColumnData = { kind: 'columns', columns, chunks: [], figures: [], awaitsCast: false };
  // One column at a time, so that each works in the memory of the one before.
  const room = new Float64Array(rowCount);
  for (const [i, plan] of planned.entries()) {
    const cells = cellsOf(plan.index);
    const column = typeColumn(cells, plan, room);
    reportStrays(plan.name, column, cells, lines, report);
    writers.forEach((writer, n) => writer.add(vectorOf(column, i, n * step, (n + 1) * step)));
    sample.forEach((row, place) => row.push(cellAt(column, place)));
    data.awaitsCast ||= awaitsCast(column);
    if (i < LIMITS.profiled) data.figures.push(figuresOf(column));
  }
  return { rowCount, sample, data: { ...data, chunks: writers.map((writer) => writer.finish()) } };
}
