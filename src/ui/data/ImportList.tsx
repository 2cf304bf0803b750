import { Check, X } from 'lucide-react';
import { useStore } from 'zustand';
import { isDataTable, isImported, type ImportedTable, type Table } from '../../catalog/table';
import { problemsOf, thingsToReview, untidied } from '../../catalog/tidying';
import { likeness } from '../../prepare/replace-table';
import { alike } from '../../prepare/stack';
import { counted } from '../../text/wording';
import type { ImportJob } from '../../workspace/data/imports';
import { Button } from '../kit/Button';
import { Notice } from '../kit/Notice';
import { useDataTables, useLaunch, useWorkspace } from '../kit/workspace-context';
import { openSteps } from '../tidy/dialogs';
import { openImportReport, openStack } from './dialogs';

function Outcome({ job, tables }: { job: ImportJob; tables: ImportedTable[] }) {
  const { imports } = useWorkspace();
  const [first] = tables;
  const dismiss = (
    <>
      {job.undo && (
        <button className="link" onClick={job.undo}>
          Undo
        </button>
      )}
      <Button icon={X} label="Dismiss" onClick={() => imports.dismiss(job.id)} />
    </>
  );
  const doubtful = tables.filter((table) => thingsToReview(table).length);
  const rows = counted(
    tables.reduce((sum, table) => sum + table.rowCount, 0),
    'row',
  );
  const size =
    first &&
    (tables.length > 1
      ? `${counted(tables.length, 'table')}, ${rows}`
      : `${rows}, ${counted(first.columns.length, 'column')}`);
  const aside = tables.reduce((sum, table) => sum + table.source.report.setAside.length, 0);
  const steps = tables.flatMap(({ tidy }) => tidy?.outcomes.filter(({ problem }) => !problem) ?? []).length;
  const summary = `${job.request.name}: ${size}${aside ? `; ${counted(aside, 'line')} set aside` : ''}${steps ? `; ${counted(steps, 'tidy step')}` : ''}.`;
  const more = doubtful.flatMap(thingsToReview).length - 1;
  return (
    <>
      {job.errors.map((error) => (
        <Notice key={error} tone="problem">
          <div className="row">
            <p className="grow">{error}</p>
            {dismiss}
          </div>
        </Notice>
      ))}
      {job.added && (
        <div className="row small muted quiet-line">
          <Check aria-hidden />
          <span className="grow">
            Read {job.request.name}: {job.added}.
          </span>
          {dismiss}
        </div>
      )}
      {doubtful[0] ? (
        <Notice tone="warning">
          <div className="row">
            <p className="grow">
              Read {summary} {thingsToReview(doubtful[0])[0]} {more > 0 && `${counted(more, 'more thing')} to check. `}
              <button
                className="link"
                onClick={() => (problemsOf(doubtful[0]!).length ? openSteps : openImportReport)(doubtful[0]!.id)}
              >
                Review
              </button>
            </p>
            {dismiss}
          </div>
        </Notice>
      ) : (
        first && (
          <div className="row small muted quiet-line">
            <Check aria-hidden />
            <span className="truncate" title={summary}>
              Read {summary}
            </span>
            <button className="link" onClick={() => openImportReport(first.id)}>
              Details
            </button>
            <span className="grow" />
            {dismiss}
          </div>
        )
      )}
    </>
  );
}

function Job({ job, tables }: { job: ImportJob; tables: Table[] }) {
  const { imports } = useWorkspace();
  const launch = useLaunch();
  const { name } = job.request;
  if (job.state === 'done')
    return <Outcome job={job} tables={tables.filter(isImported).filter(({ id }) => job.tableIds.includes(id))} />;
  const cancel = (
    <Button look="quiet" onClick={() => imports.dismiss(job.id)}>
      Cancel
    </Button>
  );
  if (job.state === 'undecided') {
    return (
      <Notice tone="warning">
        <p>
          You already have {name}. Replacing it keeps its notes, options and tidy steps; earlier results stay as they
          are.
        </p>
        <div className="row wrap">
          <Button onClick={() => launch(imports.settleName(job, 'replace'))}>Replace</Button>
          <Button onClick={() => launch(imports.settleName(job, 'keep'))}>Keep both</Button>
          {cancel}
        </div>
      </Notice>
    );
  }
  return (
    <div className="small">
      <div className="row">
        <span className="grow truncate">
          {job.state === 'waiting' ? 'Waiting:' : 'Reading'} {name}
        </span>
        {cancel}
      </div>
      {job.state === 'reading' && <progress aria-label={`Reading ${name}`} value={job.progress || undefined} />}
    </div>
  );
}

/** A new file with the columns of one that is already here may be its next export, or more of the same. */
function LaterExport({ earlier, later }: { earlier: ImportedTable[]; later: ImportedTable[] }) {
  const { tables, tidy } = useWorkspace();
  const launch = useLaunch();
  const [old, fresh] = [earlier[0]!, later[0]!];
  const steps = earlier.flatMap((table) => table.tidy?.steps ?? []).length;
  const name = earlier.length > 1 ? old.source.fileName : old.name;
  const canStack =
    later.length === 1 && earlier.length === 1 && likeness(untidied(old).columns, untidied(fresh).columns) === 1;
  async function stackThem() {
    if (steps) await tidy.copySteps(old, fresh);
    const all = tables.all.filter(isDataTable);
    openStack(
      alike(
        all.find(({ id }) => id === fresh.id)!,
        all,
      ),
    );
  }
  return (
    <Notice>
      <p>
        {fresh.source.fileName} has the columns of {name}.
        {steps > 0 && ` Either choice runs its ${counted(steps, 'tidy step')} on the new rows.`}
      </p>
      <div className="row wrap">
        <Button onClick={() => launch(tables.replaceWith(earlier, later))}>Replace {name} with it</Button>
        {canStack && <Button onClick={() => launch(stackThem())}>Stack them into one</Button>}
      </div>
    </Notice>
  );
}

/** Files being read, and what came of the latest. */
export function ImportList() {
  const { imports, tables: tableCases } = useWorkspace();
  const { jobs } = useStore(imports.state);
  const tables = useDataTables();
  const fresh = jobs.every((job) => job.state === 'done')
    ? tables.filter((table) => jobs.some((job) => job.tableIds.includes(table.id)) && !table.primaryKey)
    : [];
  const group = fresh
    .slice(0, 20)
    .map((table) => alike(table, tables))
    .find((same) => same.length > 1);
  const [only] = jobs.length === 1 && !jobs[0]!.request.replaces?.length ? jobs : [];
  const later = only?.state === 'done' ? tables.filter(isImported).filter(({ id }) => only.tableIds.includes(id)) : [];
  const earlier = later.length
    ? tableCases.earlierExport(later).filter(({ source }) => source.fileName !== only!.request.name)
    : [];
  return (
    <div className="imports">
      {jobs.map((job) => (
        <Job key={job.id} job={job} tables={tables} />
      ))}
      {earlier.length > 0 && <LaterExport earlier={earlier} later={later} />}
      {group && !earlier.length && (
        <p className="small muted">
          {group.length} tables have the same columns.{' '}
          <button className="link" onClick={() => openStack(group)}>
            Stack them into one
          </button>
        </p>
      )}
    </div>
  );
}
