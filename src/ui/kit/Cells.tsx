import { kindOf, type Cell, type Column } from '../../sql/types';

const LABEL_NAME = /(^|[^a-z])(id|year|code|number|no|zip|key)$/i;

/** A value exactly as the engine gave it. Amounts get thousands marks; ids and years do not. */
export function CellText({ value, column }: { value: Cell; column: Column }) {
  if (value === null) return <span className="null">NULL</span>;
  const isAmount =
    kindOf(column.type) === 'number' && !LABEL_NAME.test(column.name.replace(/([a-z])([A-Z])/g, '$1 $2'));
  const match = isAmount ? /^(-?\d{1,3})((?:\d{3})+)(\.\d+)?$/.exec(value) : null;
  if (!match || /^(1[5-9]|2[01])\d\d$/.test(value)) return value.length > 2000 ? `${value.slice(0, 2000)}…` : value;
  return (
    <>
      {match[1]}
      {match[2]!.match(/\d{3}/g)!.map((digits, i) => (
        <span key={i} className="thousands">
          {digits}
        </span>
      ))}
      {match[3]}
    </>
  );
}

/** A few rows as a plain table. */
export function Cells({ label, columns, rows }: { label: string; columns: Column[]; rows: Cell[][] }) {
  const shown = columns.slice(0, 60);
  const align = (column: Column) => (kindOf(column.type) === 'number' ? 'number' : undefined);
  return (
    <div className="cells" role="group" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {shown.map((column, i) => (
              <th key={i} className={align(column)}>
                {column.name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, r) => (
            <tr key={r}>
              {shown.map((column, i) => (
                <td key={i} className={align(column)}>
                  <CellText value={row[i] ?? null} column={column} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
