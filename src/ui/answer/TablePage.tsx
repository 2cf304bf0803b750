import { lazy } from 'react';
import { useStore } from 'zustand';
import { lacksData, type Table } from '../../catalog/table';
import { Starters } from '../conversation/Questions';
import { Cells } from '../kit/Cells';
import { Deferred } from '../kit/Deferred';
import { useLoaded } from '../kit/hooks';
import { Tabs } from '../kit/Tabs';
import { useMeanings, useWorkspace } from '../kit/workspace-context';
import { ResultBody } from '../result/ResultBody';
import { TableNotices } from '../result/TableNotices';
import { layout, TABLE_TABS } from '../shell/layout';

const Overview = lazy(() => import('../reading/Overview'));

const FIRST_ROWS = 4;

function FirstRows({ table }: { table: Table }) {
  const { rows } = useWorkspace();
  const meanings = useMeanings(table);
  const { value = [] } = useLoaded(() => rows.page(table, 0, FIRST_ROWS), [table.dataId]);
  return (
    <div className="glimpse">
      <Cells label="First rows" columns={table.columns} meanings={meanings} rows={value} />
    </div>
  );
}

/** A table of the user's: what it holds and what to ask of it, or all of its rows. */
export function TablePage({ table }: { table: Table }) {
  const wanted = useStore(layout, (state) => state.tableTab);
  const hasOverview = !lacksData(table) && table.rowCount > 0;
  const tab = hasOverview ? wanted : 'Table';
  return (
    <div className="page stack" data-shows={table.name}>
      <div className="row">
        <h2 className="grow truncate">{table.name}</h2>
        {hasOverview && (
          <Tabs
            label="Views of the table"
            tabs={TABLE_TABS}
            current={tab}
            onChange={(tableTab) => layout.setState({ tableTab })}
          />
        )}
      </div>
      <div className="stack" role={hasOverview ? 'tabpanel' : undefined} aria-label={hasOverview ? tab : undefined}>
        {tab === 'Table' ? (
          <ResultBody table={table} />
        ) : (
          <>
            <TableNotices table={table} />
            <FirstRows table={table} />
            <Deferred fallback={null}>
              <Overview table={table} />
            </Deferred>
            <Starters tableIds={[table.id]} />
          </>
        )}
      </div>
    </div>
  );
}
