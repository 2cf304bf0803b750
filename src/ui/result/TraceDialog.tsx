import type { RootColumn, TableVersion } from '../../catalog/records/lineage';
import { sourcesOf } from '../../catalog/sources';
import { isResult, type DerivedTable, type Result, type Table } from '../../catalog/table';
import { dateText } from '../../text/locale';
import { listed } from '../../text/wording';
import type { Workspace } from '../../workspace/workspace';
import { sizeOf } from '../conversation/ResultLink';
import { openTable } from '../data/actions';
import { Cells } from '../kit/Cells';
import { closeDialog, Dialog } from '../kit/Dialog';
import { useTables, useWorkspace } from '../kit/workspace-context';

function aboutInput(then: TableVersion, now: Table): string {
  const madeFrom = isResult(now)
    ? now.origin.question
    : listed(
        sourcesOf(now).map(({ fileName }) => fileName),
        3,
      );
  return [
    sizeOf(now),
    madeFrom,
    now.name !== then.name && `then called ${then.name}`,
    now.dataId !== then.dataId && 'has newer data now',
  ]
    .filter(Boolean)
    .join(' · ');
}

/** A table that is met twice is opened out only the first time. */
function inputList(workspace: Workspace, made: Result | DerivedTable, seen: Set<string>) {
  return (
    <ul className="trace">
      {workspace.results.inputs(made).map(({ then, now }) => {
        const repeated = seen.has(then.id);
        seen.add(then.id);
        return (
          <li key={then.id}>
            {now ? (
              <button type="button" className="link" onClick={() => (closeDialog(), openTable(workspace, now))}>
                {now.name}
              </button>
            ) : (
              then.name
            )}{' '}
            <span className="small muted">{now ? aboutInput(then, now) : 'deleted'}</span>
            {now && 'lineage' in now && !repeated && inputList(workspace, now, seen)}
          </li>
        );
      })}
    </ul>
  );
}

function ColumnOrigins({ result: { columns, lineage } }: { result: Result }) {
  const tables = useTables();
  const { trace, roots } = lineage;
  if (trace === 'unknown') return <p className="small muted">Which of their columns it used is unknown.</p>;
  const nameOf = ({ tableId, column }: RootColumn) =>
    `${[...tables, ...roots].find(({ id }) => id === tableId)?.name}.${column}`;
  const rows = columns
    .slice(0, 200)
    .map(({ name }, i) => [name, listed(trace.columns[i]!.from.map(nameOf)) || 'No column']);
  if (trace.rows.length) rows.push(['(which rows, and their order)', listed(trace.rows.map(nameOf))]);
  return (
    <Cells
      label="Where each column came from"
      columns={['Column', 'Made from'].map((name) => ({ name, type: 'VARCHAR' }))}
      rows={rows}
    />
  );
}

export default function TraceDialog({ result }: { result: Result }) {
  const workspace = useWorkspace();
  const { question } = result.origin;
  const hasInputs = result.lineage.inputs.length > 0;
  return (
    <Dialog title="Where it came from">
      <p>
        Made on {dateText(result.createdAt, { dateStyle: 'long', timeStyle: 'short' })}
        {question && `, for “${question}”`}, from {hasInputs ? 'these:' : 'no table.'}
      </p>
      {inputList(workspace, result, new Set())}
      {hasInputs && <ColumnOrigins result={result} />}
    </Dialog>
  );
}
