import { Check, X } from 'lucide-react';
import { useStore } from 'zustand';
import { alike } from '../../prepare/stack';
import type { Table } from '../../catalog/table';
import { counted } from '../../text/wording';
import { settleName, dismissImport, imports, type ImportJob } from '../../workspace/data/imports';
import { launch } from '../../workspace/status';
import { Button } from '../kit/Button';
import { useTables } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { openImportReport, openStack } from './dialogs';

const looks = (table: Table) => table.source?.report.notices.filter((notice) => notice.look) ?? [];

function Outcome({ job, tables }: { job: ImportJob; tables: Table[] }) {
  const [first] = tables;
  const dismiss = <Button icon={X} label="Dismiss" onClick={() => dismissImport(job.id)} />;
  const doubtful = tables.filter((table) => looks(table).length);
  const rows = counted(
    tables.reduce((sum, table) => sum + table.rowCount, 0),
    'row',
  );
  const size =
    first &&
    (tables.length > 1
      ? `${counted(tables.length, 'table')}, ${rows}`
      : `${rows}, ${counted(first.columns.length, 'column')}`);
  const aside = tables.reduce((sum, table) => sum + (table.source?.report.setAside.length ?? 0), 0);
  const summary = `${job.request.name}: ${size}${aside ? `; ${counted(aside, 'line')} set aside` : ''}.`;
  const more = doubtful.flatMap(looks).length - 1;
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
              Read {summary} {looks(doubtful[0])[0]!.text} {more > 0 && `${counted(more, 'more thing')} to check. `}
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
  const { name } = job.request;
  if (job.state === 'done') return <Outcome job={job} tables={tables.filter(({ id }) => job.tableIds.includes(id))} />;
  const cancel = (
    <Button look="quiet" onClick={() => dismissImport(job.id)}>
      Cancel
    </Button>
  );
  if (job.state === 'undecided') {
    return (
      <Notice tone="warning">
        <p>You already have {name}. Replacing it keeps its notes and options; earlier results stay as they are.</p>
        <div className="row wrap">
          <Button onClick={() => launch(settleName(job, 'replace'))}>Replace</Button>
          <Button onClick={() => launch(settleName(job, 'keep'))}>Keep both</Button>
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
  const { jobs } = useStore(imports);
  const tables = useTables().filter((table) => !table.origin);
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
