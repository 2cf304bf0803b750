import {
  CellStyleModule,
  createGrid,
  InfiniteRowModelModule,
  TextFilterModule,
  themeQuartz,
  type ColDef,
  type IDatasource,
} from 'ag-grid-community';
import { AgGridReact, type CustomCellRendererProps, type CustomInnerHeaderProps } from 'ag-grid-react';
import { useMemo, useState } from 'react';
import type { Meaning } from '../../catalog/meaning';
import type { Profile } from '../../catalog/profile';
import { pageRows } from '../../catalog/rows';
import type { Table } from '../../catalog/table';
import { localZone } from '../../engine/time-zones';
import { whereOf, type SortAndFilter } from '../../sql/sort-and-filter';
import { kindOf, type Cell, type Column } from '../../sql/types';
import { messageOf } from '../../text/errors';
import { shortHeadings } from '../../text/headings';
import { clipped } from '../../text/wording';
import { CellText } from '../kit/Cells';
import { Notice } from '../kit/Notice';
import { useMeanings, useWorkspace } from '../kit/workspace-context';
import { widthOf } from './column-width';
import { filterOptions, sortAndFilterOf } from './grid-filters';

const MODULES = [InfiniteRowModelModule, TextFilterModule, CellStyleModule];

const THEME = themeQuartz.withParams({
  accentColor: 'var(--accent)',
  backgroundColor: 'var(--surface)',
  foregroundColor: 'var(--text)',
  borderColor: 'var(--line)',
  headerBackgroundColor: 'var(--surface-sunken)',
  browserColorScheme: 'inherit',
  fontFamily: 'inherit',
  fontSize: 13,
  headerFontSize: 13,
  headerFontWeight: 600,
  rowHeight: 30,
  headerHeight: 34,
  spacing: 6,
  cellHorizontalPadding: 14,
  wrapperBorder: false,
  wrapperBorderRadius: 0,
});

/** A text of more characters than this may be cut off, so its tooltip has it whole. */
const ALWAYS_FITS = 20;

function GridCell({ value, of, meaning }: CustomCellRendererProps<Cell[], Cell> & { of: Column; meaning?: Meaning }) {
  if (value === undefined) return null;
  const text = <CellText value={value} column={of} meaning={meaning} />;
  return value && value.length > ALWAYS_FITS ? <span title={clipped(value, 4000)}>{text}</span> : text;
}

/** The browser's own tooltip, since the grid's are set up for every cell that scrolls by. */
const Heading = ({ displayName, of: { name, type } }: CustomInnerHeaderProps & { of: Column }) => (
  <span title={`${name}: ${type}${type === 'TIMESTAMP' ? `, ${localZone()} time` : ''}`}>{displayName}</span>
);

function columnDef(
  column: Column,
  index: number,
  heading: string,
  meaning?: Meaning,
  profile?: Profile,
): ColDef<Cell[]> {
  const kind = kindOf(column.type);
  return {
    colId: String(index),
    headerName: heading,
    headerComponentParams: { innerHeaderComponent: Heading, innerHeaderComponentParams: { of: column } },
    valueGetter: ({ data }) => data?.[index],
    cellRenderer: GridCell,
    cellRendererParams: { of: column, meaning },
    cellClass: kind === 'number' ? 'number' : undefined,
    cellClassRules: { pending: ({ data }) => !data },
    headerClass: kind === 'number' ? 'ag-right-aligned-header' : undefined,
    ...widthOf(column, heading, profile),
    filter: 'agTextColumnFilter',
    filterParams: {
      filterOptions: filterOptions(column),
      buttons: ['reset'],
      filterPlaceholder: kind === 'date' ? 'YYYY-MM-DD' : undefined,
    },
  };
}

/** AG Grid builds its styles and services with its first grid. */
export function warmUpGrid(): void {
  if (document.querySelector('.ag-root')) return;
  const columnDefs = [{ headerName: 'a', filter: 'agTextColumnFilter' }];
  createGrid(
    document.createElement('div'),
    { theme: THEME, rowModelType: 'infinite', columnDefs },
    { modules: MODULES },
  ).destroy();
}

/** Pages a table's rows from the engine, which also does the sorting and filtering. Remount it for other rows. */
export default function Grid({
  table: given,
  onChange,
  onColumn,
  onDrawn,
}: {
  table: Table;
  onChange: (grid: SortAndFilter, rowCount: number) => void;
  onColumn: (index: number) => void;
  onDrawn: () => void;
}) {
  const { rows } = useWorkspace();
  const [table] = useState(given);
  const meanings = useMeanings(table);
  const [problem, setProblem] = useState<string>();
  const columnDefs = useMemo(() => {
    const headings = shortHeadings(table.columns.map(({ name }) => name));
    return table.columns.map((column, i) => columnDef(column, i, headings[i] ?? '', meanings[i], table.profiles?.[i]));
  }, [table, meanings]);
  const datasource = useMemo((): IDatasource => {
    const counts = new Map<string, number>();
    return {
      async getRows(params) {
        const grid = sortAndFilterOf(params, table.columns);
        try {
          const page = await rows.page(table, params.startRow, params.endRow - params.startRow, grid);
          const count = counts.get(whereOf(grid)) ?? (await rows.count(table, grid));
          counts.set(whereOf(grid), count);
          params.successCallback(page, count);
          setProblem(undefined);
          onChange(grid, count);
        } catch (error) {
          params.successCallback([], 0);
          setProblem(messageOf(error));
        }
      },
    };
  }, [rows, table, onChange]);
  return (
    <>
      {problem && (
        <Notice tone="problem" detail={problem}>
          {problem.startsWith('Conversion')
            ? "That filter's value does not fit the column's type."
            : 'These rows could not be shown.'}
        </Notice>
      )}
      <div className="grid">
        <AgGridReact
          modules={MODULES}
          theme={THEME}
          columnDefs={columnDefs}
          datasource={datasource}
          rowModelType="infinite"
          cacheBlockSize={pageRows(table)}
          rowBuffer={3}
          maxBlocksInCache={30}
          maxConcurrentDatasourceRequests={1}
          onCellFocused={({ column }) =>
            column && onColumn(Number(typeof column === 'string' ? column : column.getColId()))
          }
          onFirstDataRendered={onDrawn}
          enableCellTextSelection
          ensureDomOrder
          suppressMovableColumns
          animateRows={false}
        />
      </div>
    </>
  );
}
