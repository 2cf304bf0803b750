import { useCallback, useState, type CSSProperties } from 'react';
import { lacksData, type Table } from '../../catalog/table';
import { orderOf, whereOf, WHOLE, type SortAndFilter } from '../../sql/sort-and-filter';
import { numberText } from '../../text/locale';
import { counted } from '../../text/wording';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { usePainted } from '../kit/hooks';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { Grid } from '../shell/preloaded';
import { ColumnSummary } from './ColumnSummary';
import { EarlyRows } from './EarlyRows';

/** Up to this many rows can be taken in at a glance, and need no count or sum. */
const FEW_ROWS = 10;

/** The grid, and the SQL for whatever the user does to it. */
export function TableView({ table, secret }: { table: Table; secret: boolean }) {
  const { editor } = useWorkspace();
  const launch = useLaunch();
  const [{ grid, count }, setGrid] = useState({ grid: WHOLE, count: table.rowCount });
  const onChange = useCallback((next: SortAndFilter, rows: number) => setGrid({ grid: next, count: rows }), []);
  const [chosen, setChosen] = useState<number>();
  const clauses = `${whereOf(grid)} ${orderOf(grid)}`.trim();
  const settled = usePainted();
  const [isDrawn, setDrawn] = useState(false);
  const hasSummary = !lacksData(table) && (table.rowCount > FEW_ROWS || chosen !== undefined);
  return (
    <div className="table-view">
      <div className="grid-room" style={{ '--rows': Math.min(100, Math.max(1, table.rowCount)) } as CSSProperties}>
        <Deferred fallback={null}>
          {settled && <Grid table={table} onChange={onChange} onColumn={setChosen} onDrawn={() => setDrawn(true)} />}
          {!isDrawn && <EarlyRows table={table} />}
        </Deferred>
      </div>
      {clauses && (
        <div className="strip view row small">
          <code className="grow truncate" title={clauses}>
            {clauses}
          </code>
          {grid.filters.length > 0 && (
            <span className="muted">
              {numberText(count)} of {counted(table.rowCount, 'row')}
            </span>
          )}
          {!secret && <Button onClick={() => launch(editor.runWith(table, grid))}>Add to query</Button>}
        </div>
      )}
      {settled && hasSummary && <ColumnSummary table={table} grid={grid} chosen={chosen} onChoose={setChosen} />}
    </div>
  );
}
