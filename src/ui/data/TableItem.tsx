import { ChevronDown, ChevronRight, CircleAlert, Ellipsis, TriangleAlert } from 'lucide-react';
import { memo, useState } from 'react';
import { useStore } from 'zustand';
import { noticesToCheck } from '../../catalog/sources';
import { isImported, lacksData, type Table } from '../../catalog/table';
import { problemsOf, stalenessOf } from '../../catalog/tidying';
import { shortNumber } from '../../text/units';
import { counted } from '../../text/wording';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { useWorkspace } from '../kit/workspace-context';
import { openTable, tableActions } from './actions';
import { ColumnList } from './ColumnItem';

export const TableItem = memo(function TableItem({ table, startOpen = false }: { table: Table; startOpen?: boolean }) {
  const workspace = useWorkspace();
  const [chosen, setExpanded] = useState<boolean>();
  const expanded = chosen ?? (startOpen && table.columns.length <= 40);
  const title = table.name;
  // Files of one kind differ at the end of their names, so that is what stays when there is no room.
  const cut = /_[^_]{1,6}$/.exec(title)?.index ?? title.length;
  const shown = useStore(workspace.editor.state, (state) => state.shownId === table.id);
  return (
    <li>
      <div className={`item${shown ? ' shown' : ''}`}>
        <Button
          icon={expanded ? ChevronDown : ChevronRight}
          label={`Columns of ${table.name}`}
          aria-expanded={expanded}
          onClick={() => setExpanded(!expanded)}
        />
        <button className="item-name" onClick={() => openTable(workspace, table)} aria-current={shown}>
          <span className="row">
            <span className="grow two-ends" title={title}>
              <span className="truncate">{title.slice(0, cut)}</span>
              {title.slice(cut)}
            </span>
            {problemsOf(table).length > 0 && (
              <CircleAlert
                className="needs-look"
                role="img"
                aria-label={stalenessOf(table).length ? 'Out of date' : 'A tidy step or its query no longer fits'}
              />
            )}
            {noticesToCheck(table).length > 0 && (
              <TriangleAlert
                className="needs-look"
                role="img"
                aria-label={
                  isImported(table) && table.combined ? 'Its sources need a look' : 'Its import report needs a look'
                }
              />
            )}
            <span className="small muted" title={counted(table.rowCount, 'row')}>
              {lacksData(table) ? 'no data' : shortNumber(table.rowCount)}
            </span>
          </span>
        </button>
        <Menu items={tableActions(workspace, table)}>
          <Button icon={Ellipsis} label={`Actions for ${table.name}`} className="more" />
        </Menu>
      </div>
      {expanded && <ColumnList table={table} />}
    </li>
  );
});
