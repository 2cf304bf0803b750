import { Check, X } from 'lucide-react';
import { useStore } from 'zustand';
import { isImported, noticesToCheck, type ImportedTable, type Table } from '../../catalog/table';
import { alike } from '../../prepare/stack';
import { counted } from '../../text/wording';
import type { ImportJob } from '../../workspace/data/imports';
import { Button } from '../kit/Button';
import { Notice } from '../kit/Notice';
import { useDataTables, useLaunch, useWorkspace } from '../kit/workspace-context';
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
  const doubtful = tables.filter((table) => noticesToCheck(table).length);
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
  const summary = `${job.request.name}: ${size}${aside ? `; ${counted(aside, 'line')} set aside` : ''}.`;
  const more = doubtful.flatMap(noticesToCheck).length - 1;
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
              Read {summary} {noticesToCheck(doubtful[0])[0]!.text}{' '}
              {more > 0 && `${counted(more, 'more thing')} to check. `}
              <button className="link" onClick={() => openImportReport(doubtful[0]!.id)}>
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
        <p>You already have {name}. Replacing it keeps its notes and options; earlier results stay as they are.</p>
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

/** Files being read, and what came of the latest. */
export function ImportList() {
  const { imports } = useWorkspace();
  const { jobs } = useStore(imports.state);
  const tables = useDataTables();
  const fresh = jobs.every((job) => job.state === 'done')
    ? tables.filter((table) => jobs.some((job) => job.tableIds.includes(table.id)) && !table.primaryKey)
    : [];
  const group = fresh
    .slice(0, 20)
    .map((table) => alike(table, tables))
    .find((same) => same.length > 1);
  return (
    <div className="imports">
      {jobs.map((job) => (
        <Job key={job.id} job={job} tables={tables} />
      ))}
      {group && (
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
