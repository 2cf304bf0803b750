import type { Table } from '../../catalog/table';
import { CellText } from '../kit/Cells';
import { useLoaded } from '../kit/hooks';
import { useMeanings, useWorkspace } from '../kit/workspace-context';

/** A result of one wide row, down the page rather than across it. */
export function RecordView({ table }: { table: Table }) {
  const { rows } = useWorkspace();
  const meanings = useMeanings(table);
  const { value: [row] = [] } = useLoaded(() => rows.page(table, 0, 1), [table.dataId]);
  return (
    row && (
      <dl className="record card">
        {table.columns.map((column, i) => (
          <div key={i}>
            <dt className="small muted">{column.name}</dt>
            <dd dir="auto">
              <CellText value={row[i] ?? null} column={column} meaning={meanings[i]} />
            </dd>
          </div>
        ))}
      </dl>
    )
  );
}
