import { chunkOf } from '../../engine/chunks';
import { chunkRows } from '../../engine/snapshot';
import { counted, listed, quoted } from '../../text/wording';
import type { Cells } from '../grid/cells';
import { LIMITS } from '../limits';
import type { ImportReport, ReadTable } from '../read-types';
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

export const SAMPLE_ROWS = 100;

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
  const typed = planned.map((plan) => {
    const cells = cellsOf(plan.index);
    const column = typeColumn(cells, plan);
    reportStrays(plan.name, column, cells, lines, report);
    return column;
  });
  const columns = planned.map(({ name, type }) => ({ name, type }));
  const [rowCount, step] = [lines.length, chunkRows({ columns })];
  const chunks = Array.from({ length: Math.ceil(rowCount / step) }, (_, n) =>
    chunkOf(
      typed.map((column, i) => vectorOf(column, i, n * step, (n + 1) * step)),
      rowCount > step,
    ),
  );
  return {
    rowCount,
    sample: Array.from(lines.subarray(0, SAMPLE_ROWS), (_, row) => typed.map((column) => cellAt(column, row))),
    data: {
      kind: 'columns',
      columns,
      chunks,
      figures: typed.slice(0, LIMITS.profiled).map(figuresOf),
      awaitsCast: typed.some(awaitsCast),
    },
  };
}
