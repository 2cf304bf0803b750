import {
  CellStyleModule,
  createGrid,
  InfiniteRowModelModule,
  TextFilterModule,
  themeQuartz,
  TooltipModule,
  type ColDef,
  type IDatasource,
} from 'ag-grid-community';
import { AgGridReact, type CustomCellRendererProps } from 'ag-grid-react';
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
import { filterOptions, sortAndFilterOf } from './grid-filters';

const MODULES = [InfiniteRowModelModule, TextFilterModule, CellStyleModule, TooltipModule];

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

/** The characters that a result's text is given room for, since it has no profile to say. */
const USUAL_TEXT = 18;

function columnDef(
  column: Column,
  index: number,
  heading: string,
  meaning?: Meaning,
  profile?: Profile,
): ColDef<Cell[]> {
  const kind = kindOf(column.type);
  const least = column.type.startsWith('TIMESTAMP') ? 180 : kind === 'number' || kind === 'boolean' ? 100 : 125;
  const longest =
    kind === 'text' ? Math.max(0, ...(profile?.common.map(([value]) => value.length) ?? [USUAL_TEXT])) : 0;
  return {
    colId: String(index),
    headerName: heading,
    headerTooltip: `${column.name}: ${column.type}${column.type === 'TIMESTAMP' ? `, ${localZone()} time` : ''}`,
    valueGetter: ({ data }) => data?.[index],
    cellRenderer: ({ value }: CustomCellRendererProps<Cell[], Cell>) =>
      value !== undefined && <CellText value={value} column={column} meaning={meaning} />,
    tooltipValueGetter: ({ value }) =>
      typeof value === 'string' && value.length > 20 ? clipped(value, 4000) : undefined,
    cellClass: kind === 'number' ? 'number' : undefined,
    cellClassRules: { pending: ({ data }) => !data },
    headerClass: kind === 'number' ? 'ag-right-aligned-header' : undefined,
    minWidth: Math.max(least, Math.min(300, Math.max(heading.length * 7.5 + 62, longest * 8.5 + 28))),
    flex: kind === 'text' || kind === 'other' ? 3 : 2,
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
  const columnDefs = [columnDef({ name: 'a', type: 'VARCHAR' }, 0, 'a')];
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
}: {
  table: Table;
  onChange: (grid: SortAndFilter, rowCount: number) => void;
  onColumn: (index: number) => void;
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
          enableCellTextSelection
          ensureDomOrder
          suppressMovableColumns
          animateRows={false}
          tooltipShowDelay={600}
        />
      </div>
    </>
  );
}
