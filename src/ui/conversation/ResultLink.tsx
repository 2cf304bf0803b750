import { BadgeCheck, Table2 } from 'lucide-react';
import { useStore } from 'zustand';
import { titleOf } from '../../analysis/charts/choose-chart';
import { changedSources } from '../../catalog/ancestry';
import { isResult, lacksData, type Table } from '../../catalog/table';
import { counted, listed } from '../../text/wording';
import { openTable } from '../data/actions';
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

/** A result that is spoken of elsewhere, as a way to open it. */
export function ResultLink({ id }: { id: string }) {
  const workspace = useWorkspace();
  const result = useTable(id);
  const all = useTables();
  if (!result) return <p className="small muted">This result is no longer here.</p>;
  const title = titleOf(all, result);
  return (
    <button type="button" className="result-link row" onClick={() => openTable(workspace, result)}>
      <Table2 aria-hidden />
      <strong className="truncate" title={title}>
        {title}
      </strong>
      <span className="small muted">{sizeOf(result)}</span>
      <OutOfDateBadge table={result} />
      <VerifiedBadge table={result} />
    </button>
  );
}
