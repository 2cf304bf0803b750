import { chartColumns } from '../../analysis/charts/column-parts';
import { doubtsOf } from '../../catalog/doubts';
import type { Table } from '../../catalog/table';
import { whereOf, type SortAndFilter } from '../../sql/sort-and-filter';
import { numberText } from '../../text/locale';
import { spokenNumber } from '../../text/units';
import { counted } from '../../text/wording';
import { useLoaded } from '../kit/hooks';
import { useTables, useWorkspace } from '../kit/workspace-context';

/** A large table's column takes a while to load, so one that nobody chose lets a question go first. */
const LARGE = { rows: 200_000, waitMs: 2000 };

/** The sum, average and count of one column, over the rows that the grid's filter lets through. */
export function ColumnSummary({
  table,
  grid,
  chosen,
  onChoose,
}: {
  table: Table;
  grid: SortAndFilter;
  chosen?: number;
  onChoose(index: number): void;
}) {
  const { rows } = useWorkspace();
  const columns = chartColumns(useTables(), table);
  const index =
    chosen ??
    [
      columns.findLastIndex(({ part, addsUp }) => part === 'measure' && addsUp),
      columns.findLastIndex(({ part }) => part === 'measure'),
      0,
    ].find((at) => at >= 0)!;
  const column = columns[index]!;
  const key = `${index} ${whereOf(grid)}`;
  const { value } = useLoaded(
    async (signal) => {
      if (chosen === undefined && table.rowCount > LARGE.rows)
        await new Promise((resume) => setTimeout(resume, LARGE.waitMs));
      return { key, ...(await rows.summary(table, column, grid, signal)) };
    },
    [table.dataId, key],
  );
  const figure = (name: string, text: string) => (
    <span>
      <span className="muted">{name}</span> {text}
    </span>
  );
  const isAmount = column.part === 'measure';
  if (table.rowCount < 2) return null;
  return (
    <div className="strip view column-summary row small" role="group" aria-label="Column summary">
      <span className="muted">{counted(table.rowCount, 'row')}</span>
      <select aria-label="Column to sum up" value={index} onChange={(event) => onChoose(Number(event.target.value))}>
        {columns.map(({ name }, i) => (
          <option key={name} value={i}>
            {name}
          </option>
        ))}
      </select>
      {value?.key === key && (
        <>
          {isAmount && value.sum && figure('Sum', spokenNumber(value.sum, column.unit))}
          {isAmount && value.sum && !column.addsUp && <span className="muted">(may mean nothing)</span>}
          {isAmount && value.average && figure('Average', spokenNumber(value.average, column.unit))}
          {figure('Count', numberText(value.count))}
          {doubtsOf(table).length > 0 && <span className="broken">Some rows may be totals of others.</span>}
        </>
      )}
    </div>
  );
}
