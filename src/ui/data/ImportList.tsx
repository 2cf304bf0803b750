import { Check, X } from 'lucide-react';
import { lazy, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { reportOf } from '../../catalog/sources';
import { isImported, type ImportedTable } from '../../catalog/table';
import { problemsOf, stalenessOf, thingsToReview } from '../../catalog/tidying';
import { arrivalsIn } from '../../prepare/sources/arrivals';
import { counted } from '../../text/wording';
import type { ImportJob } from '../../workspace/data/imports';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { Notice } from '../kit/Notice';
import { useDataTables, useWorkspace } from '../kit/workspace-context';
import { openSteps } from '../tidy/dialogs';
import { openImportReport, openSources } from './dialogs';

const ArrivalQuestion = lazy(() => import('./ArrivalQuestion'));

function review(table: ImportedTable): void {
  if (problemsOf(table).length > stalenessOf(table).length) openSteps(table.id);
  else if (table.combined ?? stalenessOf(table).length) openSources(table.id);
  else openImportReport(table.id);
}

function summaryOf(jobs: ImportJob[], tables: ImportedTable[]): string {
  const [first] = tables;
  const rows = counted(
    tables.reduce((sum, table) => sum + table.rowCount, 0),
    'row',
  );
  const size =
    first && tables.length === 1
      ? `${rows}, ${counted(first.columns.length, 'column')}`
      : `${counted(tables.length, 'table')}, ${rows}`;
  const aside = tables.reduce((sum, table) => sum + reportOf(table).setAside.length, 0);
  const steps = tables.flatMap(({ tidy }) => tidy?.outcomes.filter(({ problem }) => !problem) ?? []).length;
  const what = jobs.length > 1 ? counted(jobs.length, 'file') : jobs[0]?.name;
  return `Read ${what}: ${size}${aside ? `; ${counted(aside, 'line')} set aside` : ''}${steps ? `; ${counted(steps, 'tidy step')}` : ''}.`;
}

/** Undo, if there is one thing to undo, and Dismiss. */
function Closing({ jobs }: { jobs: ImportJob[] }) {
  const { imports } = useWorkspace();
  const undo = jobs.length === 1 ? jobs[0]?.undo : undefined;
  return (
    <>
      {undo && (
        <button className="link" onClick={undo}>
          Undo
        </button>
      )}
      <Button icon={X} label="Dismiss" onClick={() => jobs.forEach(({ id }) => imports.dismiss(id))} />
    </>
  );
}

const Line = ({ tone, jobs, children }: { tone: 'problem' | 'warning'; jobs: ImportJob[]; children: ReactNode }) => (
  <Notice tone={tone}>
    <div className="row">
      <p className="grow">{children}</p>
      <Closing jobs={jobs} />
    </div>
  </Notice>
);

/** What came of some jobs, in one line. */
function Outcome({ jobs, text, tables }: { jobs: ImportJob[]; text: string; tables: ImportedTable[] }) {
  const [first] = tables;
  const doubtful = tables.find((table) => thingsToReview(table).length);
  const [thing, ...more] = tables.flatMap(thingsToReview);
  if (doubtful)
    return (
      <Line tone="warning" jobs={jobs}>
        {text} {thing} {more.length > 0 && `${counted(more.length, 'more thing')} to check. `}
        <button className="link" onClick={() => review(doubtful)}>
          Review
        </button>
      </Line>
    );
  return (
    <div className="row small muted quiet-line">
      <Check aria-hidden />
      <span className="grow">
        {text}{' '}
        {first && jobs.length === 1 && (
          <button className="link" onClick={() => review(first)}>
            Details
          </button>
        )}
      </span>
      <Closing jobs={jobs} />
    </div>
  );
}

function Progress({ jobs }: { jobs: ImportJob[] }) {
  const { imports } = useWorkspace();
  const left = jobs.filter(({ state }) => state !== 'done');
  const [next] = left;
  if (!next) return null;
  const done = jobs.length - left.length;
  return (
    <div className="small">
      <div className="row">
        <span className="grow truncate">
          {next.state === 'waiting' && !done ? 'Waiting:' : 'Reading'} {next.name}
          {jobs.length > 1 && ` (${done + 1} of ${jobs.length})`}
        </span>
        <Button look="quiet" onClick={() => left.forEach(({ id }) => imports.dismiss(id))}>
          Cancel
        </Button>
      </div>
      <progress aria-label={`Reading ${next.name}`} value={(done + next.progress) / jobs.length || undefined} />
    </div>
  );
}

/** Files that came at once. Each error has a line, and so has each job that says something of its own. */
function Batch({ jobs, all }: { jobs: ImportJob[]; all: ImportedTable[] }) {
  const tablesOf = (some: ImportJob[]) => all.filter(({ id }) => some.some(({ tableIds }) => tableIds.includes(id)));
  const read = jobs.filter((job) => !job.said && tablesOf([job]).length);
  return (
    <>
      {jobs.flatMap((job) =>
        job.errors.map((error) => (
          <Line key={job.id + error} tone="problem" jobs={[job]}>
            {error}
          </Line>
        )),
      )}
      {jobs.map((job) => job.said && <Outcome key={job.id} jobs={[job]} text={job.said} tables={tablesOf([job])} />)}
      {read.length > 0 && jobs.every(({ state }) => state === 'done') && (
        <Outcome jobs={read} text={summaryOf(read, tablesOf(read))} tables={tablesOf(read)} />
      )}
      <Progress jobs={jobs} />
    </>
  );
}

/** Files being read, what came of the latest, and the questions about them that wait for an answer. */
export function ImportList() {
  const { imports } = useWorkspace();
  const { jobs } = useStore(imports.state);
  const tables = useDataTables();
  const arrivals = jobs.every(({ state }) => state === 'done') ? arrivalsIn(tables) : [];
  // What a file had to guess may be settled by the table that it joins, so its line waits for the answer.
  const undecided = arrivals.flatMap(({ matches, together }) =>
    matches.flatMap(({ target, incoming }) => (together ? [target, ...incoming] : incoming)),
  );
  const settled = tables.filter(isImported).filter((table) => !undecided.includes(table));
  return (
    <div className="imports">
      {[...Map.groupBy(jobs, ({ batch }) => batch)].map(([batch, some]) => (
        <Batch key={batch} jobs={some} all={settled} />
      ))}
      {arrivals.map((arrival) => (
        <Deferred key={arrival.matches[0].target.id} fallback={null}>
          <ArrivalQuestion arrival={arrival} />
        </Deferred>
      ))}
    </div>
  );
}
