import { useState } from 'react';
import type { Table } from '../../catalog/table';
import { kindOf } from '../../sql/types';
import { shortHeadings } from '../../text/headings';
import { CellText } from '../kit/Cells';
import { useMeanings, useWorkspace } from '../kit/workspace-context';
import { widthOf } from './column-width';

/** As many as a large screen shows. */
const SHOWN = { rows: 25, columns: 14 };

/** A new result's first rows, laid out as the grid will have them, for the time that it takes to load and build. */
export function EarlyRows({ table }: { table: Table }) {
  const { rows } = useWorkspace();
  const meanings = useMeanings(table);
  const [first] = useState(() => rows.atHand(table, SHOWN.rows));
  if (!first?.length) return null;
  const headings = shortHeadings(table.columns.map(({ name }) => name));
  return (
    <div className="early-rows" aria-hidden>
      {table.columns.slice(0, SHOWN.columns).map((column, i) => (
        <div
          key={i}
          className={kindOf(column.type) === 'number' ? 'number' : undefined}
          style={widthOf(column, headings[i] ?? '', table.profiles?.[i])}
        >
          <b>{headings[i]}</b>
          {first.map((row, place) => (
            <div key={place}>
              <CellText value={row[i] ?? null} column={column} meaning={meanings[i]} />
            </div>
          ))}
        </div>
      ))}
    </div>
  );
}
