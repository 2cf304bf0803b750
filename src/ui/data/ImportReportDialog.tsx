import { useState } from 'react';
import { doubtsOf } from '../../catalog/doubts';
import type { Source } from '../../catalog/records/sources';
import { latestSource, noticesToCheck } from '../../catalog/sources';
import { isImported, type ImportedTable } from '../../catalog/table';
import { untidied } from '../../catalog/tidying';
import { writeCsv } from '../../formats/export/csv';
import type { ImportReport, ReadOptions } from '../../formats/read-types';
import { numberText } from '../../text/locale';
import { counted } from '../../text/wording';
import type { Workspace } from '../../workspace/workspace';
import { Button } from '../kit/Button';
import { Cells } from '../kit/Cells';
import { Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice, Spinner } from '../kit/Notice';
import { useLaunch, useTables, useWorkspace } from '../kit/workspace-context';
import { DoubtButtons } from '../tidy/TidyOffers';
import { ReadOptionFields } from './ReadOptionFields';
import { SheetPicture } from './SheetPicture';

const SHOWN_LINES = 200;

function Lines({ title, heading, rows }: { title: string; heading: string; rows: string[][] }) {
  const { device } = useWorkspace();
  const launch = useLaunch();
  const columns = ['Line', heading, 'As in the file'].map((name) => ({ name, type: 'VARCHAR' }));
  if (!rows.length) return null;
  return (
    <details open={rows.length <= 5}>
      <summary>
        {title} ({numberText(rows.length)})
      </summary>
      <div className="stack tight">
        <Cells label={title} columns={columns} rows={rows.slice(0, SHOWN_LINES)} />
        <div>
          <Button
            look="quiet"
            onClick={() => launch(writeCsv(columns, [rows]).then((file) => device.download(file, `${title}.csv`)))}
          >
            Download this list
          </Button>
        </div>
      </div>
    </details>
  );
}

function Findings({ report }: { report: ImportReport }) {
  const quiet = report.notices.filter((notice) => !notice.look);
  return (
    <>
      {report.notices
        .filter((notice) => notice.look)
        .map(({ text }) => (
          <Notice key={text} tone="warning">
            {text}
          </Notice>
        ))}
      {quiet.length > 0 && (
        <ul className="assumed small">
          {quiet.map(({ text }) => (
            <li key={text}>{text}</li>
          ))}
        </ul>
      )}
      {!report.notices.length && !report.doubts && <p className="muted">Everything was read as it stands.</p>}
      <Lines
        title="Lines set aside"
        heading="Why"
        rows={report.setAside.map(({ line, reason, text }) => [String(line), reason, text])}
      />
      <Lines
        title="Values left empty"
        heading="Column"
        rows={report.strays.map(({ line, column, text }) => [String(line), column, text])}
      />
    </>
  );
}

const canonical = ({ types, ...rest }: ReadOptions) =>
  JSON.stringify([
    Object.entries(rest)
      .filter(([, value]) => value !== undefined && value !== false)
      .sort(),
    types ?? {},
  ]);

async function look(
  { rows, importOptions }: Workspace,
  table: ImportedTable,
  source: Source,
  options: ReadOptions | undefined,
  signal: AbortSignal,
) {
  if (!options)
    return {
      ...(source.rows ?? untidied(table)),
      report: source.report,
      sample: (table.tidy ?? table.combined) ? [] : await rows.page(table, 0, 20),
      partial: false,
    };
  const { read, partial } = await importOptions.preview(source, options, signal);
  return { ...read, columns: read.data.kind === 'columns' ? read.data.columns : table.columns, partial };
}

export default function ImportReportDialog({ firstId, firstAt = 0 }: { firstId: string; firstAt?: number }) {
  const launch = useLaunch();
  const workspace = useWorkspace();
  const { importOptions } = workspace;
  const tables = useTables().filter(isImported);
  const [id, setId] = useState(firstId);
  const [draft, setDraft] = useState<ReadOptions>();
  const table = tables.find((other) => other.id === id)!;
  const source = table.sources[firstAt] ?? latestSource(table);
  const changed = draft && canonical(draft) !== canonical(source.options) ? draft : undefined;
  const { value, error, loading } = useLoaded(
    (signal) => look(workspace, table, source, changed, signal),
    [table.dataId, changed],
  );
  const { value: picture } = useLoaded(
    (signal) => importOptions.picture(source, changed ?? source.options, signal),
    [table.dataId, changed],
  );
  const siblings = tables.filter(
    (other) => !table.combined && !other.combined && other.sources[0].fileId === source.fileId,
  );
  const report = value?.report ?? source.report;
  return (
    <Dialog
      wide
      title={`How ${source.fileName} was read`}
      action={
        changed && {
          label: 'Apply',
          disabled: Boolean(error),
          run: () => launch(importOptions.apply(table, [source, changed])),
        }
      }
      extra={
        <Button look="quiet" onClick={() => launch(importOptions.downloadOriginal(source))}>
          Download the original
        </Button>
      }
    >
      {siblings.length > 1 && (
        <Field label="Table">
          <select value={id} onChange={(event) => (setId(event.target.value), setDraft(undefined))}>
            {siblings.map((other) => (
              <option key={other.id} value={other.id}>
                {other.name}
                {noticesToCheck(other).length ? ' (needs a look)' : ''}
              </option>
            ))}
          </select>
        </Field>
      )}
      {report.format !== 'Parquet' && (
        <ReadOptionFields
          options={draft ?? source.options}
          used={report.used}
          columns={value?.columns ?? table.columns}
          onChange={setDraft}
        />
      )}
      <h3 className="row" role="status">
        {value &&
          (value.partial
            ? 'Preview of the start of the file'
            : `${changed ? 'Preview: ' : ''}${counted(value.rowCount, 'row')}, ${counted(value.columns.length, 'column')}`)}
        {loading && <Spinner />}
      </h3>
      {error && <Notice tone="problem">{error}</Notice>}
      {picture && (
        <SheetPicture
          picture={picture}
          onRange={(range) => setDraft({ ...(draft ?? source.options), range, headerLine: undefined })}
        />
      )}
      {!changed &&
        doubtsOf(table)
          .filter(({ inImport }) => inImport)
          .map((doubt) => (
            <Notice key={doubt.text} tone="warning">
              <p>{doubt.text}</p>
              <DoubtButtons table={table} doubt={doubt} />
            </Notice>
          ))}
      <Findings
        report={
          changed
            ? report
            : {
                ...report,
                notices: report.notices.filter(
                  ({ text }) => !report.doubts?.some((doubt) => text.startsWith(doubt.text)),
                ),
              }
        }
      />
      {Boolean(value?.sample.length) && value && (
        <Cells label="Preview" columns={value.columns} rows={value.sample.slice(0, 20)} />
      )}
    </Dialog>
  );
}
