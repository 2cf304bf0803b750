import type { Meaning } from '../../catalog/meaning';
import { kindOf, type Cell, type Column } from '../../sql/types';
import { shortHeadings } from '../../text/headings';
import { ID_WORDS } from '../../text/id-words';
import { DECIMAL_MARK, digitGroups, GROUP_MARK } from '../../text/locale';
import { affixes, timesHundred } from '../../text/units';
import { momentInWords } from '../../text/wording';

const LABEL_NAME = new RegExp(`(^|[^a-z])(${ID_WORDS}|year|zip)(_\\d)?$`, 'i');

function grouped(digits: string) {
  const [whole = '', fraction] = digits.split('.');
  const [first, ...rest] = digitGroups(whole);
  return (
    <>
      {first}
      {rest.map((group, i) => (
        <span key={i} className="thousands" data-mark={GROUP_MARK}>
          {group}
        </span>
      ))}
      {fraction && DECIMAL_MARK + fraction}
    </>
  );
}

/** An average's endless digits say nothing. The tooltip and exports have them all. */
function rounded(exact: string, { type }: Column, hasUnit: boolean): string {
  const size = Math.abs(Number(exact));
  if (!/^(DOUBLE|FLOAT)$/.test(type) || !(hasUnit ? /\.\d{5}/ : /\.\d{9}/).test(exact) || size < 1e-6) return exact;
  return size >= (hasUnit ? 0.1 : 1) ? Number(exact).toFixed(2) : Number(exact).toPrecision(3);
}

/** A value as the engine gave it, with its unit. Amounts get thousands marks; ids and years do not. */
export function CellText({ value, column, meaning }: { value: Cell; column: Column; meaning?: Meaning }) {
  if (value === null) return <span className="null">empty</span>;
  if (kindOf(column.type) === 'date') return <span title={value}>{momentInWords(value)}</span>;
  const isAmount = meaning
    ? meaning.role === 'measure'
    : !LABEL_NAME.test(column.name.replace(/([a-z])([A-Z])/g, '$1 $2'));
  if (kindOf(column.type) !== 'number' || !isAmount || !/^-?[\d.]+$/.test(value))
    return value.length > 2000 ? `${value.slice(0, 2000)}…` : value;
  const unit = meaning?.unit;
  if (!unit && /^(1[5-9]|2[01])\d\d$/.test(value)) return value;
  const exact = unit?.kind === 'percent' && !unit.whole ? timesHundred(value) : value;
  const shown = rounded(exact, column, Boolean(unit));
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
  meanings?: Meaning[];
  /** Shows each value as SQL has it, NULL included, for those who are learning that. */
  asStored?: boolean;
  rows: Cell[][];
  rowClass?(index: number): string | undefined;
  /** With `onChoose`, a row can be chosen by pointer or keyboard. */
  chosen?: number;
  onChoose?(index: number): void;
}

/** A few rows as a plain table. */
export function Cells({ label, columns, meanings, asStored, rows, rowClass, chosen, onChoose }: Props) {
  const shown = columns.slice(0, 60);
  const headings = shortHeadings(shown.map(({ name }) => name));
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
                <span title={column.name}>{headings[i]}</span>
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
                  {asStored ? (
                    (row[i] ?? <span className="null">NULL</span>)
                  ) : (
                    <CellText value={row[i] ?? null} column={column} meaning={meanings?.[i]} />
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
