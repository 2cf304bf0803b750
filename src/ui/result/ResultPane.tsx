import { BadgeCheck, ChevronDown, Ellipsis, Table2 } from 'lucide-react';
import { lazy, useCallback, useDeferredValue, useEffect, useState } from 'react';
import { useStore } from 'zustand';
import { isResult, type Table } from '../../catalog/table';
import { withSortAndFilter } from '../../sql/add-sort-and-filter';
import { plainName } from '../../sql/quote';
import { orderOf, whereOf, WHOLE, type SortAndFilter } from '../../sql/sort-and-filter';
import { copyTable, downloadTable } from '../../workspace/data/exports';
import { imports } from '../../workspace/data/imports';
import { checked, editor, runEditor, setSql, showResult } from '../../workspace/editing/editor';
import { hides, learning } from '../../workspace/learning/progress';
import { launch } from '../../workspace/status';
import { sizeOf, VerifiedBadge } from '../conversation/ResultLink';
import { tableActions } from '../data/actions';
import { Button } from '../kit/Button';
import { Cells } from '../kit/Cells';
import { Deferred } from '../kit/Deferred';
import { useTable } from '../kit/hooks';
import { Menu } from '../kit/Menu';
import { Notice } from '../kit/Notice';
import { Tabs } from '../kit/Tabs';
import { promote } from '../knowledge/dialogs';
import { Verdict } from '../learn/ChallengeView';
import { Grid } from '../shell/preloaded';
import './result.css';

const ChartView = lazy(() => import('../chart/ChartView'));
const StepsView = lazy(() => import('../learn/StepsView'));

const TABS = ['Table', 'Chart', 'Steps'] as const;
type Tab = (typeof TABS)[number];

const FORMATS = { csv: 'CSV', xlsx: 'Excel', parquet: 'Parquet', json: 'JSON' } as const;

const exportItems = (table: Table) => [
  ...(Object.keys(FORMATS) as (keyof typeof FORMATS)[]).map((format) => ({
    label: FORMATS[format],
    run: () => launch(downloadTable(table, format)),
  })),
  'line' as const,
  { label: 'Copy as cells', run: () => launch(copyTable(table, 'cells')) },
  { label: 'Copy as Markdown', run: () => launch(copyTable(table, 'markdown')) },
];

/** The grid, and the SQL for whatever the user does to it. */
function TableView({ table, secret }: { table: Table; secret: boolean }) {
  const [{ view, count }, setView] = useState({ view: WHOLE, count: table.rowCount });
  const onView = useCallback((next: SortAndFilter, rows: number) => setView({ view: next, count: rows }), []);
  const clauses = `${whereOf(view)} ${orderOf(view)}`.trim();
  // The grid is built in a task of its own, after everything else that a new table changes.
  const settled = useDeferredValue(true, false);
  function addToQuery() {
    showResult(table.id);
    setSql(withSortAndFilter(table.origin?.sql ?? `SELECT *\nFROM ${plainName(table.name)}`, table.columns, view));
    launch(runEditor());
  }
  return (
    <>
      {settled && <Grid table={table} onView={onView} />}
      {clauses && (
        <div className="strip view row small">
          <code className="grow truncate" title={clauses}>
            {clauses}
          </code>
          {view.filters.length > 0 && (
            <span className="muted">
              {count.toLocaleString('en-US')} of {sizeOf(table)}
            </span>
          )}
          {!secret && <Button onClick={addToQuery}>Add to query</Button>}
        </div>
      )}
    </>
  );
}

function Shown({ table, wanted, onTab }: { table: Table; wanted: Tab; onTab(tab: Tab): void }) {
  const secret = useStore(learning, (state) => hides(state, table.id));
  const noData = Boolean(table.declared ?? table.origin?.unrun);
  const tabs = noData ? TABS.slice(0, 1) : table.origin && !secret ? TABS : TABS.slice(0, 2);
  const tab = tabs.includes(wanted) ? wanted : 'Table';
  // A page that closed too soon may have left a result unchecked.
  useEffect(
    () =>
      void (isResult(table) && !table.warnings && table.createdAt < performance.timeOrigin && launch(checked(table))),
    [table],
  );
  return (
    <>
      <div className="bar result-bar">
        <Tabs label="Views of the result" tabs={tabs} current={tab} onChange={onTab} />
        <div className="row grow result-title">
          <h2 className="truncate">{table.name}</h2>
          <span className="small muted">{sizeOf(table)}</span>
          <VerifiedBadge table={table} />
        </div>
        {table.origin && !table.origin.verified && !secret && (
          <Button icon={BadgeCheck} label="Save as verified" className="roomy-only" onClick={() => promote(table)} />
        )}
        <Menu items={exportItems(table)}>
          <Button look="quiet">
            Export <ChevronDown aria-hidden />
          </Button>
        </Menu>
        <Menu items={tableActions(table).slice(1)}>
          <Button icon={Ellipsis} label="More actions" />
        </Menu>
      </div>
      <div className="warnings" role="status">
        {noData && (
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
      <div className="result-view" role="tabpanel" aria-label={tab}>
        <Deferred key={tab}>
          {tab === 'Table' && <TableView table={table} secret={secret} />}
          {tab === 'Chart' && <ChartView table={table} />}
          {tab === 'Steps' && isResult(table) && <StepsView result={table} />}
        </Deferred>
      </div>
    </>
  );
}

export function ResultPane() {
  const error = useStore(editor, (state) => state.error);
  const table = useTable(useStore(editor, (state) => state.shownId));
  const reading = useStore(imports, (state) => state.jobs.find((job) => job.glimpse));
  const challenge = useStore(learning, (state) => state.challenge);
  const [tab, setTab] = useState<Tab>('Table');
  let content = (
    <div className="empty">
      <Table2 aria-hidden />
      <p>
        {challenge
          ? 'Write your query above, and run it to have it checked.'
          : 'Rows appear here when you ask a question, run SQL or choose a table.'}
      </p>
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
  } else if (table) content = <Shown key={table.dataId} table={table} wanted={tab} onTab={setTab} />;
  return (
    <section className="pane result" aria-label="Result">
      {challenge && !error && <Verdict challenge={challenge} />}
      {content}
    </section>
  );
}
