import { BadgeCheck, Download, Table2 } from 'lucide-react';
import { lazy, useCallback, useEffect, useState } from 'react';
import { useStore } from 'zustand';
import { isResult, type Table } from '../../catalog/table';
import type { View } from '../../sql/view';

import { checked, editor } from '../../workspace/editor';
import { downloadCsv } from '../../workspace/exports';
import { imports } from '../../workspace/files';
import { launch } from '../../workspace/status';
import { sizeOf, VerifiedBadge } from '../conversation/ResultLink';
import { Button } from '../kit/Button';
import { Cells } from '../kit/Cells';
import { Deferred } from '../kit/Deferred';
import { useTable } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { promote } from '../knowledge/dialogs';
import './result.css';

const Grid = lazy(() => import('./Grid'));

function Shown({ table }: { table: Table }) {
  const [rowCount, setRowCount] = useState(table.rowCount);
  const onView = useCallback((_: View, count: number) => setRowCount(count), []);
  // A page that closed too soon may have left a result unchecked.
  useEffect(
    () =>
      void (isResult(table) && !table.warnings && table.createdAt < performance.timeOrigin && launch(checked(table))),
    [table],
  );
  return (
    <>
      <div className="bar">
        <h2 className="result-name truncate">{table.name}</h2>
        <span className="grow truncate small muted">
          {rowCount === table.rowCount ? '' : `${rowCount.toLocaleString('en-US')} of `}
          {sizeOf(table)}
        </span>
        <VerifiedBadge table={table} />
        {table.origin && !table.origin.verified && (
          <Button icon={BadgeCheck} label="Save as verified" onClick={() => promote(table)} />
        )}
        <Button look="quiet" icon={Download} onClick={() => launch(downloadCsv(table))}>
          Download CSV
        </Button>
      </div>
      <div className="warnings" role="status">
        {(table.declared ?? table.origin?.unrun) && (
          <Notice>
            {table.origin
              ? 'The SQL fits the schema. There is no data here, so copy it and run it in your database.'
              : 'Only the schema of this table is here.'}
          </Notice>
        )}
        {table.warnings?.map(({ text }) => (
          <Notice key={text} tone="warning">
            {text}
          </Notice>
        ))}
      </div>
      <Deferred>
        <Grid table={table} onView={onView} />
      </Deferred>
    </>
  );
}

export function ResultPane() {
  const error = useStore(editor, (state) => state.error);
  const table = useTable(useStore(editor, (state) => state.shownId));
  const reading = useStore(imports, (state) => state.jobs.find((job) => job.glimpse));
  let content = (
    <div className="empty">
      <Table2 aria-hidden />
      <p>Rows appear here when you ask a question, run SQL or choose a table.</p>
    </div>
  );
  if (reading?.glimpse) {
    const { names, rows } = reading.glimpse;
    content = (
      <div className="glimpse stack">
        <p className="small muted">The first rows of {reading.request.name}. The rest is being read.</p>
        <Cells label="First rows" columns={names.map((name) => ({ name, type: 'VARCHAR' }))} rows={rows.slice(0, 20)} />
      </div>
    );
  } else if (error) {
    // The earlier rows would pass for this query's.
    content = (
      <div className="query-error scroll">
        <Notice tone={error === 'Stopped.' ? 'plain' : 'problem'}>
          <pre>{error}</pre>
        </Notice>
      </div>
    );
  } else if (table) content = <Shown key={table.dataId} table={table} />;
  return (
    <section className="pane" aria-label="Result">
      {content}
    </section>
  );
}
