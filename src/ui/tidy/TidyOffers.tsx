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
export default function TidyOffers({ table }: { table: DataTable }) {
  const { tidy } = useWorkspace();
  const launch = useLaunch();
  const isOpen = (offer: string) => !table.settled?.includes(offer);
  const no = (offer: string) => (
    <Button look="quiet" onClick={() => tidy.decline(table, offer)}>
      No
    </Button>
  );
  const toRows = isOpen('unpivot') && periodsToRows(table);
  const fillable = reportOf(table).fillable.filter((column) => {
    const at = table.columns.findIndex(({ name }) => name === column);
    return table.profiles?.[at]?.nulls && !shapeOf(table, 'lines') && isOpen(`fill ${column}`);
  });
  const spelled = table.columns.flatMap(({ name }, i) => {
    const values = table.profiles?.[i]?.spellings?.[0];
    return values && isOpen(`merge ${name}`) ? { name, values } : [];
  });
  return (
    <>
      {doubtsOf(table).map((doubt) => (
        <Notice key={doubt.text} tone="warning">
          <p>{doubt.text} A sum may count something twice.</p>
          <DoubtButtons table={table} doubt={doubt} />
        </Notice>
      ))}
      {toRows && (
        <Notice>
          <p>
            {table.name} has a column for each {toRows.name.replace(/_\d+$/, '').toLowerCase()}. As rows, they can be
            added up, charted and compared.
          </p>
          <div className="row wrap">
            <Button onClick={() => launch(tidy.save(table, toRows))}>Turn them into rows</Button>
            {no('unpivot')}
          </div>
        </Notice>
      )}
      {fillable.map((column) => (
        <Notice key={column}>
          <p>{column} is blank in many rows. Does a blank mean the value above it?</p>
          <div className="row wrap">
            <Button onClick={() => openStep({ tableId: table.id, kind: 'fill', column })}>Fill down</Button>
            {no(`fill ${column}`)}
          </div>
        </Notice>
      ))}
      {spelled.slice(0, 2).map(({ name, values }) => (
        <Notice key={name} tone="warning">
          <p>
            In {name}, {listed(values.map(quoted), 3)} look like one value.
          </p>
          <div className="row wrap">
            <Button onClick={() => openStep({ tableId: table.id, kind: 'merge', column: name })}>
              Merge spellings
            </Button>
            {no(`merge ${name}`)}
          </div>
        </Notice>
      ))}
    </>
  );
}
