import { useState } from 'react';
import { columnLetters, rangeOf } from '../../formats/layout/range';
import type { PagePicture } from '../../formats/read-types';

const ROLES = {
  header: 'Header',
  data: 'Data',
  doubtful: 'May be a total',
  heading: 'Heading',
  aside: 'Set aside',
  outside: 'Not in this table',
};

/** The sheet as it stands in the file, coloured by what was made of each line. Two clicks choose another range. */
export function SheetPicture({
  picture: { left, right, lines },
  onRange,
}: {
  picture: PagePicture;
  onRange(range: string): void;
}) {
  const [corner, setCorner] = useState<{ line: number; column: number }>();
  const columns = Array.from(
    { length: Math.max(1, ...lines.map(({ cells }) => cells.findLastIndex(Boolean) + 1)) },
    (_, i) => i,
  );
  function choose(line: number, column: number) {
    setCorner(corner ? undefined : { line, column });
    if (!corner) return;
    onRange(
      rangeOf({
        top: Math.min(line, corner.line),
        bottom: Math.max(line, corner.line),
        left: Math.min(column, corner.column),
        right: Math.max(column, corner.column),
      }),
    );
  }
  const roles = new Set(lines.map(({ role }) => role));
  return (
    <div className="stack tight">
      <div className="row wrap small">
        {[...roles].map((role) => (
          <span key={role} className={`badge as-${role}`}>
            {ROLES[role]}
          </span>
        ))}
        <span className="muted">
          {corner ? 'Now click the opposite corner.' : 'To correct the range, click two opposite corners.'}
        </span>
      </div>
      <div className="cells sheet" role="group" aria-label="The sheet" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th>Line</th>
              {columns.map((column) => (
                <th key={column}>{columnLetters(column)}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {lines.map(({ line, cells, role }) => (
              <tr key={line}>
                <th scope="row" title={ROLES[role]}>
                  {line}
                  <span className="visually-hidden"> {ROLES[role]}</span>
                </th>
                {columns.map((column) => (
                  <td
                    key={column}
                    onClick={() => choose(line, column)}
                    className={`as-${column < left || column > right ? (role === 'aside' && column < left ? role : 'outside') : role}${corner?.line === line && corner.column === column ? ' corner' : ''}`}
                  >
                    {cells[column]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
