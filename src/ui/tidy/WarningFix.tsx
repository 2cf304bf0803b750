import { doubtKey, doubtsOf } from '../../catalog/doubts';
import type { Result } from '../../catalog/table';
import type { Warning } from '../../catalog/warning';
import { Button } from '../kit/Button';
import { useDataTables, useLaunch } from '../kit/workspace-context';
import { openStep } from './dialogs';
import { DoubtButtons } from './TidyOffers';

export default function WarningFix({
  fix,
  result,
  again,
}: {
  fix: NonNullable<Warning['fix']>;
  result: Result;
  again(): Promise<unknown>;
}) {
  const launch = useLaunch();
  const table = useDataTables().find(({ id }) => id === fix.tableId);
  if (!table) return null;
  const doubt =
    fix.labels &&
    doubtsOf(table).find((one) => doubtKey(one) === doubtKey({ column: fix.column, labels: fix.labels! }));
  const isSpelled =
    !fix.labels && table.profiles?.[table.columns.findIndex(({ name }) => name === fix.column)]?.spellings;
  if (doubt) return <DoubtButtons table={table} doubt={doubt} onDone={again} />;
  const hasChanged = !result.lineage.roots.some(({ dataId }) => dataId === table.dataId);
  return (
    <div>
      {isSpelled && (
        <Button
          onClick={() =>
            openStep({ tableId: table.id, kind: 'merge', column: fix.column, onDone: () => launch(again()) })
          }
        >
          Merge spellings
        </Button>
      )}
      {!isSpelled && hasChanged && <Button onClick={() => launch(again())}>Run again on current data</Button>}
    </div>
  );
}
