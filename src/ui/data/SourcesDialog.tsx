import { useState } from 'react';
import { ArrowLeftRight, FileSearch, FileUp, Link, RotateCw, Trash2, TriangleAlert } from 'lucide-react';
import type { Source } from '../../catalog/records/sources';
import { hasOwnFile, remarksOf } from '../../catalog/sources';
import { isImported, type DataTable, type ImportedTable } from '../../catalog/table';
import { stalenessOf, untidied } from '../../catalog/tidying';
import { isOldStack, similarTo } from '../../prepare/sources/arrivals';
import { counted, dayInWords, daysInWords, listed } from '../../text/wording';
import { canRefresh } from '../../workspace/data/origins';
import { Button } from '../kit/Button';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Check } from '../kit/Field';
import { Notice } from '../kit/Notice';
import { useDataTables, useWorkspace } from '../kit/workspace-context';
import { chooseFiles } from '../shell/pickers';
import { openAddress, openImportReport } from './dialogs';

const asNew = (file: File) => ({ file, name: file.name, modified: file.lastModified });

/** Starts a change, and closes the dialog so that its progress, its outcome and Undo are in view. */
function useStart() {
  const { status } = useWorkspace();
  return (work: Promise<unknown>) => {
    closeDialog();
    status.launch(work);
  };
}

function SourceItem({ table, source, at }: { table: ImportedTable; source: Source; at: number }) {
  const { sources } = useWorkspace();
  const start = useStart();
  const { fileName, label, rows, days, address, readAt, report } = source;
  const name = table.sources.filter((other) => other.fileName === fileName).length > 1 && label ? label : fileName;
  const facts = [
    counted((rows ?? untidied(table)).rowCount, 'row'),
    days && daysInWords(days.from, days.to),
    (address ?? !days) && `${address ? 'fetched' : 'added'} ${dayInWords(readAt)}`,
  ];
  const replace = () =>
    chooseFiles({ multiple: false }, ([file]) => file && start(sources.replace(table, source, asNew(file))));
  return (
    <li className="row wrap source">
      <div className="grow">
        <div className="row">
          <strong className="truncate">{name}</strong>
          {report.notices.some(({ look }) => look) && (
            <TriangleAlert className="needs-look" role="img" aria-label="Needs a look" />
          )}
        </div>
        <div className="small muted">{facts.filter(Boolean).join(' · ')}</div>
        {address && (
          <div className="small muted truncate" title={address}>
            {address}
          </div>
        )}
      </div>
      <div className="row">
        {hasOwnFile(source) && (
          <Button icon={FileSearch} label={`How ${name} was read`} onClick={() => openImportReport(table.id, at)} />
        )}
        <Button icon={ArrowLeftRight} label={`Replace ${name}`} onClick={replace} />
        {table.sources.length > 1 && (
          <Button icon={Trash2} label={`Take out ${name}`} onClick={() => start(sources.takeOut(table, source))} />
        )}
      </div>
    </li>
  );
}

function Remarks({ table }: { table: ImportedTable }) {
  const { sources } = useWorkspace();
  const start = useStart();
  const { combined } = table;
  return (
    <>
      {remarksOf(table).map((remark) =>
        remark.look ? (
          <Notice key={remark.text} tone="warning">
            <p>
              {remark.text}{' '}
              <button type="button" className="link" onClick={() => sources.accept(table, remark)}>
                That is fine
              </button>
            </p>
          </Notice>
        ) : (
          <p key={remark.text} className="small muted">
            {remark.text}
          </p>
        ),
      )}
      {combined && combined.overlapping > 0 && (
        <Check
          label="Count a row once if it is in several files"
          hint="Turn this off if they only happen to look alike."
          checked={combined.once}
          onChange={(once) => start(sources.setOverlap(table, once ? 'once' : 'all'))}
        />
      )}
    </>
  );
}

function SimilarTables({ target, similar }: { target: DataTable; similar: DataTable[] }) {
  const { arrivals } = useWorkspace();
  const start = useStart();
  const [left, setLeft] = useState<string[]>([]);
  const incoming = similar.filter(({ id }) => !left.includes(id));
  return (
    <details>
      <summary>{counted(similar.length, 'other table has', 'other tables have')} these columns</summary>
      <div className="stack tight">
        {similar.map(({ id, name, rowCount }) => (
          <Check
            key={id}
            label={`${name} (${counted(rowCount, 'row')})`}
            checked={!left.includes(id)}
            onChange={(on) => setLeft(on ? left.filter((other) => other !== id) : [...left, id])}
          />
        ))}
        <div>
          <Button
            disabled={!incoming.length}
            onClick={() => start(arrivals.add({ matches: [{ target, incoming }], together: false }))}
          >
            Add their rows to {target.name}
          </Button>
        </div>
      </div>
    </details>
  );
}

/** The files that a table's rows come from. */
export default function SourcesDialog({ id }: { id: string }) {
  const { sources, origins } = useWorkspace();
  const start = useStart();
  const tables = useDataTables();
  const table = tables.find((other) => other.id === id);
  if (!table) return null;
  const similar = isOldStack(table) ? [] : similarTo(table, tables);
  const buttons = isImported(table) && (
    <>
      <Button
        icon={FileUp}
        onClick={() => chooseFiles({ multiple: true }, (files) => start(sources.add(table, files.map(asNew))))}
      >
        Add files
      </Button>
      <Button icon={Link} onClick={() => (closeDialog(), openAddress(table))}>
        Add an address
      </Button>
      {canRefresh(table) && (
        <Button icon={RotateCw} onClick={() => start(origins.refresh([table], true))}>
          Refresh
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={`Sources of ${table.name}`} extra={buttons}>
      {stalenessOf(table).map((text) => (
        <Notice key={text} tone="warning">
          {text}
        </Notice>
      ))}
      {isOldStack(table) && (
        <p>It was stacked from {table.kind === 'derived' && listed(table.lineage.inputs.map(({ name }) => name))}.</p>
      )}
      {(table.behind ?? isOldStack(table)) && (
        <div>
          <Button look="primary" onClick={() => start(sources.bringUpToDate(table))}>
            {table.behind ? 'Bring it up to date' : 'List its parts as sources'}
          </Button>
        </div>
      )}
      {isImported(table) && (
        <>
          <Remarks table={table} />
          <ul className="sources" aria-label="Sources">
            {[...table.sources.entries()]
              .sort(([, a], [, b]) => (a.days?.to ?? '').localeCompare(b.days?.to ?? ''))
              .map(([at, source]) => (
                <SourceItem key={`${source.fileId} ${source.part}`} table={table} source={source} at={at} />
              ))}
          </ul>
        </>
      )}
      {similar.length > 0 && <SimilarTables target={table} similar={similar} />}
    </Dialog>
  );
}
