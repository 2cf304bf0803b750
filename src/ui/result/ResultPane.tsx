import { ChevronDown, Ellipsis, FilePlus, Table2 } from 'lucide-react';
import { lazy, useCallback, useDeferredValue, useEffect, useState } from 'react';
import { useStore } from 'zustand';
import { titleOf } from '../../analysis/charts/choose-chart';
import { changedSources } from '../../catalog/ancestry';
import { isResult, lacksData, type Table } from '../../catalog/table';
import { problemsOf } from '../../catalog/tidying';
import { orderOf, whereOf, WHOLE, type SortAndFilter } from '../../sql/sort-and-filter';
import { listed } from '../../text/wording';
import { hides } from '../../workspace/learning/progress';
import type { Workspace } from '../../workspace/workspace';
import { sizeOf, VerifiedBadge } from '../conversation/ResultLink';
import { tableActions } from '../data/actions';
import { Button } from '../kit/Button';
import { Cells } from '../kit/Cells';
import { Deferred } from '../kit/Deferred';
import { Menu } from '../kit/Menu';
import { Notice } from '../kit/Notice';
import { Tabs } from '../kit/Tabs';
import { useLaunch, useTable, useTables, useWorkspace } from '../kit/workspace-context';
import { layout, RESULT_TABS, showResult, type ResultTab } from '../shell/layout';
import { Grid } from '../shell/preloaded';
import { Warnings } from '../tidy/Warnings';
import { ColumnSummary } from './ColumnSummary';
import { QueryPlan } from './QueryPlan';
import './result.css';

const ChartView = lazy(() => import('../chart/ChartView'));
const ChallengeVerdict = lazy(() => import('../learn/ChallengeVerdict'));
const StepsView = lazy(() => import('../learn/StepsView'));

const WhyButton = lazy(() => import('../reading/WhyButton'));

const FORMATS = { csv: 'CSV', xlsx: 'Excel', parquet: 'Parquet', json: 'JSON' } as const;

const exportItems = ({ exports, status: { launch } }: Workspace, table: Table) => [
  ...(Object.keys(FORMATS) as (keyof typeof FORMATS)[]).map((format) => ({
    label: FORMATS[format],
    run: () => launch(exports.downloadTable(table, format)),
  })),
  'line' as const,
  { label: 'Copy as cells', run: () => launch(exports.copyTable(table, 'cells')) },
  { label: 'Copy as Markdown', run: () => launch(exports.copyTable(table, 'markdown')) },
];

/** The grid, and the SQL for whatever the user does to it. */
function TableView({ table, secret }: { table: Table; secret: boolean }) {
  const { editor } = useWorkspace();
  const launch = useLaunch();
  const [{ grid, count }, setGrid] = useState({ grid: WHOLE, count: table.rowCount });
  const onChange = useCallback((next: SortAndFilter, rows: number) => setGrid({ grid: next, count: rows }), []);
  const [chosen, setChosen] = useState<number>();
  const clauses = `${whereOf(grid)} ${orderOf(grid)}`.trim();
  // The grid is built in a task of its own, after everything else that a new table changes.
  const settled = useDeferredValue(true, false);

  return (
    <>
      {settled && <Grid table={table} onChange={onChange} onColumn={setChosen} />}
      {clauses && (
        <div className="strip view row small">
          <code className="grow truncate" title={clauses}>
            {clauses}
          </code>
          {grid.filters.length > 0 && (
            <span className="muted">
              {count.toLocaleString('en-US')} of {sizeOf(table)}
            </span>
          )}
          {!secret && <Button onClick={() => launch(editor.runWith(table, grid))}>Add to query</Button>}
        </div>
      )}
      {settled && !lacksData(table) && <ColumnSummary table={table} grid={grid} chosen={chosen} onChoose={setChosen} />}
    </>
  );
}

function Shown({ table, wanted, onTab }: { table: Table; wanted: ResultTab; onTab(tab: ResultTab): void }) {
  const launch = useLaunch();
  const workspace = useWorkspace();
  const { progress, results } = workspace;
  const secret = useStore(progress.state, (state) => hides(state, table.id));
  const result = isResult(table) ? table : undefined;
  const noData = lacksData(table);
  const all = useTables();
  const title = secret ? table.name : titleOf(all, table);
  const changed = result ? changedSources(all, result) : [];
  const tabs = noData ? RESULT_TABS.slice(0, 1) : result && !secret ? RESULT_TABS : RESULT_TABS.slice(0, 2);
  const tab = tabs.includes(wanted) ? wanted : 'Table';
  // A page that closed too soon may have left a result unchecked.
  useEffect(
    () =>
      void (result && !result.warnings && result.createdAt < performance.timeOrigin && launch(results.checked(result))),
    [launch, results, result],
  );
  return (
    <>
      <div className="bar result-bar">
        <Tabs label="Views of the result" tabs={tabs} current={tab} onChange={onTab} />
        <div className="row grow result-title">
          <h2 className="truncate" title={title}>
            {title}
          </h2>
          <span className="small muted">
            {title !== table.name && `${table.name} · `}
            {sizeOf(table)}
          </span>
          <VerifiedBadge table={table} />
        </div>
        {result?.origin.author === 'user' && !secret && (
          <Deferred fallback={null}>
            <WhyButton compact result={result} />
          </Deferred>
        )}
        {result && !secret && (
          <Button icon={FilePlus} label="Add to report" onClick={() => launch(workspace.reports.add(result))} />
        )}
        <Menu items={exportItems(workspace, table)}>
          <Button look="quiet">
            Export <ChevronDown aria-hidden />
          </Button>
        </Menu>
        <Menu items={tableActions(workspace, table).slice(1)}>
          <Button icon={Ellipsis} label="More actions" />
        </Menu>
      </div>
      <div className="warnings" role="status">
        {noData && (
          <Notice>
            {result
              ? 'The SQL fits the schema. There is no data here, so copy it and run it in your database.'
              : 'Only the schema of this table is here.'}
          </Notice>
        )}
        {result && changed.length > 0 && (
          <Notice tone="warning">
            <div className="row wrap">
              <p className="grow">Out of date: {listed(changed)} changed since.</p>
              <Button onClick={() => launch(results.runAgain(result))}>Run again</Button>
            </div>
          </Notice>
        )}
        {problemsOf(table).map((text) => (
          <Notice key={text} tone="problem">
            {text}
          </Notice>
        ))}
        {result && <Warnings result={result} again={() => results.runAgain(result)} />}
      </div>
      <div className="result-view" role="tabpanel" aria-label={tab}>
        <Deferred key={tab}>
          {tab === 'Table' && <TableView table={table} secret={secret} />}
          {tab === 'Chart' && <ChartView table={table} />}
          {tab === 'Steps' && result && <StepsView result={result} />}
        </Deferred>
      </div>
    </>
  );
}

export function ResultPane() {
  const { editor, imports, progress } = useWorkspace();
  const error = useStore(editor.state, (state) => state.error);
  const plan = useStore(editor.state, (state) => state.plan);
  const table = useTable(useStore(editor.state, (state) => state.shownId));
  const reading = useStore(imports.state, (state) => state.jobs.find((job) => job.glimpse));
  const challenge = useStore(progress.state, (state) => state.challenge);
  const tab = useStore(layout, (state) => state.resultTab);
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
        <p className="small muted">The first rows of {reading.name}. The rest is being read.</p>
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
  } else if (plan) content = <QueryPlan plan={plan} />;
  else if (table) content = <Shown key={table.dataId} table={table} wanted={tab} onTab={showResult} />;
  return (
    <section className="pane result" aria-label="Result">
      {challenge && !error && !plan && (
        <Deferred fallback={null}>
          <ChallengeVerdict challenge={challenge} />
        </Deferred>
      )}
      {content}
    </section>
  );
}
