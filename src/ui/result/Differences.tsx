import type { ResultComparison } from '../../analysis/compare-results';
import { counted, listed } from '../../text/wording';
import { Cells } from '../kit/Cells';

/** The columns and rows that only one of two results has. */
export function Differences({
  comparison,
  first,
  second,
}: {
  comparison: ResultComparison;
  first: string;
  second: string;
}) {
  const sides = [
    [first, comparison.missing, comparison.missingColumns],
    [second, comparison.extra, comparison.extraColumns],
  ] as const;
  return sides.map(([side, { count, rows }, columns]) => (
    <div key={side} className="stack tight small" hidden={!count && !columns.length}>
      {columns.length > 0 && (
        <p>
          {side}: the {columns.length > 1 ? 'columns' : 'column'} {listed(columns)}
        </p>
      )}
      {count > 0 && (
        <p>
          {side}: {counted(count, 'row')}
          {count > rows.length && `, starting with these`}
        </p>
      )}
      {count > 0 && <Cells label={side} columns={comparison.shared} rows={rows} />}
    </div>
  ));
}
