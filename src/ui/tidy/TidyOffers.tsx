import { doubtsOf, type TableDoubt } from '../../catalog/doubts';
import { shapeOf } from '../../catalog/shape';
import { reportOf } from '../../catalog/sources';
import type { DataTable } from '../../catalog/table';
import { periodsToRows } from '../../prepare/tidy/periods-across';
import { listed, quoted } from '../../text/wording';
import { Button } from '../kit/Button';
import { Notice } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { openStep } from './dialogs';

/** The two answers to a doubt about some rows. */
export function DoubtButtons({ table, doubt, onDone }: { table: DataTable; doubt: TableDoubt; onDone?(): unknown }) {
  const { tidy } = useWorkspace();
  const launch = useLaunch();
  const settle = (verdict: 'aside' | 'data') => launch(tidy.settle(table, doubt, verdict).then(onDone));
  return (
    <div className="row wrap">
      <Button onClick={() => settle('aside')}>Leave those rows out</Button>
      <Button look="quiet" onClick={() => settle('data')}>
        They are ordinary rows
      </Button>
    </div>
  );
}

/** What Quern has noticed about a table's shape and spellings, each with the way to mend it. */
export default function TidyOffers({ table, named }: { table: DataTable; named?: boolean }) {
  const { tidy } = useWorkspace();
  const launch = useLaunch();
  const toRows = periodsToRows(table);
  const fillable = reportOf(table).fillable.filter((column) => {
    const at = table.columns.findIndex(({ name }) => name === column);
    return table.profiles?.[at]?.nulls && !shapeOf(table, 'lines');
  });
  const spelled = table.columns.flatMap(({ name }, i) => {
    const values = table.profiles?.[i]?.spellings?.[0];
    return values ? { name, values } : [];
  });
  return (
    <>
      {doubtsOf(table).map((doubt) => (
        <Notice key={doubt.text} tone="warning">
          <p>
            {named && `In ${table.name}: `}
            {doubt.text} A sum may count something twice.
          </p>
          <DoubtButtons table={table} doubt={doubt} />
        </Notice>
      ))}
      {toRows && (
        <Notice>
          <p>
            {table.name} has a column for each {toRows.name.replace(/_\d+$/, '').toLowerCase()}. As rows, they can be
            added up, charted and compared.
          </p>
          <div>
            <Button onClick={() => launch(tidy.save(table, toRows))}>Turn them into rows</Button>
          </div>
        </Notice>
      )}
      {fillable.map((column) => (
        <Notice key={column}>
          <p>
            {named && `${table.name}.`}
            {column} is blank in many rows. Does a blank mean the value above it?
          </p>
          <div>
            <Button onClick={() => openStep({ tableId: table.id, kind: 'fill', column })}>Fill down</Button>
          </div>
        </Notice>
      ))}
      {spelled.slice(0, 2).map(({ name, values }) => (
        <Notice key={name} tone="warning">
          <p>
            In {named && `${table.name}.`}
            {name}, {listed(values.map(quoted), 3)} look like one value.
          </p>
          <div>
            <Button onClick={() => openStep({ tableId: table.id, kind: 'merge', column: name })}>
              Merge spellings
            </Button>
          </div>
        </Notice>
      ))}
    </>
  );
}
