import type { Meaning } from '../../catalog/meaning';
import { kindOf, type Cell, type Column } from '../../sql/types';
import { affixes, timesHundred } from '../../text/units';

const LABEL_NAME = /(^|[^a-z])(id|year|code|number|no|zip|key)(_\d)?$/i;

function grouped(digits: string) {
  const match = /^(\d{1,3})((?:\d{3})+)(\.\d+)?$/.exec(digits);
  if (!match) return digits;
  const thousands = match[2]!.match(/\d{3}/g)!.map((three, i) => (
    <span key={i} className="thousands">
      {three}
    </span>
  ));
  return (
    <>
      {match[1]}
      {thousands}
      {match[3]}
    </>
  );
}

/** A value as the engine gave it, with its unit. Amounts get thousands marks; ids and years do not. */
export function CellText({ value, column, meaning }: { value: Cell; column: Column; meaning?: Meaning }) {
  if (value === null) return <span className="null">NULL</span>;
  const isAmount = meaning
    ? meaning.role === 'measure'
    : !LABEL_NAME.test(column.name.replace(/([a-z])([A-Z])/g, '$1 $2'));
  if (kindOf(column.type) !== 'number' || !isAmount || !/^-?[\d.]+$/.test(value))
    return value.length > 2000 ? `${value.slice(0, 2000)}…` : value;
  const unit = meaning?.unit;
  if (!unit && /^(1[5-9]|2[01])\d\d$/.test(value)) return value;
  const exact = unit?.kind === 'percent' && !unit.whole ? timesHundred(value) : value;
  // An average's endless digits say nothing about money or a share. The tooltip and exports have them all.
  const shown =
    unit && column.type === 'DOUBLE' && /\.\d{5}/.test(exact) && Math.abs(Number(exact)) >= 0.1
      ? Number(exact).toFixed(2)
      : exact;
  const [before, after] = affixes(unit);
  return (
    <span title={shown === value ? undefined : value}>
      {shown.startsWith('-') && '-'}
      {before}
      {grouped(shown.replace('-', ''))}
      {after}
    </span>
  );
}

interface Props {
  label: string;
  columns: Column[];
  rows: Cell[][];
  rowClass?(index: number): string | undefined;
  /** With `onChoose`, a row can be chosen by pointer or keyboard. */
  chosen?: number;
  onChoose?(index: number): void;
}

/** A few rows as a plain table. */
export function Cells({ label, columns, rows, rowClass, chosen, onChoose }: Props) {
  const shown = columns.slice(0, 60);
  const align = (column: Column) => (kindOf(column.type) === 'number' ? 'number' : undefined);
  return (
    <div className="cells" role="group" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {onChoose && (
              <th>
                <span className="visually-hidden">Choice</span>
              </th>
            )}
            {shown.map((column, i) => (
              <th key={i} className={align(column)}>
                {column.name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, r) => (
            <tr key={r} className={rowClass?.(r)} onClick={onChoose && (() => onChoose(r))}>
              {onChoose && (
                <td className="choice">
                  <input
                    type="radio"
                    name={label}
                    aria-label={`Row ${r + 1}`}
                    checked={r === chosen}
                    onChange={() => onChoose(r)}
                  />
                </td>
              )}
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
