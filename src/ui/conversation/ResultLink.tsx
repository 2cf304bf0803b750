import { BadgeCheck, Table2 } from 'lucide-react';
import { lazy } from 'react';
import { useStore } from 'zustand';
import { chartOf, listsRecords, titleOf } from '../../analysis/charts/choose-chart';
import { changedSources } from '../../catalog/ancestry';
import { isResult, lacksData, type Table } from '../../catalog/table';
import { counted, listed } from '../../text/wording';
import { hides } from '../../workspace/learning/progress';
import { openTable } from '../data/actions';
import { Deferred } from '../kit/Deferred';
import { useTable, useTables, useWorkspace } from '../kit/workspace-context';

export const sizeOf = (table: Table) => (lacksData(table) ? 'no data' : counted(table.rowCount, 'row'));

export const VerifiedBadge = ({ table }: { table: Table }) =>
  isResult(table) &&
  table.origin.verified && (
    <span className="badge accent" title={`The verified query “${table.origin.verified}” ran unchanged`}>
      <BadgeCheck aria-hidden /> Verified
    </span>
  );

export function OutOfDateBadge({ table }: { table: Table }) {
  const changed = useStore(useWorkspace().tables.state, ({ tables }) =>
    isResult(table) ? listed(changedSources(tables, table)) : '',
  );
  return (
    changed && (
      <span className="badge warning" title={`${changed} changed since`}>
        Out of date
      </span>
    )
  );
}

const Picture = lazy(() => import('../chart/Picture'));

/** A larger result is drawn only if someone chose its chart, since drawing it means loading it. */
const DRAWN_UP_TO = 2000;

export function ResultLink({ id, pictured }: { id: string; pictured?: boolean }) {
  const workspace = useWorkspace();
  const result = useTable(id);
  const all = useTables();
  const hidden = useStore(workspace.progress.state, (state) => hides(state, id));
  const shown = useStore(workspace.editor.state, (state) => state.shownId === id);
  if (!result) return <p className="small muted">This result is no longer here.</p>;
  const chart =
    pictured && !listsRecords(result) && (result.chart ?? result.rowCount <= DRAWN_UP_TO) && chartOf(all, result);
  const title = hidden ? result.name : titleOf(all, result);
  return (
    <div className={`result-link${shown ? ' shown' : ''}`}>
      <button type="button" className="row" onClick={() => openTable(workspace, result)}>
        <Table2 aria-hidden />
        <strong className="truncate" title={title}>
          {title}
        </strong>
        <span className="muted grow">
          {title !== result.name && `${result.name} · `}
          {sizeOf(result)}
        </span>
        <OutOfDateBadge table={result} />
        <VerifiedBadge table={result} />
      </button>
      {chart && (
        <Deferred fallback={null}>
          <Picture place="card" table={result} chart={chart} />
        </Deferred>
      )}
    </div>
  );
}
