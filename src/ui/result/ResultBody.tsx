import { Bookmark, ChartColumn, ChevronDown, Ellipsis, FilePlus } from 'lucide-react';
import { lazy, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { chartOf, listsRecords } from '../../analysis/charts/choose-chart';
import { isResult, lacksData, type Table } from '../../catalog/table';
import { hides } from '../../workspace/learning/progress';
import type { Workspace } from '../../workspace/workspace';
import { VerifiedBadge } from '../conversation/ResultLink';
import { tableActions } from '../data/actions';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { Menu, type MenuItem } from '../kit/Menu';
import { useLaunch, useTables, useWorkspace } from '../kit/workspace-context';
import { openFinding } from '../knowledge/dialogs';
import { RecordView } from './RecordView';
import { TableNotices } from './TableNotices';
import { TableView } from './TableView';
import './result.css';

const ChartView = lazy(() => import('../chart/ChartView'));
const WhyButton = lazy(() => import('../reading/WhyButton'));

/** A larger result is drawn only if someone chose its chart, since drawing it means loading it. */
const DRAWN_UP_TO = 2000;
const FIT_ACROSS = 6;
const FORMATS = { csv: 'CSV', xlsx: 'Excel', parquet: 'Parquet', json: 'JSON' } as const;

const exportItems = ({ exports, status: { launch } }: Workspace, table: Table) => [
  ...(Object.keys(FORMATS) as (keyof typeof FORMATS)[]).map((format) => ({
    label: FORMATS[format],
    run: () => launch(exports.downloadTable(table, format)),
  })),
  'line' as const,
  { label: 'Copy as cells', run: () => launch(exports.copyTable(table, 'cells')) },
  { label: 'Copy as Markdown', run: () => launch(exports.copyTable(table, 'markdown')) },
];

/** Whether a picture says more than the rows do by themselves. */
function isWorthDrawing(all: Table[], table: Table): boolean {
  if (table.chart) return true;
  return (
    isResult(table) &&
    table.rowCount > 1 &&
    table.rowCount <= DRAWN_UP_TO &&
    !listsRecords(table) &&
    Boolean(chartOf(all, table))
  );
}

interface Props {
  table: Table;
  /** Gets a result afresh, once its data has changed. */
  again?(): Promise<unknown>;
  /** Whether a sentence above has said all that the rows hold. */
  isSaid?: boolean;
  /** The words that a finding would start from. */
  finding?: string;
  /** What the answer adds to its menu. */
  more?: (MenuItem | false)[];
  /** Stands beside the buttons. */
  children?: ReactNode;
}

/** Rows, once: their warnings, what can be done with them, their chart and their table. */
export function ResultBody({ table, again, isSaid, finding = '', more = [], children }: Props) {
  const workspace = useWorkspace();
  const launch = useLaunch();
  const all = useTables();
  const secret = useStore(workspace.progress.state, (state) => hides(state, table.id));
  const [editsChart, setEditsChart] = useState(false);
  const result = isResult(table) && !secret && !lacksData(table) ? table : undefined;
  const isRecord = isResult(table) && table.rowCount === 1 && table.columns.length > FIT_ACROSS;
  const isDrawn = isWorthDrawing(all, table);
  const chartItem = !lacksData(table) && {
    label: isDrawn ? 'Change the chart' : 'Add a chart',
    icon: ChartColumn,
    run: () => setEditsChart(true),
  };
  const findingItem = result && {
    label: 'Save a finding',
    icon: Bookmark,
    run: () => openFinding({ text: finding, result }),
  };
  return (
    <>
      <TableNotices table={table} again={again} />
      <div className="result-actions">
        <div className="grow">{children}</div>
        <div className="row">
          <VerifiedBadge table={table} />
          {result && (
            <Deferred fallback={null}>
              <WhyButton result={result} />
            </Deferred>
          )}
          {result && (
            <Button look="quiet" icon={FilePlus} onClick={() => launch(workspace.reports.add(result))}>
              Add to report
            </Button>
          )}
          <Menu items={exportItems(workspace, table)}>
            <Button look="quiet">
              Export <ChevronDown aria-hidden />
            </Button>
          </Menu>
          <Menu items={[chartItem, ...more, findingItem, ...tableActions(workspace, table)]}>
            <Button icon={Ellipsis} label="More actions" />
          </Menu>
        </div>
      </div>
      {(isDrawn || editsChart) && (
        <Deferred fallback={null}>
          <ChartView key={table.id} table={table} onDone={editsChart ? () => setEditsChart(false) : undefined} />
        </Deferred>
      )}
      {isRecord && <RecordView table={table} />}
      {!isSaid && !isRecord && <TableView key={table.dataId} table={table} secret={secret} />}
    </>
  );
}
