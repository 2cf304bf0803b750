import { ChevronDown, ChevronRight, Ellipsis, KeyRound, TriangleAlert } from 'lucide-react';
import { memo, useState } from 'react';
import { useStore } from 'zustand';
import type { Table } from '../../catalog/table';
import type { Column } from '../../sql/types';
import { counted } from '../../sql/words';
import { editor } from '../../workspace/editor';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { open, tableActions } from './actions';

const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumFractionDigits: 1 });

function ColumnItem({ table, column }: { table: Table; column: Column }) {
  return (
    <li className="column row">
      <span className="truncate" title={column.name}>
        {column.name}
      </span>
      {table.primaryKey?.includes(column.name) && <KeyRound role="img" aria-label="Primary key" />}
      <span className="type truncate" title={column.type}>
        {column.type.toLowerCase()}
      </span>
    </li>
  );
}

export const TableItem = memo(function TableItem({ table, startOpen = false }: { table: Table; startOpen?: boolean }) {
  const [chosen, setExpanded] = useState<boolean>();
  const expanded = chosen ?? (startOpen && table.columns.length <= 40);
  const shown = useStore(editor, (state) => state.shownId === table.id);
  return (
    <li>
      <div className={`item${shown ? ' shown' : ''}`}>
        <Button
          icon={expanded ? ChevronDown : ChevronRight}
          label={`Columns of ${table.name}`}
          aria-expanded={expanded}
          onClick={() => setExpanded(!expanded)}
        />
        <button className="item-name" onClick={() => open(table)} aria-current={shown}>
          <span className="row">
            <span className="grow truncate">{table.name}</span>
            {table.source?.report.notices.some((notice) => notice.look) && (
              <TriangleAlert className="needs-look" role="img" aria-label="Its import report needs a look" />
            )}
            <span className="small muted" title={counted(table.rowCount, 'row')}>
              {table.rowCount < 100_000 ? table.rowCount.toLocaleString('en-US') : compact.format(table.rowCount)}
            </span>
          </span>
          {table.origin && (
            <span className="small muted truncate">
              {table.origin.editedFrom && 'Edited: '}
              {table.origin.question ?? table.origin.sql}
            </span>
          )}
        </button>
        <Menu items={tableActions(table)}>
          <Button icon={Ellipsis} label={`Actions for ${table.name}`} className="more" />
        </Menu>
      </div>
      {expanded && (
        <ul className="list columns">
          {table.columns.map((column) => (
            <ColumnItem key={column.name} table={table} column={column} />
          ))}
        </ul>
      )}
    </li>
  );
});
