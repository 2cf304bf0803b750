import { BadgeCheck, Table2 } from 'lucide-react';
import { useStore } from 'zustand';
import type { Table } from '../../catalog/table';
import { counted } from '../../sql/words';
import { editor } from '../../workspace/editor';
import { open } from '../data/actions';
import { useTable } from '../kit/hooks';

export const sizeOf = (table: Table) =>
  (table.declared ?? table.origin?.unrun) ? 'no data' : counted(table.rowCount, 'row');

export const VerifiedBadge = ({ table }: { table: Table }) =>
  table.origin?.verified && (
    <span className="badge accent" title={`The verified query “${table.origin.verified}” ran unchanged`}>
      <BadgeCheck aria-hidden /> Verified
    </span>
  );

export function ResultLink({ id }: { id: string }) {
  const result = useTable(id);
  const shown = useStore(editor, (state) => state.shownId === id);
  if (!result) return <p className="small muted">This result has been deleted.</p>;
  return (
    <button className={`result-link${shown ? ' shown' : ''}`} onClick={() => open(result)}>
      <span className="row">
        <Table2 aria-hidden />
        <strong className="truncate">{result.name}</strong>
        <span className="muted grow truncate">{sizeOf(result)}</span>
        <VerifiedBadge table={result} />
      </span>
    </button>
  );
}
