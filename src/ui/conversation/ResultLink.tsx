import { BadgeCheck, Table2 } from 'lucide-react';
import { lazy } from 'react';
import { useStore } from 'zustand';
import { chartProblem, suggestChart } from '../../analysis/charts/choose-chart';
import { isResult, lacksData, type Table } from '../../catalog/table';
import { counted } from '../../text/wording';
import { openTable } from '../data/actions';
import { Deferred } from '../kit/Deferred';
import { useTable, useWorkspace } from '../kit/workspace-context';

export const sizeOf = (table: Table) => (lacksData(table) ? 'no data' : counted(table.rowCount, 'row'));

export const VerifiedBadge = ({ table }: { table: Table }) =>
  isResult(table) &&
  table.origin.verified && (
    <span className="badge accent" title={`The verified query “${table.origin.verified}” ran unchanged`}>
      <BadgeCheck aria-hidden /> Verified
    </span>
  );

const Picture = lazy(() => import('../chart/Picture'));

/** A larger result is drawn only if someone chose its chart, since drawing it means loading it. */
const DRAWN_UP_TO = 2000;

export function ResultLink({ id, pictured }: { id: string; pictured?: boolean }) {
  const workspace = useWorkspace();
  const result = useTable(id);
  const shown = useStore(workspace.editor.state, (state) => state.shownId === id);
  if (!result) return <p className="small muted">This result is no longer here.</p>;
  const chart = pictured && (result.chart ?? (result.rowCount <= DRAWN_UP_TO && suggestChart(result)));
  return (
    <button
      type="button"
      className={`result-link${shown ? ' shown' : ''}`}
      onClick={() => openTable(workspace, result)}
    >
      <span className="row">
        <Table2 aria-hidden />
        <strong className="truncate">{result.name}</strong>
        <span className="muted grow truncate">{sizeOf(result)}</span>
        <VerifiedBadge table={result} />
      </span>
      {chart && !chartProblem(chart, result) && (
        <Deferred fallback={null}>
          <Picture small table={result} chart={chart} />
        </Deferred>
      )}
    </button>
  );
}
